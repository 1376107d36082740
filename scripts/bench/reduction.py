"""`dpainf reduce` beside Spot's two methods, in size and time."""

from __future__ import annotations

import itertools
import json
import random
import statistics
import subprocess
import time
from collections.abc import Callable, Iterator
from concurrent.futures import ThreadPoolExecutor
from dataclasses import dataclass
from pathlib import Path

import spot

import inputs
from measure import autfilt, dpainf, states, table

SEED = 10
COUNT = 20
SAT_SECONDS = 3
POSTPROCESS = ["--deterministic", "--parity", "--high", "--complete"]


@dataclass
class Answer:
    states: int
    seconds: float
    is_proved: bool


def from_formulas() -> Iterator[str]:
    for formula in spot.randltl(3, -1, seed=SEED, tree_size=(25, 40)):
        yield inputs.determinized(spot.translate(formula, "buchi", "low"))


def from_buchi(rng: random.Random) -> Iterator[str]:
    while True:
        yield inputs.determinized_buchi(rng, rng.randint(4, 8), 2)


def from_persistence(rng: random.Random) -> Iterator[str]:
    """Some suffix has a run in a random partial system. The layers are far from tight here."""
    header = 'HOA: v1 Start: 0 AP: 2 "a" "b" Acceptance: 1 Inf(0) --BODY-- State: 0'
    while True:
        others = range(1, rng.randint(6, 12))
        lines = [header, *(f"[t] {state}" for state in (0, *others))]
        for state in others:
            kept = [bits for bits in range(4) if rng.random() < 0.6]
            lines += [
                f"State: {state} {{0}}",
                *(f"[{inputs.cube(b, 2)}] {rng.choice(others)}" for b in kept),
            ]
        yield inputs.determinized(spot.automaton("\n".join(lines) + "\n--END--\n"))


def ours(hoa: str, stats: Path) -> Answer:
    began = time.perf_counter()
    result = dpainf("reduce", f"--stats={stats}", text=hoa)
    seconds = time.perf_counter() - began
    if not spot.are_equivalent(spot.automaton(hoa), spot.automaton(result)):
        raise RuntimeError("Spot finds the reduced automaton different")
    return Answer(states(result), seconds, json.loads(stats.read_text())["smallest"])


def postprocessed(hoa: str) -> Answer:
    began = time.perf_counter()
    result = autfilt(*POSTPROCESS, text=hoa)
    return Answer(states(result), time.perf_counter() - began, False)


def by_sat(hoa: str) -> Answer:
    """Starts from the postprocessed automaton, which counts if the time runs out."""
    began = time.perf_counter()
    start = autfilt(*POSTPROCESS, "--colored-parity=min even", text=hoa)
    sets = int(start.partition("Acceptance:")[2].split()[0])
    flags = ["--complete", f'--sat-minimize=acc="parity min even {sets}",colored']
    try:
        result, is_proved = autfilt(*flags, text=start, timeout=SAT_SECONDS), True
    except (subprocess.TimeoutExpired, subprocess.CalledProcessError):
        result, is_proved = start, False
    return Answer(states(result), time.perf_counter() - began, is_proved)


def reduction(scratch: Path) -> None:
    rng = random.Random(SEED)
    families = {
        "LTL formulas": from_formulas(),
        "Büchi automata": from_buchi(rng),
        "persistence": from_persistence(rng),
    }
    methods: dict[str, Callable[[str], Answer]] = {
        "`dpainf reduce`": lambda hoa: ours(hoa, scratch / "stats"),
        "`autfilt --high`": postprocessed,
        "`autfilt --sat-minimize`": by_sat,
    }

    def rows() -> Iterator[list[object]]:
        for family, stream in families.items():
            automata = list(itertools.islice((a for a in stream if 10 <= states(a) <= 300), COUNT))
            for name, method in methods.items():
                # The solver mostly runs into its timeout, so two run at once.
                with ThreadPoolExecutor(2 if method is by_sat else 1) as pool:
                    answers = list(pool.map(method, automata))
                seconds = [answer.seconds for answer in answers]
                yield [
                    f"{family} ({sum(map(states, automata))})",
                    name,
                    sum(answer.states for answer in answers),
                    sum(answer.is_proved for answer in answers),
                    f"{statistics.median(seconds):.3f} s",
                    f"{max(seconds):.2f} s",
                ]

    table(
        ["inputs (states)", "method", "states", "proved smallest", "median time", "longest"], rows()
    )

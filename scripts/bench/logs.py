"""Learning from finite traces, and from good runs alone."""

from __future__ import annotations

import itertools
import random
import re
import statistics
import time
from collections.abc import Iterator
from pathlib import Path

import spot

import inputs
from formulas import GUARANTEES, PROPOSITIONS, contracts
from measure import cost, dpainf, table
from quality import COLUMNS, SEED, Task, held_out_accuracy, outcomes, summary
from realistic import over_valuations

SAFETY = [kind for kind in GUARANTEES if "F" not in kind and "U" not in kind]


def conjunctions(scratch: Path, kinds: list[str]) -> Iterator[Task]:
    """Four tasks each of 3 and of 6 guarantees."""
    rng = random.Random(SEED)
    for count in (3, 6):
        automata = (inputs.from_ltl(formula) for formula in contracts(rng, count, kinds, 0))
        for dpa in itertools.islice((dpa for dpa in automata if dpa.num_states() >= 3), 4):
            yield over_valuations(scratch, rng, dpa.to_str() + "\n", PROPOSITIONS)


def cut_off(scratch: Path, task: Task) -> Task:
    """The positive words unrolled to 12 steps, and the negative ones up to their violation."""
    header, *lines = task.train.read_text().splitlines()
    prefixes = []
    for line in lines:
        spoke, cycle = (re.findall(r"[^; }]+", part) for part in line[2:].split("cycle{"))
        steps = (spoke + 12 * cycle)[:12]
        prefixes += ["; ".join([*steps[:length], "..."]) for length in range(1, 13)]
    (scratch / "target").write_text(task.target)
    signed = dpainf("classify", scratch / "target", text="\n".join(prefixes)).splitlines()
    groups = (signed[start : start + 12] for start in range(0, len(signed), 12))
    traces = [next((line for line in group if line[0] == "-"), group[-1]) for group in groups]
    task.train.write_text("\n".join([header, *traces]))
    return task


def mined(task: Task) -> tuple[bool, float, float]:
    """Whether the formula is exact, its accuracy, and the seconds."""
    good = [line for line in task.train.read_text().splitlines() if line[0] != "-"]
    began = time.perf_counter()
    formula = dpainf("learn", "--mine", "--emit", "ltl", text="\n".join(good))
    seconds, automaton = time.perf_counter() - began, inputs.from_ltl(formula)
    exact = bool(spot.are_equivalent(automaton, spot.automaton(task.target)))
    return exact, held_out_accuracy(task, automaton.to_str()), seconds


def long_log(steps: int) -> str:
    """20 propositions that are random but for three rules."""
    rng, before = random.Random(SEED), [False] * 20
    rows = [",".join(f"x{number}" for number in range(20))]
    for _ in range(steps):
        now = [rng.random() < 0.4 for _ in range(20)]
        now[1] |= before[0]
        now[3] &= not now[2]
        now[6] &= not (before[4] and before[5])
        rows.append(",".join("01"[value] for value in now))
        before = now
    return "\n".join(rows)


def suites(scratch: Path) -> None:
    finite = [cut_off(scratch, task) for task in conjunctions(scratch, SAFETY)]
    table(["suite", *COLUMNS], [["finite traces", *summary(outcomes(finite))]])
    exact, accuracy, seconds = zip(*map(mined, conjunctions(scratch, GUARANTEES)), strict=True)
    row = ["good runs alone", f"{sum(exact)} of {len(exact)}", f"{statistics.fmean(accuracy):.3f}"]
    times = [f"{statistics.median(seconds):.1f} s", f"{max(seconds):.1f} s"]
    table(["suite", "exact", "accuracy", "median time", "longest"], [[*row, *times]])

    def one_log(steps: int) -> list[object]:
        log, result = scratch / "log.csv", scratch / "rules"
        log.write_text(long_log(steps))
        spent = cost(result, "learn", "--mine", "--emit", "ltl", "--positive", log, repeats=1)
        planted = "G(x0 -> X x1) & G!(x2 & x3) & G(x4 & x5 -> X!x6)"
        verdict = "yes" if spot.are_equivalent(planted, result.read_text()) else "no"
        return [f"{steps:,}", verdict, f"{spent.seconds:.1f} s", f"{spent.megabytes:.0f} MB"]

    table(["steps", "exact", "time", "memory"], map(one_log, (1000, 100_000, 1_000_000)))

"""How often each learner finds the language. Spot decides whether an answer is exact."""

from __future__ import annotations

import functools
import json
import random
import statistics
import time
from concurrent.futures import ThreadPoolExecutor
from dataclasses import dataclass
from pathlib import Path

import spot

import inputs
from measure import DPAINF, dpainf, states, table

# The search's constants were chosen on the seeds 1 to 5.
SEED = 10
HELD_OUT = 1000
MAX_ROUNDS = 150
COLUMNS = ["exact", "accuracy", "median states / target's", "median time", "longest"]


@dataclass
class Task:
    target: str
    train: Path
    test: Path


@dataclass
class Outcome:
    exact: bool
    accuracy: float
    states: int
    ratio: float
    seconds: float


def make_task(scratch: Path, hoa: str, size: int) -> Task:
    """Training and held-out words are drawn together, so they are distinct."""
    header, *words = dpainf("sample", "--random", size + HELD_OUT, text=hoa).splitlines()
    random.Random(SEED).shuffle(words)
    number = len(list(scratch.glob("train*")))
    task = Task(hoa, scratch / f"train{number}", scratch / f"test{number}")
    task.train.write_text("\n".join([header, *words[:size]]))
    task.test.write_text("\n".join([header, *words[size:]]))
    return task


@functools.cache
def tasks(scratch: Path, size: int) -> list[Task]:
    targets = inputs.learning_targets(SEED)
    return [make_task(scratch, target.hoa, size) for target in targets]


def with_other_sign(line: str) -> str:
    return {"+": "-", "-": "+"}[line[0]] + line[1:]


def with_wrong_signs(task: Task, rng: random.Random) -> Task:
    """Flips the signs of 5% of the training words."""
    header, *lines = task.train.read_text().splitlines()
    for line in rng.sample(range(len(lines)), len(lines) // 20):
        lines[line] = with_other_sign(lines[line])
    task.train.write_text("\n".join([header, *lines]))
    return task


def is_exact(learned: str, target: str) -> bool:
    # Spot refuses more than 32 acceptance sets; no target has nearly as many.
    sets = int(learned.partition("Acceptance:")[2].split(maxsplit=1)[0])
    return sets <= 32 and bool(spot.are_equivalent(spot.automaton(learned), spot.automaton(target)))


def held_out_accuracy(task: Task, hoa: str) -> float:
    judged = json.loads(dpainf("check", "--json", task.test, text=hoa))
    return float(1 - judged["errors"] / judged["words"])


def outcomes(chosen: list[Task], *flags: str) -> list[Outcome]:
    """Two tasks at a time, each on one thread."""

    def learn(task: Task) -> tuple[str, float]:
        began = time.perf_counter()
        learned = dpainf("learn", "--threads", "1", *flags, task.train)
        return learned, time.perf_counter() - began

    with ThreadPoolExecutor(2) as pool:
        answers = list(pool.map(learn, chosen))
    results = []
    for task, (learned, seconds) in zip(chosen, answers, strict=True):
        if dpainf("check", task.train, text=learned):
            raise RuntimeError(f"{flags}: inconsistent with {task.train}")
        accuracy = held_out_accuracy(task, learned)
        exact = accuracy == 1 and is_exact(learned, task.target)
        size = states(learned)
        results.append(Outcome(exact, accuracy, size, size / states(task.target), seconds))
    return results


def summary(results: list[Outcome]) -> list[object]:
    seconds = [result.seconds for result in results]
    return [
        f"{sum(result.exact for result in results)} of {len(results)}",
        f"{statistics.fmean(result.accuracy for result in results):.3f}",
        f"{statistics.median(result.ratio for result in results):.2f}",
        f"{statistics.median(seconds):.3f} s",
        f"{max(seconds):.1f} s",
    ]


def learners(scratch: Path) -> None:
    rows = (
        [f"`{name}`", size, *summary(outcomes(tasks(scratch, size), "--algorithm", name))]
        for size in (100, 1000)
        for name in ("auto", "sprout", "dpainf")
    )
    table(["algorithm", "words", *COLUMNS], rows)


def teacher(scratch: Path) -> None:
    def teach(numbered: tuple[int, inputs.Target]) -> tuple[str, int, float] | None:
        reference, stats = scratch / f"teacher{numbered[0]}.hoa", scratch / f"stats{numbered[0]}"
        reference.write_text(numbered[1].hoa)
        command = f"'{DPAINF}' equiv '{reference}'"
        flags = ["--threads", "1", "--teacher", command, "--max-rounds", str(MAX_ROUNDS)]
        try:
            learned = dpainf("learn", *flags, f"--stats={stats}")
        except RuntimeError as error:
            if "--max-rounds allows more" in str(error):
                return None
            raise
        figures = json.loads(stats.read_text())
        return learned, figures["rounds"], figures["seconds"]

    targets = inputs.learning_targets(SEED)
    with ThreadPoolExecutor(2) as pool:
        ends = zip(pool.map(teach, enumerate(targets)), targets, strict=True)
        reached = [(*end, target.hoa) for end, target in ends if end]
    _, rounds, seconds, _ = zip(*reached, strict=True)
    exact = sum(is_exact(learned, hoa) for learned, _, _, hoa in reached)
    row: list[object] = [f"{exact} of {len(targets)}", statistics.median(rounds), max(rounds)]
    row += [f"{statistics.median(seconds):.2f} s", f"{max(seconds):.0f} s"]
    table(["reached", "median rounds", "most rounds", "median time", "longest"], [row])

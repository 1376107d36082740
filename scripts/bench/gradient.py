"""Large random DPAs, from words with long loops."""

from __future__ import annotations

import random
import statistics
import time
from pathlib import Path

import plots
from measure import dpainf, kernel, table
from quality import SEED, Task, held_out_accuracy
from realistic import long_loop_task

EFFORTS = [0.3, 1, 3, 10]
TARGETS = 2


def accuracy(task: Task, effort: float) -> tuple[float, float]:
    """On held-out words, and the seconds on all cores."""
    began = time.perf_counter()
    learned = dpainf("learn", "--effort", effort, task.train)
    seconds = time.perf_counter() - began
    return held_out_accuracy(task, learned), seconds


def by_effort(scratch: Path) -> None:
    """Also redraws the plot."""
    rng, rows = random.Random(SEED), []
    curves: plots.Curves = {}
    for states, words in ((32, 10_000), (64, 50_000)):
        tasks = [long_loop_task(scratch, rng, states, words) for _ in range(TARGETS)]
        name = f"{states} states, {words:,} words"
        row: list[object] = [name]
        for place, effort in enumerate(EFFORTS):
            shares, seconds = zip(*(accuracy(task, effort) for task in tasks), strict=True)
            curves.setdefault(name, []).append((place, statistics.fmean(shares)))
            row.append(f"{statistics.fmean(shares):.3f} in {max(seconds):.0f} s")
        rows.append(row)
    table(["target", *(f"`--effort {effort}`" for effort in EFFORTS)], rows)
    plots.draw(
        "effort", curves, {place: str(effort) for place, effort in enumerate(EFFORTS)}, "effort"
    )


def passes(scratch: Path) -> None:
    task = long_loop_task(scratch, random.Random(SEED), 8, 1000)
    fast, plain = map(float, kernel("gradient", task.train).split())
    row: list[object] = [f"{fast:,.0f}", f"{plain:,.0f}", f"{fast / plain:.1f}×"]
    table(["in vectors", "plain loops", "speed-up"], [row])

"""Learning with `--noise` from samples in which some signs are flipped."""

from __future__ import annotations

import json
import random
import statistics
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

import plots
from measure import dpainf, table
from quality import SEED, Task, is_exact, tasks, with_other_sign

PERCENTAGES = [0, 1, 5, 10, 20]


def trial(task: Task, percentage: int) -> tuple[str, float, int, int]:
    """The answer, its accuracy, and the flipped words: those found, and all."""
    header, *lines = task.train.read_text().splitlines()
    flipped = random.Random(SEED).sample(range(len(lines)), len(lines) * percentage // 100)
    for line in flipped:
        lines[line] = with_other_sign(lines[line])
    outliers = task.train.with_suffix(".outliers")
    flags = ["--noise", "--threads", "1", "--outliers", outliers]
    learned = dpainf("learn", *flags, text="\n".join([header, *lines]))
    held_out = json.loads(dpainf("check", "--json", task.test, text=learned))
    found = set(outliers.read_text().splitlines()) & {lines[line] for line in flipped}
    accuracy = 1 - held_out["errors"] / held_out["words"]
    return learned, accuracy, len(found), len(flipped)


def noise(scratch: Path) -> None:
    """Also redraws the plot."""
    chosen = tasks(scratch, 1000)[::4]
    accuracies: list[tuple[float, float]] = []
    shares: list[tuple[float, float]] = []
    rows = []
    for percentage in PERCENTAGES:
        with ThreadPoolExecutor(2) as pool:
            trials = list(pool.map(trial, chosen, [percentage] * len(chosen)))
        answers, accuracy, found, flipped = zip(*trials, strict=True)
        exact = map(is_exact, answers, (task.target for task in chosen))
        accuracies.append((percentage, statistics.fmean(accuracy)))
        shares += [(percentage, sum(found) / sum(flipped))] if percentage else []
        share = f"{shares[-1][1]:.3f}" if percentage else ""
        row = [
            f"{percentage}%",
            f"{sum(exact)} of {len(chosen)}",
            f"{accuracies[-1][1]:.3f}",
            share,
        ]
        rows.append(list[object](row))
    table(["wrong signs", "exact", "accuracy", "flipped words found"], rows)
    curves = {"accuracy": accuracies, "share of the flipped words found": shares}
    plots.draw(
        "noise", curves, {tick: str(tick) for tick in PERCENTAGES}, "wrong signs, in percent"
    )

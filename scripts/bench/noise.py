"""Learning with `--noise` from samples in which some signs are flipped."""

from __future__ import annotations

import json
import random
import statistics
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

from measure import dpainf, table
from quality import SEED, Task, is_exact, tasks

PERCENTAGES = [0, 1, 5, 10, 20]
PLOT = Path(__file__).resolve().parents[2] / "docs/noise.svg"


def trial(task: Task, percentage: int) -> tuple[str, float, int, int]:
    """The answer, its accuracy, and the flipped words: those found, and all."""
    header, *lines = task.train.read_text().splitlines()
    flipped = random.Random(SEED).sample(range(len(lines)), len(lines) * percentage // 100)
    for line in flipped:
        lines[line] = {"+": "-", "-": "+"}[lines[line][0]] + lines[line][1:]
    outliers = task.train.with_suffix(".outliers")
    flags = ["--noise", "--threads", "1", "--outliers", outliers]
    learned = dpainf("learn", *flags, text="\n".join([header, *lines]))
    held_out = json.loads(dpainf("check", "--json", task.test, text=learned))
    found = set(outliers.read_text().splitlines()) & {lines[line] for line in flipped}
    accuracy = 1 - held_out["errors"] / held_out["words"]
    return learned, accuracy, len(found), len(flipped)


def plot(curves: dict[str, list[tuple[int, float]]]) -> str:
    least = min(0.95, int(20 * min(y for points in curves.values() for _, y in points)) / 20)

    def place(percentage: float, share: float) -> tuple[float, float]:
        return 60 + 20 * percentage, 20 + 200 * (1 - share) / (1 - least)

    parts = ['<rect width="480" height="270" fill="white"/>']
    for step in range(6):
        share = least + (1 - least) * step / 5
        y = place(0, share)[1]
        parts.append(f'<path d="M60 {y:.0f}H460" stroke="#ddd"/>')
        parts.append(f'<text x="52" y="{y + 4:.0f}" text-anchor="end">{share:.2f}</text>')
    for percentage in PERCENTAGES:
        x = place(percentage, 1)[0]
        parts.append(f'<text x="{x}" y="238" text-anchor="middle">{percentage}</text>')
    parts.append('<text x="260" y="260" text-anchor="middle">wrong signs, in percent</text>')
    for row, ((name, points), colour) in enumerate(
        zip(curves.items(), ["#0072b2", "#d55e00"], strict=True)
    ):
        places = [place(*point) for point in points]
        line = " ".join(f"{x},{y:.1f}" for x, y in places)
        parts.append(f'<polyline points="{line}" fill="none" stroke="{colour}" stroke-width="2"/>')
        parts.extend(f'<circle cx="{x}" cy="{y:.1f}" r="3" fill="{colour}"/>' for x, y in places)
        parts.append(f'<text x="70" y="{195 + 16 * row}" fill="{colour}">{name}</text>')
    size = 'width="480" height="270" font-family="sans-serif" font-size="12"'
    return "\n".join([f'<svg xmlns="http://www.w3.org/2000/svg" {size}>', *parts, "</svg>\n"])


def noise(scratch: Path) -> None:
    """Also redraws the plot."""
    chosen = tasks(scratch, 1000)[::4]
    accuracies, shares, rows = [], [], []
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
    PLOT.write_text(plot({"accuracy": accuracies, "share of the flipped words found": shares}))

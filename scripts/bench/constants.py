"""Measures the numbers of each `tuning!` block at half and at twice their values, one at a time.

It needs the programs that `cargo build --release --features lab` makes.

    target/venv/bin/python scripts/bench/constants.py [--seed N] [SUITE[:NAME[=VALUE,...]]...]
"""

from __future__ import annotations

import argparse
import json
import os
import re
import subprocess
import tempfile
from collections.abc import Iterator
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

from measure import DPAINF, dpainf, table
from quality import is_exact
from tuning_suites import SUITES, Job

# By suite, the searches whose numbers it judges unless one is named.
JUDGED = {
    "small": ["auto"],
    "large": ["beam"],
    "rules": ["guards"],
    "member": ["active_effort", "active_calm"],
    "teacher": ["active_teacher", "active_hints", "active_least"],
    "oracles": ["active_guessing", "active_rechecked", "active_label"],
}
SECONDS = 20


def tuned() -> Iterator[tuple[str, float]]:
    """The name and the value of each number in the source."""
    for path in sorted((Path(__file__).resolve().parents[2] / "src").rglob("*.rs")):
        for search, fields in re.findall(
            r'tuning! \{ "(\w+)":(.*?)^\}', path.read_text(), re.S | re.M
        ):
            for name, value, divisor in re.findall(
                r"(\w+): \w+ = ([\d_.e]+)(?: / ([\d.]+))?,", fields
            ):
                yield f"{search}_{name}", float(value) / float(divisor or 1)


def figures(jobs: list[Job], overrides: dict[str, str]) -> list[object]:
    """Two jobs at a time, each on one thread. One that fails or is late gets no word right."""

    def run(job: Job) -> tuple[str, dict[str, float]]:
        command = [
            "timeout",
            SECONDS,
            DPAINF,
            *job.arguments,
            "-q",
            "--threads=1",
            "--stats",
        ]
        done = subprocess.run(
            list(map(str, command)), env={**os.environ, **overrides}, capture_output=True, text=True
        )
        if done.returncode:
            return "", {"seconds": SECONDS if done.returncode == 124 else 0}
        return done.stdout, json.loads(done.stderr)

    with ThreadPoolExecutor(2) as pool:
        answers, stats = zip(*pool.map(run, jobs), strict=True)
    exact, accuracy = 0, 0.0
    for job, answer in zip(jobs, answers, strict=True):
        if answer:
            held_out = json.loads(dpainf("check", "--json", job.task.test, text=answer))
            exact += held_out["consistent"] and is_exact(answer, job.task.target)
            accuracy += (1 - held_out["errors"] / held_out["words"]) / len(jobs)
    sums = (
        sum(run.get(key, 0) for run in stats) for key in ("states", "queries", "rounds", "seconds")
    )
    return [f"{exact} of {len(jobs)}", f"{accuracy:.3f}", *(f"{total:.0f}" for total in sums)]


def measure(wish: str, jobs: list[Job]) -> None:
    suite, _, choice = wish.partition(":")
    name, _, values = choice.partition("=")
    settings: list[tuple[str, dict[str, str]]] = [(suite, {})]
    for constant, value in tuned():
        if constant.startswith(name or tuple(JUDGED.get(suite, []))):
            tried = values.split(",") if values else [f"{value * factor:g}" for factor in (0.5, 2)]
            settings += [(f"{constant} = {each}", {f"DPAINF_{constant}": each}) for each in tried]
    header = ["setting", "exact", "accuracy", "states", "queries", "rounds", "seconds"]
    table(header, ([label, *figures(jobs, overrides)] for label, overrides in settings))


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("wishes", nargs="*", default=list(SUITES))
    parser.add_argument("--seed", type=int, default=1)
    arguments = parser.parse_args()
    for wish in arguments.wishes:
        with tempfile.TemporaryDirectory() as scratch:
            measure(wish, SUITES[wish.partition(":")[0]](Path(scratch), arguments.seed))


if __name__ == "__main__":
    main()

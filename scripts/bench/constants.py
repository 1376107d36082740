"""Measures the searches' constants at half and at twice their values, one at a time.

Their comments quote these figures. It needs the program that `cargo build --release` makes.

    target/venv/bin/python scripts/bench/constants.py [--seed N] [SUITE[:NAME[=VALUE,...]]...]
"""

from __future__ import annotations

import argparse
import json
import os
import subprocess
import tempfile
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

import tuning
from measure import dpainf, table
from quality import is_exact
from tuning import Constant
from tuning_suites import SUITES, Job

# By suite and by file under src/, the constants that the suite judges.
JUDGED = {
    "small": {
        "learn/auto/mod": "HEAD_START SMALL SIDE_PATIENCE",
        "learn/auto/description": "MIXED_BITS SINK_DISCOUNT",
        "learn/auto/ranking": "FEW_LETTERS",
        "learn/auto/table_search": "FIRST_ROUND",
    },
    "large": {
        "learn/auto/mod": "SPROUT_WORK SIDE_WORK",
        "learn/auto/table_search": "FIRST_WORDS MOST_WORK LONG_ROUND WORDS_PER_BIT WORK_PER_WORD",
        "learn/beam/mod": "STATE_BITS PRIORITY_BITS ANSWERS",
        "learn/beam/runs": "AGREEMENT_BITS",
        "learn/auto/ranking": "POLL",
        "learn/auto/finish": "EXACT_LETTERS",
    },
    "characteristic": {"learn/auto/certificate": "FIRST_LENGTH BASE_WORK WORK_PER_WORD"},
    "paper": {"learn/dpainf/glerc": "FORCED_STATES"},
    "rules": {
        "learn/auto/projection": "MAX_LETTERS",
        "learn/auto/rule_search": "WORDS LETTERS_PER_WORD FIRST_RUN LONGEST_RUN MOST_WORK",
        "learn/guards/annealing": "TRIES HOT COOL QUENCHED STAGES QUENCH_STAGES COOLING_SHARE",
    },
    "noisy": {
        "learn/auto/mod": "NOISY_BEAM_WORK",
        "learn/auto/ranking": "NOISE_BITS ERROR_BITS RARE_SIGN_BITS",
        "learn/auto/rule_search": "NOISY_SHARE",
        "learn/beam/voting": "STATE_BITS DISSENT_BITS",
    },
    "member": {
        "learn/active/asking": "EFFORT_SHARE CALM_BATCHES FIRST_BATCH",
        "learn/auto/questions": "USUAL_RIVALS HALVING_BITS",
        "learn/auto/ranking": "RIVAL_BITS",
        "learn/auto/rivals": "WORK CENTRES TRIES_PER_RIVAL",
    },
    "teacher": {"learn/active/refinement": "GUESS_AFTER"},
    "oracles": {
        "learn/active/copies": "MANY_CLASSES",
        "learn/active/exact": "RECENT_TESTS RECHECKED TESTS_PER_BRANCH MOST_TESTS",
        "library/taught": "EFFORT_AFTER_LEARNING",
    },
    "reduce": {
        "reduce/merging": "NEW_TARGETS",
        "reduce/trials": "FIRST_WORDS",
        "reduce/mod": "WORK",
    },
}
SECONDS = 20


def judged_by(suite: str) -> list[Constant]:
    files = JUDGED[suite].items()
    return [Constant(f"src/{file}.rs", name) for file, names in files for name in names.split()]


def figures(jobs: list[Job], overrides: dict[str, str]) -> list[object]:
    """Two jobs at a time, each on one thread. One that fails or is late gets no word right."""

    def run(job: Job) -> tuple[str, dict[str, float]]:
        command = [
            "timeout",
            SECONDS,
            tuning.PROGRAM,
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
        sum(own.get(key, 0) for own in stats) for key in ("states", "queries", "rounds", "seconds")
    )
    return [f"{exact} of {len(jobs)}", f"{accuracy:.3f}", *(f"{total:.0f}" for total in sums)]


def measure(wish: str, jobs: list[Job]) -> None:
    suite, _, choice = wish.partition(":")
    name, _, values = choice.partition("=")
    settings: list[tuple[str, dict[str, str]]] = [(suite, {})]
    for constant in judged_by(suite):
        tried = values.split(",") if values else [f"{constant.value() * f:g}" for f in (0.5, 2)]
        if name in ("", constant.name):
            settings += [(f"{constant.name} = {v}", {constant.variable: v}) for v in tried]
    header = ["setting", "exact", "accuracy", "states", "queries", "rounds", "seconds"]
    table(header, ([label, *figures(jobs, overrides)] for label, overrides in settings))


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("wishes", nargs="*", default=list(SUITES))
    parser.add_argument("--seed", type=int, default=1)
    arguments = parser.parse_args()
    tuning.build(constant for suite in JUDGED for constant in judged_by(suite))
    for wish in arguments.wishes:
        with tempfile.TemporaryDirectory() as scratch:
            measure(wish, SUITES[wish.partition(":")[0]](Path(scratch), arguments.seed))


if __name__ == "__main__":
    main()

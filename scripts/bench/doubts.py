"""How often the warning about memorizing, and the note about wrong signs, are right."""

from __future__ import annotations

import random
import subprocess
from concurrent.futures import ThreadPoolExecutor
from dataclasses import dataclass
from pathlib import Path

import inputs
from measure import DPAINF, table
from quality import SEED, Task, held_out_accuracy, make_task, with_other_sign
from realistic import specification_tasks

SIZES = (30, 100, 300)
# An answer with less accuracy on new words has not generalized. Users differ on where that begins.
GOOD_ACCURACIES = (0.95, 0.9)
FLIPPED = 2
FLAGS = ("--threads", "1", "--effort", "0.3")


@dataclass
class Trial:
    has_wrong_signs: bool
    accuracy: float
    messages: str


def trial(task: Task, flipped: int, flags: tuple[str, ...]) -> Trial:
    header, *lines = task.train.read_text().splitlines()
    for line in random.Random(SEED).sample(range(len(lines)), flipped):
        lines[line] = with_other_sign(lines[line])
    command = [str(DPAINF), "learn", *FLAGS, *flags]
    text = "\n".join([header, *lines])
    done = subprocess.run(command, input=text, capture_output=True, text=True, check=True)
    return Trial(flipped > 0, held_out_accuracy(task, done.stdout), done.stderr)


def trials(chosen: list[Task], flipped: int, *flags: str) -> list[Trial]:
    with ThreadPoolExecutor(2) as pool:
        return list(pool.map(lambda task: trial(task, flipped, flags), chosen))


def row(name: str, phrase: str, cases: list[tuple[Trial, bool]]) -> list[object]:
    """Each case is a trial, and whether the message would be true of it."""
    shown = [is_true for case, is_true in cases if phrase in case.messages]
    true = sum(is_true for _, is_true in cases)
    return [name, len(cases), len(shown), shown.count(False), f"{true - sum(shown)} of {true}"]


def messages(scratch: Path) -> None:
    targets = [target.hoa for target in inputs.learning_targets(SEED)[::2]]
    targets += [task.target for task in specification_tasks(scratch)]
    chosen = [make_task(scratch, hoa, size) for hoa in targets for size in SIZES]
    rng = random.Random(SEED)
    large = (inputs.random_table(rng, states, 2, 4) for states in (15, 20, 30, 40, 60) * 2)
    too_hard = [make_task(scratch, inputs.over_letters(rows), 300) for rows in large]
    clean = trials(chosen + too_hard, 0)
    automata = clean + trials(chosen, FLIPPED)
    formulas = [
        case for flipped in (0, FLIPPED) for case in trials(chosen[1::3], flipped, "--emit", "ltl")
    ]
    rows = [
        row(f"memorizes: below {good}", "memorizes", [(it, it.accuracy < good) for it in clean])
        for good in GOOD_ACCURACIES
    ]
    rows += [
        row("wrong signs", "--noise", [(case, case.has_wrong_signs) for case in automata]),
        row("wrong signs, `--emit ltl`", "--noise", [(it, it.has_wrong_signs) for it in formulas]),
    ]
    table(["message", "runs", "shown", "shown, but false", "true, but not shown"], rows)

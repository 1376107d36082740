"""The seeded tasks on which constants are chosen. Each suite takes some seconds."""

from __future__ import annotations

import functools
import itertools
import random
from collections.abc import Callable
from dataclasses import dataclass
from pathlib import Path

import inputs
import oracles
import realistic
import reduction
from measure import DPAINF, dpainf, states
from quality import Task, make_task, with_wrong_signs

EFFORT = "--effort=0.2"


@dataclass
class Job:
    task: Task
    arguments: list[object]


def passive(tasks: list[Task], *flags: str) -> list[Job]:
    return [Job(task, ["learn", EFFORT, *flags, task.train]) for task in tasks]


def few_letters(scratch: Path, seed: int, words: int) -> list[Task]:
    targets = inputs.learning_targets(seed)
    return [make_task(scratch, target.hoa, words) for target in targets]


def random_dpas(rng: random.Random, sizes: list[tuple[int, int]]) -> list[str]:
    def nontrivial(count: int, letters: int) -> str:
        drawn = (inputs.random_table(rng, count, letters, 4) for _ in itertools.count())
        return next(filter(inputs.is_nontrivial, map(inputs.over_letters, drawn)))

    return list(itertools.starmap(nontrivial, sizes))


def small(scratch: Path, seed: int) -> list[Job]:
    return passive(few_letters(scratch, seed, 100) + few_letters(scratch, seed, 1000))


def large(scratch: Path, seed: int) -> list[Job]:
    targets = random_dpas(
        random.Random(seed), [(16, 2), (20, 2), (25, 2), (30, 2), (12, 3), (8, 4)] * 4
    )
    return passive([make_task(scratch, hoa, 4000) for hoa in targets])


def characteristic(scratch: Path, seed: int) -> list[Job]:
    targets = random_dpas(random.Random(seed), [(25, 2), (50, 2), (100, 2), (200, 2)] * 2)
    tasks = [make_task(scratch, hoa, 0) for hoa in targets]
    for task in tasks:
        task.train.write_text(dpainf("sample", "--characteristic", text=task.target))
    return [Job(task, ["learn", task.train]) for task in tasks]


def paper(scratch: Path, seed: int) -> list[Job]:
    return passive(few_letters(scratch, seed, 1000), "--algorithm=dpainf")


def rules(scratch: Path, seed: int) -> list[Job]:
    compound = functools.partial(realistic.compound_patterns, seed=seed)
    patterns = realistic.formula_tasks(scratch, compound, 12, 16, seed)
    return passive(
        patterns + realistic.formula_tasks(scratch, realistic.specifications, 8, 8, seed)
    )


def noisy(scratch: Path, seed: int) -> list[Job]:
    rng = random.Random(seed)
    tasks = [with_wrong_signs(task, rng) for task in few_letters(scratch, seed, 1000)]
    return passive(tasks, "--noise")


def reference(task: Task) -> Path:
    task.train.with_suffix(".hoa").write_text(task.target)
    return task.train.with_suffix(".hoa")


def taught(tasks: list[Task], roles: dict[str, str], *flags: str) -> list[Job]:
    """`roles` has the command of `dpainf` that stands behind each oracle's flag."""

    def job(task: Task) -> Job:
        asked = [f"{flag}='{DPAINF}' {role} '{reference(task)}'" for flag, role in roles.items()]
        return Job(task, ["learn", *asked, *flags, task.train])

    return list(map(job, tasks))


def member(scratch: Path, seed: int) -> list[Job]:
    tasks = few_letters(scratch, seed, 0)
    return taught(tasks, {"--member": "classify"}, "--max-queries=400", EFFORT)


def teacher(scratch: Path, seed: int) -> list[Job]:
    rng = random.Random(seed)
    formulas = itertools.islice(realistic.compound_patterns(rng, seed), 24)
    tasks = [make_task(scratch, inputs.from_ltl(formula).to_str(), 0) for formula in formulas]
    return taught(tasks, {"--teacher": "equiv"}, "--max-rounds=150")


def both_oracles(scratch: Path, seed: int) -> list[Job]:
    rng = random.Random(seed)
    targets = random_dpas(rng, [(10, 2), (20, 2), (50, 2), (100, 2)] * 4)
    targets += [oracles.over_propositions(rng, 6) for _ in range(6)]
    targets += [
        inputs.from_ltl(formula).to_str()
        for formula in itertools.islice(realistic.specifications(rng), 8)
    ]
    tasks = [make_task(scratch, hoa, 0) for hoa in targets]
    return taught(tasks, {"--member": "classify", "--teacher": "equiv"})


def reducible(scratch: Path, seed: int) -> list[Job]:
    automata = (
        hoa for hoa in reduction.from_persistence(random.Random(seed)) if 10 <= states(hoa) <= 300
    )
    tasks = [make_task(scratch, hoa, 0) for hoa in itertools.islice(automata, 30)]
    return [Job(task, ["reduce", EFFORT, reference(task)]) for task in tasks]


SUITES: dict[str, Callable[[Path, int], list[Job]]] = {
    "small": small,
    "large": large,
    "characteristic": characteristic,
    "paper": paper,
    "rules": rules,
    "noisy": noisy,
    "member": member,
    "teacher": teacher,
    "oracles": both_oracles,
    "reduce": reducible,
}

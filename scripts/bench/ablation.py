"""What each member of the default learner adds."""

from __future__ import annotations

import json
import os
import random
import statistics
import subprocess
from concurrent.futures import ThreadPoolExecutor
from dataclasses import dataclass
from pathlib import Path

import spot

import inputs
from logs import SAFETY, conjunctions, cut_off
from measure import DPAINF, dpainf, states, table
from quality import SEED, Task, held_out_accuracy, is_exact, make_task, tasks, with_wrong_signs
from realistic import long_loop_task, over_valuations, specification_tasks, task_of, wide_tasks

MEMBERS = ["beam", "voting", "guards", "merging", "formulas", "gradient", "dpainf"]


@dataclass
class Suite:
    tasks: list[Task]
    flags: tuple[str, ...] = ()


@dataclass
class Run:
    exact: bool
    accuracy: float
    states: int
    steps: set[str]


def learn_without(member: str | None, task: Task, flags: tuple[str, ...]) -> Run:
    stats = task.train.with_suffix(".stats")
    command = [str(DPAINF), "learn", "-q", "--threads=1", f"--stats={stats}", *flags]
    environment = os.environ | {f"DPAINF_share_{member}": "0"}
    learned = subprocess.check_output([*command, task.train], env=environment, text=True)
    accuracy = held_out_accuracy(task, learned)
    steps = {step["name"] for step in json.loads(stats.read_text())["steps"]}
    return Run(accuracy == 1 and is_exact(learned, task.target), accuracy, states(learned), steps)


def cell(runs: list[Run]) -> str:
    accuracy = statistics.fmean(run.accuracy for run in runs)
    return f"{sum(run.exact for run in runs)}, {accuracy:.3f}, {sum(run.states for run in runs)}"


def row(name: str, suite: Suite) -> list[object]:
    """A task is run again only without those members that have had a turn in it."""

    def runs_of(task: Task) -> list[Run]:
        with_all = learn_without(None, task, suite.flags)
        return [with_all] + [
            learn_without(member, task, suite.flags) if member in with_all.steps else with_all
            for member in MEMBERS
        ]

    with ThreadPoolExecutor(2) as pool:
        columns = zip(*pool.map(runs_of, suite.tasks), strict=True)
    return [f"{name} ({len(suite.tasks)})", *(cell(list(runs)) for runs in columns)]


def has_buchi_automaton(task: Task) -> bool:
    rabin = spot.to_generalized_rabin(spot.automaton(task.target))
    return spot.rabin_to_buchi_if_realizable(rabin) is not None


def counting_safety(rng: random.Random, states: int) -> str:
    """A random automaton over three letters. A tenth of its edges lead to a rejecting sink."""
    rows = [
        [(states, 1) if rng.random() < 0.1 else (rng.randrange(states), 0) for _ in range(3)]
        for _ in range(states)
    ]
    return inputs.over_letters([*rows, [(states, 1)] * 3])


def finite_task(scratch: Path, rng: random.Random, hoa: str) -> Task:
    words = ["".join(rng.choices("abc", k=rng.randint(1, 14))) + "..." for _ in range(3000)]
    (scratch / "target").write_text(hoa)
    signed = dpainf("classify", scratch / "target", text="\n".join(words)).splitlines()
    return task_of(scratch, hoa, "alphabet: a b c", signed)


def counting_requests(rng: random.Random, period: int) -> str:
    """After every so many requests, one must be granted at once. No formula can count so."""
    names = [f"x{number}" for number in range(12)]
    first, second, grant = rng.sample(range(12), 3)
    request = f"{first}&!{second}"
    body = [
        f"State: {count} [{request}] {count + 1} [!({request})] {count}" for count in range(period)
    ]
    body[-1] = body[-1].replace(f"[{request}] {period}", f"[{request}&{grant}] 0")
    header = f"HOA: v1 Start: 0 AP: 12 {' '.join(map(json.dumps, names))} Acceptance: 0 t"
    return str(spot.automaton(f"{header} --BODY-- {' '.join(body)} --END--\n").to_str()) + "\n"


def suites(scratch: Path) -> dict[str, Suite]:
    rng = random.Random(SEED)
    large = [inputs.over_letters(inputs.random_table(rng, 40, 2, 3)) for _ in range(2)]
    characteristic = [make_task(scratch, hoa, 0) for hoa in large]
    for task in characteristic:
        task.train.write_text(dpainf("sample", "--characteristic", text=task.target))
    targets = [target.hoa for target in inputs.learning_targets(SEED)[::3]]
    noisy = [with_wrong_signs(make_task(scratch, hoa, 1000), rng) for hoa in targets]
    finite = [cut_off(scratch, task) for task in conjunctions(scratch, SAFETY)]
    long_loops = [long_loop_task(scratch, rng, size, 2000) for size in (8, 8, 12, 16)]
    buchi = list(filter(has_buchi_automaton, tasks(scratch, 300)))[::2]
    safety = filter(inputs.is_nontrivial, (counting_safety(rng, size) for size in range(5, 11)))
    counters = [counting_requests(rng, period) for period in (2, 2, 3, 3)]
    tables = [inputs.over_letters(inputs.random_table(rng, 16, 2, 4)) for _ in range(6)]
    noisy_tables = [with_wrong_signs(make_task(scratch, hoa, 2000), rng) for hoa in tables]
    return {
        "counting, finite traces": Suite([finite_task(scratch, rng, hoa) for hoa in safety]),
        "counting, 12 propositions": Suite(
            [over_valuations(scratch, rng, hoa, 12) for hoa in counters]
        ),
        "noise": Suite(noisy, ("--noise",)),
        "noise, 16 states": Suite(noisy_tables, ("--noise",)),
        "12 propositions": Suite(wide_tasks(scratch)),
        "specifications": Suite(specification_tasks(scratch)),
        "100 words": Suite(tasks(scratch, 100)),
        "1000 words": Suite(tasks(scratch, 1000)),
        "finite traces": Suite(finite),
        "long loops": Suite(long_loops),
        "Büchi": Suite(buchi, ("--acceptance=buchi",)),
        "characteristic": Suite(characteristic),
    }


def ablation(scratch: Path) -> None:
    header = ["suite", "all", *(f"without `{member}`" for member in MEMBERS)]
    table(header, (row(name, suite) for name, suite in suites(scratch).items()))

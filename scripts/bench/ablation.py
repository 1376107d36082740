"""What each member of the default learner adds, and what each miner does."""

from __future__ import annotations

import contextlib
import json
import os
import random
import statistics
import subprocess
from collections.abc import Callable, Iterator
from concurrent.futures import ThreadPoolExecutor
from dataclasses import dataclass
from pathlib import Path

import spot

import inputs
import logs
import processes
import waveforms
from formulas import GUARANTEES
from logs import SAFETY, conjunctions, cut_off
from measure import DPAINF, dpainf, states, table
from quality import SEED, Task, held_out_accuracy, is_exact, make_task, tasks, with_wrong_signs
from realistic import long_loop_task, over_valuations, specification_tasks, task_of, wide_tasks

MEMBERS = ["beam", "voting", "guards", "merging", "formulas", "gradient", "dpainf"]
FOR_WHOLE_RUNS = ["merging", "guards", "formulas"]
MINERS = ["stepwise", "events", "contrast"]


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


def voting(scratch: Path) -> None:
    """The member that adds the least, on more targets of the kind that it is there for."""
    rng = random.Random(SEED)

    def row_for(size: int, words: int) -> list[object]:
        tables = [inputs.random_table(rng, size, 2 + number % 2, 4) for number in range(16)]
        clean = [make_task(scratch, inputs.over_letters(rows), words) for rows in tables]
        noisy = [with_wrong_signs(task, rng) for task in clean]
        cells = [
            cell([learn_without(member, task, ("--noise",)) for task in noisy])
            for member in (None, "voting")
        ]
        return [f"{size} states, {words} words (16)", *cells]

    sizes = [(6, 1000), (10, 2000), (16, 2000), (24, 4000)]
    table(["suite", "all", "without `voting`"], (row_for(*pair) for pair in sizes))


@contextlib.contextmanager
def left_out(member: str | None) -> Iterator[None]:
    os.environ[f"DPAINF_share_{member}"] = "0"
    yield
    del os.environ[f"DPAINF_share_{member}"]


def compare(members: list[str], measures: dict[str, Callable[[], str]]) -> None:
    """A row for each measure, and a column for each of the `members` that is left out."""

    def without(member: str | None, measure: Callable[[], str]) -> str:
        with left_out(member):
            return measure()

    header = ["suite", "all", *(f"without `{member}`" for member in members)]
    rows: Iterator[list[object]] = (
        [name, *(without(member, measure) for member in [None, *members])]
        for name, measure in measures.items()
    )
    table(header, rows)


def whole_runs(scratch: Path) -> None:
    def walks(size: int, letters: int) -> str:
        signed, good, bad = processes.signed_walks(size, letters)
        answer = scratch / "answer"
        dpainf("learn", *processes.flags_for(scratch, signed), "-o", answer)
        accepted, missed = (processes.share_accepted(scratch, it, answer) for it in (good, bad))
        return f"{(accepted + 1 - missed) / 2:.3f}, {states(answer.read_text())}"

    measures: dict[str, Callable[[], str]] = {
        "50 states, 2 letters": lambda: walks(50, 2),
        "50 states, 50 letters": lambda: walks(50, 50),
    }
    compare(FOR_WHOLE_RUNS, measures)


def miners(scratch: Path) -> None:
    good_runs = list(conjunctions(scratch, GUARANTEES))

    def lassos() -> str:
        exact, accuracy, _ = zip(*map(logs.mined, good_runs), strict=True)
        return f"{sum(exact)}, {statistics.fmean(accuracy):.3f}"

    def process_logs() -> str:
        shares = [processes.mined(scratch, seed, 10)[:2] for seed in range(12)]
        return f"{statistics.fmean(map(statistics.fmean, shares)):.3f}"

    def designs() -> str:
        judged = [waveforms.judged(scratch, file) for file in waveforms.DESIGNS]
        caught = sum(int(str(row[3]).split()[0]) for row in judged)
        return f"{caught} caught, {sum(int(str(row[2])) for row in judged)} false"

    measures = {"lassos (8)": lassos, "process logs (12)": process_logs, "waveforms (7)": designs}
    compare(MINERS, measures)

"""Specifications of many small properties, as automata and as formulas."""

from __future__ import annotations

import functools
import itertools
import random
import statistics
import time
from collections.abc import Iterator
from pathlib import Path

import spot

import inputs
from measure import dpainf, kernel, table
from quality import COLUMNS, SEED, Task, outcomes, summary
from realistic import over_valuations, specification_tasks

PROPOSITIONS = 10
GUARANTEES = [
    "G({0} -> F {1})",
    "G({0} -> X {1})",
    "G!({0} & {1})",
    "G({0} -> {1} W {2})",
    "G({0} & {1} -> X({2} U {0}))",
    "G({0} -> {1} | X {1})",
    "!{0} W {1}",
    "GF {0}",
]
ASSUMPTIONS = ["GF {0}", "G({0} -> X {1})", "G({0} -> F {1})"]


def contracts(
    rng: random.Random, guarantees: int, promises: list[str] = GUARANTEES, assumptions: int = 1
) -> Iterator[str]:
    """Up to so many assumptions imply the guarantees. Each place has a literal of its own."""

    def conjunction(kinds: list[str], count: int) -> str:
        def one(kind: str) -> str:
            names = rng.sample(range(PROPOSITIONS), 3)
            return kind.format(*(f"{rng.choice(['', '', '!'])}x{name}" for name in names))

        return " & ".join(f"({one(kind)})" for kind in rng.choices(kinds, k=count)) or "1"

    while True:
        assumed = conjunction(ASSUMPTIONS, rng.randint(0, assumptions))
        yield f"({assumed}) -> ({conjunction(promises, guarantees)})"


@functools.cache
def contract_tasks(scratch: Path, guarantees: int, seed: int = SEED) -> list[Task]:
    rng = random.Random(seed)
    automata = (inputs.from_ltl(formula) for formula in contracts(rng, guarantees))
    chosen = itertools.islice((dpa for dpa in automata if 3 <= dpa.num_states() <= 200), 6)
    return [over_valuations(scratch, rng, dpa.to_str() + "\n", PROPOSITIONS) for dpa in chosen]


def formula_row(tasks: list[Task], explains: bool) -> list[object]:
    exact, nodes, seconds = 0, [], []
    for task in tasks:
        began = time.perf_counter()
        arguments = ["explain"] if explains else ["learn", "--emit", "ltl", task.train]
        text = dpainf(*arguments, text=task.target).strip()
        seconds.append(time.perf_counter() - began)
        if text:
            nodes.append(spot.length(spot.formula(text)))
            target = spot.automaton(task.target)
            exact += nodes[-1] < 200 and spot.are_equivalent(spot.formula(text), target)
    times = f"{statistics.median(seconds):.1f} s", f"{max(seconds):.1f} s"
    return [f"{exact} of {len(tasks)}", statistics.median(nodes), *times]


def by_guarantees(scratch: Path, counts: tuple[int, ...]) -> dict[str, list[Task]]:
    return {f"{count} guarantees": contract_tasks(scratch, count) for count in counts}


def suites(scratch: Path) -> None:
    chosen = by_guarantees(scratch, (3, 6, 9))
    table(
        ["suite", *COLUMNS], ([name, *summary(outcomes(tasks))] for name, tasks in chosen.items())
    )
    rows = (
        [name, command, *formula_row(tasks, command == "`explain`")]
        for command in ("`learn --emit ltl`", "`explain`")
        for name, tasks in chosen.items()
    )
    table(["suite", "command", "exact", "median nodes", "median time", "longest"], rows)


def evaluator(scratch: Path) -> None:
    def row(name: str, tasks: list[Task]) -> list[object]:
        speeds = [map(float, kernel("formulas", task.train).split()) for task in tasks[:6]]
        fast, plain = (statistics.median(column) for column in zip(*speeds, strict=True))
        return [name, f"{fast:,.0f}", f"{plain:,.0f}", f"{fast / plain:,.0f}×"]

    rows = [
        row("specifications", specification_tasks(scratch)),
        row("9 guarantees", contract_tasks(scratch, 9)),
    ]
    table(["suite", "in a grid", "word by word", "speed-up"], rows)

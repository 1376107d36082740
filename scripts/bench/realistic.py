"""Learning from input as users bring it: many propositions, and long loops."""

from __future__ import annotations

import functools
import itertools
import random
import statistics
from collections.abc import Callable, Iterator
from pathlib import Path

import spot

import inputs
from measure import dpainf, kernel, table
from quality import COLUMNS, HELD_OUT, SEED, Task, outcomes, summary

WORDS = 2000


def task_of(scratch: Path, hoa: str, header: str, words: list[str]) -> Task:
    number = len(list(scratch.glob("train*")))
    task = Task(hoa, scratch / f"train{number}", scratch / f"test{number}")
    task.train.write_text("\n".join([header, *words[HELD_OUT:]]))
    task.test.write_text("\n".join([header, *words[:HELD_OUT]]))
    return task


def over_valuations(
    scratch: Path, rng: random.Random, hoa: str, propositions: int, count: int = WORDS
) -> Task:
    """Random words over so many propositions, of which the target may use only some."""
    automaton = spot.automaton(hoa)
    for number in range(propositions):
        automaton.register_ap(f"x{number}")
    flags = ["--valuations", "--random", count + HELD_OUT, "--seed", rng.randrange(1 << 32)]
    header, *words = dpainf("sample", *flags, text=automaton.to_str()).splitlines()
    rng.shuffle(words)
    return task_of(scratch, hoa, header, words)


def compound_patterns(rng: random.Random, seed: int = SEED) -> Iterator[str]:
    """Random formulas in which each proposition is a cube or a clause of up to 3 of 12 others."""
    for target in inputs.property_targets(seed):
        unused = rng.sample(range(12), 12)
        formula = target.name
        for name in ("p0", "p1", "p2"):
            literals = [f"{rng.choice(['', '!'])}x{unused.pop()}" for _ in range(rng.randint(1, 3))]
            formula = formula.replace(name, f"({rng.choice([' & ', ' | ']).join(literals)})")
        yield formula


def specifications(rng: random.Random) -> Iterator[str]:
    """An assumption and three guarantees such as controllers have, over 8 propositions."""
    kinds = ["G!({} & {})", "G({} -> F{})", "G({} -> X{})", "G({} & {} -> X{})", "G({} -> {} W {})"]

    def clause(kind: str) -> str:
        return kind.format(*(f"x{number}" for number in rng.sample(range(8), 3)))

    while True:
        guarantees = " & ".join(map(clause, rng.choices(kinds, k=3)))
        yield f"{clause(rng.choice(['GF{}', 'G!({} & {})']))} -> ({guarantees})"


def formula_tasks(
    scratch: Path,
    formulas: Callable[[random.Random], Iterator[str]],
    propositions: int,
    count: int,
    seed: int = SEED,
) -> list[Task]:
    rng = random.Random(seed)
    automata = (inputs.from_ltl(formula).to_str() + "\n" for formula in formulas(rng))
    chosen = itertools.islice(filter(inputs.is_nontrivial, automata), count)
    return [over_valuations(scratch, rng, hoa, propositions) for hoa in chosen]


@functools.cache
def wide_tasks(scratch: Path) -> list[Task]:
    return formula_tasks(scratch, compound_patterns, 12, 16)


@functools.cache
def specification_tasks(scratch: Path) -> list[Task]:
    return formula_tasks(scratch, specifications, 8, 8)


def long_loop_task(scratch: Path, rng: random.Random, states: int, count: int) -> Task:
    """Uniform words with loops of up to 100 letters, for a DPA with one edge of priority 0."""

    def word() -> str:
        spoke, cycle = ("".join(rng.choices("ab", k=rng.randint(*n))) for n in ((0, 6), (1, 100)))
        return f"+ {spoke}({cycle})"

    while True:
        rows = [[(to, p + 1) for to, p in row] for row in inputs.random_table(rng, states, 2, 4)]
        rows[-1][0] = (rows[-1][0][0], 0)
        hoa = inputs.over_letters(rows)
        drawn = "\n".join(word() for _ in range(count + HELD_OUT))
        header, *words = dpainf("convert", "--to", "native", text=drawn).splitlines()
        (scratch / "target").write_text(hoa)
        negative = set(dpainf("check", "-", scratch / "target", text=drawn).splitlines())
        if 0.15 < len(negative) / len(words) < 0.85:
            signed = [("-" if line in negative else "+") + line[1:] for line in words]
            return task_of(scratch, hoa, header, rng.sample(signed, len(signed)))


def suites(scratch: Path) -> None:
    rng = random.Random(SEED)
    chosen = {
        "patterns over 12 propositions": wide_tasks(scratch),
        "specifications over 8 propositions": specification_tasks(scratch),
    }
    for states, count in ((8, 1000), (16, 10_000)):
        name = f"long loops, {states} states, {count:,} words"
        chosen[name] = [long_loop_task(scratch, rng, states, count) for _ in range(4)]
    table(
        ["suite", *COLUMNS], ([name, *summary(outcomes(suite))] for name, suite in chosen.items())
    )


def evaluator(scratch: Path) -> None:
    def row(name: str, chosen: list[Task]) -> list[object]:
        lines = (kernel("guards", task.train) for task in chosen[:8])
        speeds = [[float(speed) for speed in line.split()] for line in lines]
        ratios = [sliced / plain for sliced, plain in speeds]
        medians = [f"{statistics.median(column) / 1e6:.1f}" for column in zip(*speeds, strict=True)]
        return [name, *medians, f"{statistics.median(ratios):.0f}×", f"{min(ratios):.0f}×"]

    rows = [
        row("patterns", wide_tasks(scratch)),
        row("specifications", specification_tasks(scratch)),
    ]
    table(["suite", "bit-sliced", "word by word", "median speed-up", "least"], rows)

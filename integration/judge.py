"""What the lines of a sample mean, in Spot's terms. The samples are over `a` and `b`."""

from __future__ import annotations

import itertools
import random
from collections.abc import Sequence

import spot

LETTERS = ["a&b", "a&!b", "!a&b", "!a&!b"]
OPEN = [*LETTERS, "a", "!b", "a|b", "1"]

# A sign and a word.
Line = tuple[str, str]


def draw(rng: random.Random, letters: Sequence[str], finite: bool, longest: int = 3) -> str:
    spoke = rng.choices(letters, k=rng.randint(0, longest))
    cycle = rng.choices(letters, k=rng.randint(1, longest))
    steps = [*spoke, *cycle, "..."] if finite else [*spoke, f"cycle{{{'; '.join(cycle)}}}"]
    return "; ".join(steps)


def instances(word: str) -> spot.twa_graph:
    """An automaton for all infinite words that `word` stands for."""
    return spot.parse_word(word.replace("...", "cycle{1}")).as_automaton()


def has_sign(automaton: spot.twa_graph, sign: str, word: str) -> bool:
    if sign == "-":
        return not automaton.intersects(instances(word))
    if not word.endswith("..."):
        return bool(spot.contains(automaton, instances(word)))
    steps = word.split("; ")[:-1]
    ways = [[letter for letter in LETTERS if spot.contains(step, letter)] for step in steps]
    return all(
        automaton.intersects(instances("; ".join([*way, "..."])))
        for way in itertools.product(*ways)
    )


def is_consistent(lines: Sequence[Line]) -> bool:
    """Whether a language fits. If any does, so does the largest that fits the negative lines."""
    largest = spot.translate("1", "deterministic")
    for sign, word in lines:
        if sign == "-":
            largest = spot.product(largest, spot.complement(instances(word)))
    return all(has_sign(largest, sign, word) for sign, word in lines)


def sample_text(lines: Sequence[Line]) -> str:
    return "\n".join(["AP: a b", *map(" ".join, lines)])

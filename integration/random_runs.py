"""Random typed runs and rules, and what the definitions say about them."""

from __future__ import annotations

import operator
import random
from dataclasses import dataclass
from fractions import Fraction

Value = int | Fraction | str | None
Run = list[dict[str, Value]]
Truth = bool | None
RELATIONS = {
    "=": operator.eq,
    "!=": operator.ne,
    "<": operator.lt,
    "<=": operator.le,
    ">": operator.gt,
    ">=": operator.ge,
}


@dataclass(frozen=True)
class Vector:
    name: str
    width: int
    is_signed: bool = False

    def draw(self, rng: random.Random) -> int:
        """Mostly a value near an end of its range, where sums wrap around."""
        least = -(2 ** (self.width - 1)) if self.is_signed else 0
        greatest = least + 2**self.width - 1
        return rng.choice([least, greatest, greatest - 1, 0, 1, rng.randint(least, greatest)])


@dataclass(frozen=True)
class Atom:
    """Two sums and their relation. A summand is a sign, a name or a constant, and its delay."""

    left: tuple[tuple[int, str | int, int], ...]
    relation: str
    right: tuple[tuple[int, str | int, int], ...]

    def __str__(self) -> str:
        def side(summands: tuple[tuple[int, str | int, int], ...]) -> str:
            texts = (
                ("- " if sign < 0 else "+ ") + (f"prev({name})" if delay else str(name))
                for sign, name, delay in summands
            )
            return " ".join(texts).removeprefix("+ ")

        return f'"{side(self.left)} {self.relation} {side(self.right)}"'

    def truth(self, run: Run, step: int) -> Truth:
        sums = []
        for side in (self.left, self.right):
            total = Fraction(0)
            for sign, name, delay in side:
                value = name if isinstance(name, int) else run[max(0, step - delay)][name]
                if value is None:
                    return None
                total += sign * Fraction(value)
            sums.append(total)
        return bool(RELATIONS[self.relation](*sums))


# A formula is an atom, the name of a flag, a pair such as ("mode", "idle"), or an operator with
# its operands.
Formula = Atom | str | tuple["Formula", ...]


def random_atom(rng: random.Random, numbers: list[str]) -> Atom:
    def summand(is_first: bool) -> tuple[int, str | int, int]:
        sign = 1 if rng.random() < 0.75 else -1
        if is_first or rng.random() < 0.6:
            return sign, rng.choice(numbers), int(rng.random() < 0.3)
        return sign, rng.choice([0, 1, 3, 200, 2**31, 2**32 + 1, 2**70]), 0

    left = (summand(True), *(summand(False) for _ in range(rng.randrange(2))))
    right = tuple(summand(False) for _ in range(rng.randint(1, 2)))
    return Atom(left, rng.choice(list(RELATIONS)), right)


def text_of(formula: Formula) -> str:
    if not isinstance(formula, tuple):
        return str(formula)
    name, *operands = formula
    texts = [text_of(operand) for operand in operands]
    if name == "mode":
        return f'"mode = {texts[0]}"'
    return f"{name}({texts[0]})" if len(texts) == 1 else f"({texts[0]} {name} {texts[1]})"


def _negation(truth: Truth) -> Truth:
    return None if truth is None else not truth


def _any(truths: list[Truth]) -> Truth:
    return True if True in truths else None if None in truths else False


def truth(formula: Formula, run: Run, step: int, after_the_end: Truth = None) -> Truth:
    """Its value in Kleene's logic. An `F` that waits at the end has the value `after_the_end`."""
    if isinstance(formula, Atom):
        return formula.truth(run, step) if step < len(run) else None
    if isinstance(formula, str):
        value = run[step][formula] if step < len(run) else None
        return None if value is None else bool(value)
    name, first, *_ = formula

    def at(part: Formula, step: int) -> Truth:
        return truth(part, run, step, after_the_end)

    match name:
        case "mode":
            mode = run[step]["mode"] if step < len(run) else None
            return None if mode is None else mode == first
        case "!":
            return _negation(at(first, step))
        case "X":
            return at(first, step + 1)
        case "F":
            return _any([*(at(first, later) for later in range(step, len(run))), after_the_end])
        case "|":
            return _any([at(first, step), at(formula[2], step)])
        case "&":
            return _negation(at(("|", ("!", first), ("!", formula[2])), step))
        case "->":
            return at(("|", ("!", first), formula[2]), step)
        case _:
            return at(("&", ("->", first, formula[2]), ("->", formula[2], first)), step)


def outcome(premise: Formula, effect: Formula, run: Run) -> tuple[str, int, int]:
    """The outcome of `G(premise -> effect)`, and how often it is tested and broken."""
    steps = range(len(run))
    demand = ("->", premise, effect)
    tested = sum(truth(premise, run, step) is True for step in steps)
    broken = sum(truth(demand, run, step) is False for step in steps)
    if broken:
        return "broken", tested, broken
    if any(truth(demand, run, step, after_the_end=False) is False for step in steps):
        return "pending", tested, 0
    return "holds" if tested else "untested", tested, 0

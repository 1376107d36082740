"""LTL formulas, and the calls that find them."""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import dataclass
from typing import Any, Literal

from . import _native
from ._automata import Automaton, AutomatonLike
from ._options import LIMITS, Goal, Limits, Search, Step, noise_rate
from ._samples import Sample, as_sample, warn_of_one_sign
from ._words import Word, WordLike


class Formula:
    """An LTL formula. It is made from text in Spot's syntax or from a `spot.formula`.

    Formulas are equal if they are written alike.
    """

    def __init__(self, formula: object) -> None:
        is_native = isinstance(formula, _native.Formula)
        self._handle: _native.Formula = (
            formula
            if isinstance(formula, _native.Formula)
            else _native.Formula.parse(str(formula), None)
        )
        self._text = self._handle.text() if is_native else str(formula)

    def __str__(self) -> str:
        return self._text

    def __repr__(self) -> str:
        return f"Formula({self._text!r})"

    def __eq__(self, other: object) -> bool:
        return isinstance(other, Formula) and self._text == other._text

    def __hash__(self) -> int:
        return hash(self._text)

    def __getstate__(self) -> tuple[str, tuple[list[str], bool]]:
        return self._text, self._handle.names()

    def __setstate__(self, state: tuple[str, tuple[list[str], bool]]) -> None:
        self._text, self._handle = state[0], _native.Formula.parse(*state)

    @property
    def propositions(self) -> tuple[str, ...]:
        """The propositions or plain letters. It need not use them all."""
        return tuple(self._handle.names()[0])

    @property
    def nodes(self) -> int:
        """How many names, constants and operators it is written with."""
        return self._handle.nodes()

    def accepts(self, word: WordLike) -> bool:
        return self._handle.accepts(Word(word)._handle)

    def misclassified(self, sample: Sample | str) -> Sample:
        """The words that get the other sign."""
        return Sample._of(self._handle.misclassified(as_sample(sample)._handle))

    def to_automaton(self, *, limits: Limits = LIMITS) -> Automaton:
        """A small DPA for its language."""
        return Automaton(self._handle.to_automaton(limits))

    def to_spot(self) -> Any:
        """A `spot.formula`."""
        import spot

        return spot.formula(self._text)


@dataclass(frozen=True)
class Part:
    """One property of a learned formula."""

    formula: Formula
    role: Literal["assumption", "guarantee"]
    decides: int
    """How many words would get the other verdict without it."""
    tests: int | None = None
    """If it is mined, how often it was put to the test."""
    bits: float | None = None
    """If it is mined, how much shorter it makes the description of the positive words."""


def parts_of(found: list[_native._Part]) -> list[Part]:
    return [
        Part(
            Formula(formula), "assumption" if is_assumed else "guarantee", decides, *evidence or ()
        )
        for formula, is_assumed, decides, evidence in found
    ]


@dataclass(frozen=True)
class LearnedFormula:
    """A formula, and how it came about."""

    formula: Formula
    parts: list[Part]
    is_shortest: bool
    """Whether no consistent formula has fewer nodes."""
    exceptions: int
    """How many words the simplest formula found gets wrong, and were set right by more parts."""
    memorizes: bool
    """Whether the answer is unlikely to generalize."""
    simpler_automaton: Automaton | None
    """One that explains the sample far better, as when the language counts."""
    outliers: Sample
    """With `noise`, the words that the formula gets wrong."""
    rivals: list[Formula]
    """With `top`, formulas with different languages. The first is `formula`."""
    timed_out: bool


@dataclass(frozen=True)
class Explained:
    formula: Formula | None
    """It is proved equivalent. `None` if none was found."""
    counts: bool
    """Whether the language was shown to count repeats, which no LTL formula can."""
    timed_out: bool


def learn_formula(
    sample: Sample | str,
    *,
    mine: bool = False,
    noise: bool | float = False,
    top: int = 0,
    effort: float = 1,
    timeout: float | None = None,
    threads: int | None = None,
    limits: Limits = LIMITS,
    progress: Callable[[Step], object] | None = None,
) -> LearnedFormula:
    """Learns a short LTL formula, as by `dpainf learn --emit ltl`."""
    known, goal = as_sample(sample), Goal(noise=noise_rate(noise), top=top, mine=mine)
    found = _native.learn_formula(
        known._handle, goal, Search(effort, timeout, threads, limits, progress)
    )
    warn_of_one_sign(known, mine)
    simpler = found["simpler_automaton"]
    return LearnedFormula(
        formula=Formula(found["formula"]),
        parts=parts_of(found["parts"]),
        is_shortest=found["is_shortest"],
        exceptions=found["exceptions"],
        memorizes=found["memorizes"],
        simpler_automaton=None if simpler is None else Automaton(simpler),
        outliers=Sample._of(found["outliers"]),
        rivals=list(map(Formula, found["rivals"])),
        timed_out=found["timed_out"],
    )


def explain(
    automaton: AutomatonLike,
    *,
    effort: float = 1,
    timeout: float | None = None,
    threads: int | None = None,
    limits: Limits = LIMITS,
    progress: Callable[[Step], object] | None = None,
) -> Explained:
    """Finds a short LTL formula with the automaton's language, as by `dpainf explain`."""
    search = Search(effort, timeout, threads, limits, progress)
    formula, counts, timed_out = _native.explain(
        Automaton(automaton, limits=limits)._handle, search
    )
    return Explained(None if formula is None else Formula(formula), counts, timed_out)

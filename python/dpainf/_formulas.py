"""LTL formulas, and the calls that find them."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from typing import Any, Literal, NamedTuple

from . import _native
from ._automata import Automaton, AutomatonLike
from ._known import Known, natives, with_knowledge
from ._options import LIMITS, Acceptance, Goal, Limits, Search, Step, Syntax, noise_rate
from ._oracles import Member, Teacher, begin, keeping_last_hypothesis
from ._reports import Violation
from ._samples import File, Sample, SampleLike, as_sample, or_no_words, warn_of_one_sign
from ._words import Word, WordLike


class Formula:
    """An LTL formula. It is made from text in Spot's syntax or from a `spot.formula`.

    With `ltlf` it is about whole runs: `X a` holds at the last step, and `X[!] a` does not.
    Formulas are equal if they are written alike.
    """

    def __init__(self, formula: object, *, ltlf: bool = False) -> None:
        is_native = isinstance(formula, _native.Formula)
        self._handle: _native.Formula = (
            formula
            if isinstance(formula, _native.Formula)
            else _native.Formula.parse(
                str(formula), None, ltlf or getattr(formula, "is_ltlf", False)
            )
        )
        self._text = self._handle.text() if is_native else str(formula)

    @classmethod
    def from_lbt(cls, text: str) -> Formula:
        """Reads the prefix notation that Storm and PRISM pass to a translator."""
        return cls(_native.Formula.from_lbt(text))

    def __str__(self) -> str:
        return self._text

    def __repr__(self) -> str:
        return f"Formula({self._text!r}{', ltlf=True' if self.is_ltlf else ''})"

    def __eq__(self, other: object) -> bool:
        return isinstance(other, Formula) and repr(self) == repr(other)

    def __hash__(self) -> int:
        return hash(self._text)

    def __getstate__(self) -> tuple[Any, ...]:
        return self._text, self._handle.names(), self.is_ltlf, self._handle.clock()

    def __setstate__(self, state: tuple[Any, ...]) -> None:
        """A pickle of version 1 has no clock, and has a third entry only for a formula in LTLf."""
        self._text, names, *rest = state
        is_ltlf, clock = (*rest, None, None)[:2]
        handle = _native.Formula.parse(self._text, names, bool(is_ltlf))
        self._handle = handle if clock is None else handle.clocked_by(clock)

    @property
    def is_ltlf(self) -> bool:
        return self._handle.is_ltlf()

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

    def misclassified(self, sample: SampleLike) -> Sample:
        """The words that get the other sign."""
        return Sample._of(self._handle.misclassified(as_sample(sample)._handle))

    def to_automaton(self, *, limits: Limits = LIMITS, timeout: float | None = None) -> Automaton:
        """A small and complete DPA for its language."""
        return Automaton(self._handle.to_automaton(limits, timeout))

    def rules(self) -> list[Formula]:
        """Formulas whose conjunction it is: each guarantee, under all assumptions."""
        return list(map(Formula, self._handle.rules()))

    def to_syntax(self, syntax: Syntax) -> str:
        """As another tool reads it. That is one line, or for "sva" one for each rule."""
        return self._handle.to_syntax(syntax)

    def to_rules(self, syntax: Syntax = "spot") -> str:
        """A rules file with the same meaning."""
        return "".join(f"{rule.to_syntax(syntax)}\n" for rule in self.rules())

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
    variable: str | None = None
    """The variable whose value it explains, if it was mined for one."""
    exceptions: tuple[Violation, ...] = ()
    """With `mine` and `noise`, each step at which a positive trace breaks it."""
    description: str | None = None
    """What it says in words, if it is a common pattern about events."""
    runs: int | None = None
    """For a rule about events, how many runs have put it to the test."""


class Coverage(NamedTuple):
    """How far the mined rules explain one variable."""

    name: str
    fixed: float
    """The share of the steps in which the rules fix its value. 1 means fully explained."""


def parts_of(found: list[_native.Part]) -> list[Part]:
    return [
        Part(
            formula=Formula(part["formula"]),
            role="assumption" if part["is_assumption"] else "guarantee",
            decides=part["decides"],
            tests=part["tests"],
            bits=part["bits"],
            variable=part["variable"],
            description=part["description"],
            runs=part["runs"],
            exceptions=tuple(Violation(**fields) for fields in part["exceptions"]),
        )
        for part in found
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
    rules: Sequence[tuple[Formula, str]] = ()
    """Each rule of the formula, with a few lines on what speaks for it."""
    variables: tuple[Coverage, ...] = ()
    """With `mine`, how far the parts explain each variable that is no input."""
    ignored: Sample | None = None
    """With `given`, the words that break it."""
    queries: int = 0
    rounds: int = 0
    batches: int = 0
    """How many batches the queries made."""

    def to_rules(self, syntax: Syntax = "spot") -> str:
        """A rules file with the evidence in comments, as by `dpainf learn --emit rules`."""

        def commented(text: str) -> str:
            mark = "//" if syntax == "sva" else "#"
            return "".join(f"{mark} {line}\n" for line in text.splitlines())

        rules = self.rules or [(rule, "") for rule in self.formula.rules()]
        entries = [f"{commented(comment)}{rule.to_syntax(syntax)}\n" for rule, comment in rules]
        for rank, rival in enumerate(self.rivals[1:], 2):
            entries.append(commented(f"rank {rank}: {rival.to_syntax(syntax)}"))
        return "".join(entries)


class Counting(NamedTuple):
    """Two words that differ by one copy of `repeated`. With more, the verdict keeps changing."""

    repeated: Word
    accepted: Word
    rejected: Word


@dataclass(frozen=True)
class Explained:
    formula: Formula | None
    """It is proved equivalent. `None` if none was found."""
    counts: bool
    """Whether the language was shown to count repeats, which no LTL formula can."""
    timed_out: bool
    counting: Counting | None = None
    """The words that show the language to count."""


def learn_formula(
    sample: SampleLike | None = None,
    *,
    member: Member | None = None,
    teacher: Teacher | None = None,
    given: Known = None,
    at_least: Known = None,
    at_most: Known = None,
    mine: bool = False,
    inputs: Sequence[str] = (),
    noise: bool | float = False,
    top: int = 0,
    acceptance: Acceptance = "parity",
    priorities: int | None = None,
    max_queries: int | None = None,
    max_rounds: int = 10_000,
    save_sample: File | None = None,
    last_hypothesis: File | None = None,
    effort: float = 1,
    timeout: float | None = None,
    threads: int | None = None,
    limits: Limits = LIMITS,
    progress: Callable[[Step], object] | None = None,
) -> LearnedFormula:
    """Learns a short LTL formula, as by `dpainf learn --emit ltl`. See `learn` for the options."""
    known = or_no_words(sample)
    goal = Goal(
        acceptance=acceptance,
        priorities=priorities,
        noise=noise_rate(noise),
        top=top,
        mine=mine,
        inputs=inputs,
    )
    goal = with_knowledge(goal, known.has_whole_runs, given, at_least, at_most)
    search = Search(effort, timeout, threads, limits, progress)
    known, oracles = begin(known, member, teacher, (max_queries, max_rounds), save_sample)
    queries = batches = rounds = 0
    if oracles is None:
        found = _native.learn_formula(known._handle, goal, search)
        if not goal.has_bounds:
            warn_of_one_sign(known, mine)
    else:
        with keeping_last_hypothesis(oracles, last_hypothesis, save_sample) as watched:
            found, _, queries, batches, rounds = _native.learn_formula_from(
                known._handle, watched, goal, search
            )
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
        rules=[(Formula(rule), comment) for rule, comment in found["rules"]],
        variables=tuple(map(Coverage._make, found["variables"])),
        ignored=Sample._of(found["ignored"]),
        queries=queries,
        batches=batches,
        rounds=rounds,
    )


def explain(
    automaton: AutomatonLike,
    *,
    given: Known = None,
    ltlf: bool = False,
    effort: float = 1,
    timeout: float | None = None,
    threads: int | None = None,
    limits: Limits = LIMITS,
    progress: Callable[[Step], object] | None = None,
) -> Explained:
    """Finds a short LTL formula with the automaton's language, as by `dpainf explain`."""
    search = Search(effort, timeout, threads, limits, progress)
    handle = Automaton(automaton, limits=limits)._handle
    formula, words, timed_out = _native.explain(handle, natives(given, ltlf), ltlf, search)
    return Explained(
        formula=None if formula is None else Formula(formula),
        counts=words is not None,
        timed_out=timed_out,
        counting=None if words is None else Counting(*map(Word, words)),
    )

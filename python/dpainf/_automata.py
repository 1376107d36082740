"""Automata, Spot's too, and the paper's families of them."""

from __future__ import annotations

import warnings
from collections.abc import Sequence
from pathlib import Path
from typing import Any, NamedTuple, Protocol, TypeAlias

from . import _native
from ._drawing import Drawable
from ._errors import InvalidError
from ._known import Known, natives
from ._options import LIMITS, Limits
from ._reports import Report, report_of
from ._samples import File, Sample
from ._words import Word, WordLike, text_of


class SpotAutomaton(Protocol):
    """A deterministic `spot.twa_graph`, with any acceptance condition."""

    def to_str(self, format: str) -> str: ...


class Edge(NamedTuple):
    source: int
    label: str | None
    """A formula in Spot's syntax, unless it would take thousands of cubes."""
    target: int
    priority: int


class Run(NamedTuple):
    edges: list[Edge]
    cycle_start: int | None
    """Where the repeating part of `edges` begins. `None` if it is stuck or the word finite."""


class _Hoa(Drawable):
    """What is written, compared and pickled as HOA."""

    _handle: _native.Automaton | _native.Forc | _native.Mappings

    def to_dot(self) -> str:
        return self._handle.dot()

    def __str__(self) -> str:
        return self._handle.text()

    def __eq__(self, other: object) -> bool:
        return type(self) is type(other) and str(self) == str(other)

    def __hash__(self) -> int:
        return hash(str(self))

    def __reduce__(self) -> tuple[Any, ...]:
        return type(self), (str(self),)


def _only(name: str, text: bytes, limits: Limits) -> _native.Automaton:
    found = _native.read_automata(name, text, limits)
    if len(found) != 1:
        raise InvalidError(f"{name}: expected one automaton, found {len(found)}")
    return found[0]


class Automaton(_Hoa):
    """A deterministic parity automaton, from a HOA text or from Spot. `str()` is HOA.

    A run accepts if the least priority that recurs is even. `==` compares the text, and
    `is_equivalent` the language. With `valuations`, one-hot labels do not count as plain letters.
    """

    _handle: _native.Automaton

    def __init__(
        self, automaton: AutomatonLike | _native.Automaton, *, limits: Limits = LIMITS
    ) -> None:
        if isinstance(automaton, Automaton):
            self._handle = automaton._handle
        elif isinstance(automaton, _native.Automaton):
            self._handle = automaton
        elif isinstance(automaton, str):
            self._handle = _only("<text>", automaton.encode(), limits)
        elif hasattr(automaton, "num_states"):
            self._handle = _only("<spot>", automaton.to_str("hoa").encode(), limits)
        else:
            raise TypeError(f"expected an automaton or its text, found {type(automaton).__name__}")

    @classmethod
    def parse(cls, text: str, *, limits: Limits = LIMITS) -> Automaton:
        return cls(text, limits=limits)

    @classmethod
    def read(cls, file: File, *, limits: Limits = LIMITS) -> Automaton:
        return cls(_only(str(file), Path(file).read_bytes(), limits))

    @classmethod
    def read_all(cls, file: File, *, limits: Limits = LIMITS) -> list[Automaton]:
        return list(map(cls, _native.read_automata(str(file), Path(file).read_bytes(), limits)))

    def to_spot(self) -> Any:
        """A `spot.twa_graph`."""
        import spot

        return spot.automaton(str(self))

    @property
    def states(self) -> int:
        """Their number. They count from 0."""
        return self._handle.sizes()[0]

    @property
    def start(self) -> int:
        return self._handle.sizes()[1]

    @property
    def priorities(self) -> int:
        """One more than the greatest priority."""
        return self._handle.sizes()[2]

    @property
    def name(self) -> str | None:
        return self._handle.name()

    @property
    def propositions(self) -> tuple[str, ...]:
        return tuple(self._handle.propositions())

    def edges(self, state: int | None = None) -> list[Edge]:
        """Those that leave `state`, or all."""
        states = list(range(self.states)) if state is None else [state]
        return [Edge(*edge) for edge in self._handle.edges(states)]

    def _word(self, word: WordLike) -> _native.Word:
        if isinstance(word, str) and "{" not in word and self._handle.is_plain():
            # Only a header can tell that `ab` is one letter.
            return Sample([text_of(word)], alphabet=self.propositions).positive[0]._handle
        return Word(word)._handle

    def accepts(self, word: WordLike) -> bool:
        """Propositions are matched by name, and those that the word does not name are false."""
        return self._handle.accepts(self._word(word))

    def run(self, word: WordLike) -> Run:
        edges, cycle_start = self._handle.run(self._word(word))
        return Run([Edge(*edge) for edge in edges], cycle_start)

    def misclassified(self, sample: Sample) -> Sample:
        """The words that get the other sign."""
        return self._misclassified(sample)

    def check(self, sample: Sample) -> Report:
        """Where the positive traces are rejected, as by `dpainf check --report`."""
        return report_of(self._handle.check(sample._handle))

    def is_consistent_with(self, sample: Sample) -> bool:
        return len(self._misclassified(sample)) == 0

    def _misclassified(self, sample: Sample) -> Sample:
        lacking = sample._handle.lacking(self.propositions)
        are_false = not (sample._handle.leaves_other_names_open() or self._handle.is_plain())
        if lacking and len(sample) and are_false:
            warnings.warn(
                f"the sample lacks the automaton's {lacking}, taken as false", stacklevel=3
            )
        return Sample._of(self._handle.misclassified(sample._handle))

    def is_equivalent(self, other: AutomatonLike, *, limits: Limits = LIMITS) -> bool:
        return self._handle.is_equivalent(Automaton(other)._handle, limits)

    def counterexample(self, other: AutomatonLike, *, limits: Limits = LIMITS) -> Word | None:
        """A short word that just one of the two accepts. It is over plain letters if it can be."""
        word = self._handle.counterexample(Automaton(other)._handle, limits)
        return None if word is None else Word(word)

    def restricted_to(self, given: Known, *, limits: Limits = LIMITS) -> Automaton:
        """A DPA for those of its words that satisfy `given`.

        Two automata agree under an assumption if their restrictions to it are equivalent.
        """
        return Automaton(self._handle.restricted_to(natives(given), limits))

    def normalized(self) -> Automaton:
        """The same states, with the least priorities and with parallel edges merged."""
        return Automaton(self._handle.normalized())

    def minimized(self, *, limits: Limits = LIMITS) -> Automaton:
        """The least automaton that outputs the same priorities."""
        return Automaton(self._handle.minimized(limits))

    def completed(self) -> Automaton:
        """With a rejecting sink for the missing edges, if there are any."""
        return Automaton(self._handle.completed())

    def for_whole_runs(self) -> Automaton:
        """The smallest automaton for the same whole runs, as `autfilt --to-finite` expects it."""
        return Automaton(self._handle.for_whole_runs())

    def trimmed(self) -> Automaton:
        """Without the states that accept no word."""
        return Automaton(self._handle.trimmed())

    def state_based(self, *, limits: Limits = LIMITS) -> Automaton:
        """With the priorities on the states, as Storm and PRISM need them."""
        return Automaton(self._handle.state_based(limits))

    @property
    def is_state_based(self) -> bool:
        return self._handle.is_state_based()

    def __reduce__(self) -> tuple[Any, ...]:
        return (_state_based if self.is_state_based else type(self)), (str(self),)

    def to_game(
        self,
        *,
        ins: Sequence[str] | None = None,
        outs: Sequence[str] | None = None,
        ltlf: bool = False,
    ) -> Automaton:
        """With the header `controllable-AP:`, as by `dpainf translate --ins` or `--outs`."""
        return Automaton(self._handle.to_game(ins, outs, ltlf))

    def with_edges_split(self, *, limits: Limits = LIMITS) -> Automaton:
        """With one edge for each cube."""
        return Automaton(self._handle.with_edges_split(limits))

    def precise(
        self,
        *,
        leading: AutomatonLike | None = None,
        valuations: bool = False,
        limits: Limits = LIMITS,
    ) -> Automaton:
        """The precise DPA, over the residual languages or else the states of `leading`."""
        return Automaton(_native.precise(self._handle, (_given(leading), valuations, limits)))

    def forc(
        self,
        *,
        leading: AutomatonLike | None = None,
        valuations: bool = False,
        limits: Limits = LIMITS,
    ) -> Forc:
        """The canonical FORC."""
        return Forc(_native.Forc.of(self._handle, (_given(leading), valuations, limits)))

    def mappings(
        self,
        *,
        leading: AutomatonLike | None = None,
        valuations: bool = False,
        limits: Limits = LIMITS,
    ) -> Mappings:
        """The precise family of weak priority mappings."""
        return Mappings(_native.Mappings.of(self._handle, (_given(leading), valuations, limits)))

    def characteristic_sample(self, *, valuations: bool = False, limits: Limits = LIMITS) -> Sample:
        """A sample from which `learn` finds exactly this language."""
        return Sample._of(self._handle.characteristic_sample(valuations, limits))

    def random_sample(
        self,
        count: int,
        *,
        seed: int = 0,
        max_spoke: int | None = None,
        max_loop: int | None = None,
        ltlf: bool = False,
        valuations: bool = False,
        limits: Limits = LIMITS,
    ) -> Sample:
        """Distinct words, half of each sign as far as the language allows.

        With `ltlf` they are whole runs, of at most `max_spoke` steps.
        """
        if ltlf:
            return Sample._of(self._handle.random_runs(count, max_spoke, seed))
        how = (seed, max_spoke, max_loop)
        return Sample._of(self._handle.random_sample(count, how, valuations, limits))

    def _rows(self) -> list[str]:
        return [f"{p} --[{label or '…'}]--> {q}  priority {i}" for p, label, q, i in self.edges()]

    def __repr__(self) -> str:
        return (
            f"<Automaton: {self.states} states, start {self.start}, {self.priorities} priorities>"
        )


AutomatonLike: TypeAlias = str | Automaton | SpotAutomaton


def _state_based(text: str) -> Automaton:
    return Automaton(text).state_based()


def _given(leading: AutomatonLike | None) -> _native.Automaton | None:
    return None if leading is None else Automaton(leading)._handle


def _congruence_rows(title: str, congruence: Automaton) -> list[str]:
    return [f"{title}:", *(f"  {row.rpartition('  priority')[0]}" for row in congruence._rows())]


class Forc(_Hoa):
    """A family of right congruences, from its HOA stream. Their priorities mean nothing."""

    _handle: _native.Forc

    def __init__(self, text: str | _native.Forc) -> None:
        self._handle = _native.Forc.parse(text) if isinstance(text, str) else text

    @property
    def leading(self) -> Automaton:
        return Automaton(self._handle.leading())

    @property
    def progress(self) -> list[tuple[Automaton, list[bool | None]]]:
        """For each leading class its progress congruence, and the signs of those classes."""
        return [(Automaton(part), signs) for part, signs in self._handle.progress()]

    def coloured(self, *, valuations: bool = False, limits: Limits = LIMITS) -> Mappings:
        return Mappings(self._handle.coloured(valuations, limits))

    def to_dpa(self, *, valuations: bool = False, limits: Limits = LIMITS) -> Automaton:
        """The join of the colouring."""
        return Automaton(self._handle.to_dpa(valuations, limits))

    def _rows(self) -> list[str]:
        rows = _congruence_rows("leading", self.leading)
        for number, (part, signs) in enumerate(self.progress):
            signed = (
                f" {q}{'+' if sign else '-'}" for q, sign in enumerate(signs) if sign is not None
            )
            rows += _congruence_rows(f"progress {number}, signs{''.join(signed)}", part)
        return rows

    def __repr__(self) -> str:
        return f"<Forc: {self.leading.states} leading classes>"


class Mappings(_Hoa):
    """A family of weak priority mappings, from its HOA stream."""

    _handle: _native.Mappings

    def __init__(self, text: str | _native.Mappings) -> None:
        self._handle = _native.Mappings.parse(text) if isinstance(text, str) else text

    @property
    def leading(self) -> Automaton:
        return Automaton(self._handle.leading())

    @property
    def machines(self) -> list[Automaton]:
        """A Mealy machine for each leading class."""
        return list(map(Automaton, self._handle.machines()))

    def join(self, *, valuations: bool = False, limits: Limits = LIMITS) -> Automaton:
        return Automaton(self._handle.join(valuations, limits))

    def _rows(self) -> list[str]:
        rows = _congruence_rows("leading", self.leading)
        for number, machine in enumerate(self.machines):
            rows += [f"machine {number}:", *(f"  {row}" for row in machine._rows())]
        return rows

    def __repr__(self) -> str:
        return f"<Mappings: {self.leading.states} leading classes>"

"""Words, and Spot's."""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from typing import Any, Protocol, TypeAlias

from . import _native
from ._errors import InvalidError

Letter: TypeAlias = str | frozenset[str]


class SpotWord(Protocol):
    """A `spot.twa_word`."""

    def as_automaton(self) -> Any: ...


def quoted(name: str) -> str:
    return '"' + name.replace("\\", "\\\\").replace('"', '\\"') + '"'


def _numbered(
    given: list[list[str | Iterable[str]]], names: Sequence[str] | None
) -> tuple[list[str], bool, list[list[list[int]]]]:
    """The names, whether they are plain letters, and each letter as the places of its names."""
    kinds = {isinstance(letter, str) for part in given for letter in part}
    if len(kinds) > 1:
        raise InvalidError("the word mixes plain letters and valuations")
    parts = [[[a] if isinstance(a, str) else list(a) for a in part] for part in given]
    used = {name for part in parts for letter in part for name in letter}
    names = sorted(used) if names is None else list(names)
    if unknown := used.difference(names):
        raise InvalidError(f"{min(unknown)!r} is not among the names")
    place = {name: number for number, name in enumerate(names)}
    return names, kinds == {True}, [[[place[name] for name in a] for a in part] for part in parts]


class Word:
    """A spoke, and then a cycle for ever. A finite trace such as `Word("a; b; ...")` has none.

    `Word("a(ba)^w")` has plain letters, and `Word("req; cycle{ack}")` valuations, in which the
    propositions that a letter leaves open are false. Words are equal if their letters are.
    """

    def __init__(self, word: WordLike | _native.Word) -> None:
        if isinstance(word, Word):
            word = word._handle
        self._handle: _native.Word = (
            word if isinstance(word, _native.Word) else _native.Word.parse(text_of(word))
        )

    @classmethod
    def of(
        cls,
        spoke: Iterable[str | Iterable[str]],
        cycle: Iterable[str | Iterable[str]],
        names: Sequence[str] | None = None,
    ) -> Word:
        """From plain letters, which are strings, or from sets of true propositions."""
        names, is_plain, (first, second) = _numbered([list(spoke), list(cycle)], names)
        return cls(_native.Word.build(names, is_plain, first, second))

    @classmethod
    def finite(
        cls, steps: Iterable[str | Iterable[str]], names: Sequence[str] | None = None
    ) -> Word:
        """A finite trace, with letters as for `of`. It is accepted if some continuation is."""
        names, is_plain, (numbers,) = _numbered([list(steps)], names)
        return cls(_native.Word.finite(names, is_plain, numbers))

    @property
    def is_finite(self) -> bool:
        return not self.cycle

    @property
    def names(self) -> tuple[str, ...]:
        """The plain letters, or the propositions."""
        return tuple(self._handle.names())

    @property
    def is_plain(self) -> bool:
        return self._handle.is_plain()

    @property
    def spoke(self) -> tuple[Letter, ...]:
        """The letters before the cycle: strings, or the sets of true propositions."""
        return self._letters(0)

    @property
    def cycle(self) -> tuple[Letter, ...]:
        """The letters of the shortest cycle."""
        return self._letters(1)

    def _letters(self, part: int) -> tuple[Letter, ...]:
        letters = self._handle.parts()[part]
        return tuple(a[0] for a in letters) if self.is_plain else tuple(map(frozenset, letters))

    def to_spot(self) -> Any:
        """A `spot.twa_word`, in which a plain letter is the one true proposition."""
        import spot

        if self.is_finite:
            raise InvalidError("Spot has no finite words")
        return spot.parse_word(str(Word.of(*self._handle.parts(), self.names)))

    def __str__(self) -> str:
        return self._handle.text()

    def __repr__(self) -> str:
        return f"Word({str(self)!r})"

    def __eq__(self, other: object) -> bool:
        return isinstance(other, Word) and (self.spoke, self.cycle) == (other.spoke, other.cycle)

    def __hash__(self) -> int:
        return hash((self.spoke, self.cycle))

    def __reduce__(self) -> tuple[Any, ...]:
        if self.is_finite:
            return Word.finite, (self.spoke, self.names)
        return Word.of, (self.spoke, self.cycle, self.names)


WordLike: TypeAlias = str | Word | SpotWord


def is_word(value: object) -> bool:
    return isinstance(value, str | Word) or hasattr(value, "as_automaton")


def text_of(word: WordLike) -> str:
    if not is_word(word):
        raise TypeError(f"expected a word or its text, found {type(word).__name__}")
    return str(word)

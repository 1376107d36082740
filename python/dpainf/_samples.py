"""Samples."""

from __future__ import annotations

import os
import warnings
from collections.abc import Iterable, Iterator, Sequence
from pathlib import Path
from typing import Any, TypeAlias

from . import _native
from ._errors import Error, InvalidError
from ._options import LIMITS, DecimalMark, Format, Limits, OpenLetters, ReadOptions
from ._words import Word, WordLike, is_word, quoted, text_of

File: TypeAlias = str | os.PathLike[str]
Log: TypeAlias = Iterable[Iterable[str]]
Input: TypeAlias = tuple[str, bytes | Path, bool | None]


def header(is_plain: bool, names: Iterable[str]) -> Input:
    text = " ".join(["alphabet:" if is_plain else "AP:", *map(quoted, names)])
    return "<header>", text.encode(), None


def read(
    inputs: list[Input], options: ReadOptions | None = None, is_answer: bool = False
) -> Sample:
    return Sample._of(_native.read_sample(inputs, options or ReadOptions(), is_answer))


def _content(path: Path) -> bytes | Path:
    """A large file stays on its disk, since a waveform is read as a stream."""
    return path if path.is_file() and path.stat().st_size > 1 << 26 else path.read_bytes()


def with_signs(
    files: Iterable[File], positive: File | Iterable[File], negative: File | Iterable[File]
) -> list[tuple[Path, bool | None]]:
    """Each file with the sign for all its words, or with `None` if they have their own."""
    return [
        (Path(path), sign)
        for paths, sign in [(files, None), (positive, True), (negative, False)]
        for path in ([paths] if isinstance(paths, str | os.PathLike) else paths)
    ]


def _from_snapshot(text: str) -> Sample:
    return Sample._of(_native.Sample.from_snapshot(text))


# Stored pickles of version 1 name the next two functions.
def _parse_open(text: str) -> Sample:
    return Sample.parse(text, open_letters="all")


def _parse_runs(text: str) -> Sample:
    return Sample.parse(text, ltlf=True)


def _lines(words: list[WordLike], sign: str) -> bytes:
    texts = [text_of(word) for word in words]
    if any("\n" in text or "\r" in text for text in texts):
        raise InvalidError("a word has a line break; `Sample.parse` reads whole samples")
    return "".join(f"{sign} {text}\n" for text in texts).encode()


def _signed(good: list[WordLike], bad: list[WordLike]) -> list[Input]:
    return [("<positive>", _lines(good, "+"), None), ("<negative>", _lines(bad, "-"), None)]


def _over(word: WordLike, names: Sequence[str]) -> WordLike:
    """A `Word` with all these propositions. Any other kind of word stays as it is."""
    if not isinstance(word, Word) or word.is_plain:
        return word
    if word.is_finite:
        return Word.finite(word.spoke, names)
    return Word.of(word.spoke, word.cycle, names)


class Sample:
    """Positive and negative words. It iterates over `(is_positive, word)`, in a canonical order.

    `alphabet` declares plain letters, and `ap` propositions. A word may have both signs, but then
    the sample can be learned from only with `noise`. A word that ends in `...` is a finite trace.
    A sign holds for every way to fill in letters such as `a | b`, or with `open_letters="least"`
    only for the least. Samples are equal if their words are.
    """

    _handle: _native.Sample

    def __init__(
        self,
        positive: Iterable[WordLike] = (),
        negative: Iterable[WordLike] = (),
        *,
        alphabet: Iterable[str] | None = None,
        ap: Iterable[str] | None = None,
        open_letters: OpenLetters = "all",
    ) -> None:
        if is_word(positive) or is_word(negative):
            raise TypeError("expected lists of words; `Sample.parse` reads a text")
        good, bad = list(positive), list(negative)
        declared = [(True, alphabet), (False, ap)]
        inputs = [header(is_plain, names) for is_plain, names in declared if names is not None]
        ours = [word for word in good + bad if isinstance(word, Word)]
        if not inputs and len(ours) == len(good + bad):
            kinds = dict.fromkeys((word.is_plain, word.names) for word in ours) or [(False, ())]
            inputs = [header(*kind) for kind in kinds]
        options = ReadOptions("native", open_letters=open_letters)
        self._handle = read(inputs + _signed(good, bad), options)._handle
        # A `Word` is a single word, so it must not leave the names of the others open.
        if not self.is_plain and any(len(word.names) < len(self.names) for word in ours):
            good, bad = ([_over(word, self.names) for word in words] for words in (good, bad))
            self._handle = read(inputs + _signed(good, bad), options)._handle

    @classmethod
    def _of(cls, handle: _native.Sample) -> Sample:
        sample = cls.__new__(cls)
        sample._handle = handle
        return sample

    @classmethod
    def from_log(cls, positive: Log = (), negative: Log = ()) -> Sample:
        """Whole runs, each a list of the names of its events."""
        runs = [(sign, run) for sign, log in [(True, positive), (False, negative)] for run in log]
        if any(isinstance(run, str) for _, run in runs):
            raise TypeError("a run is a list of events; `Sample(...)` takes words as texts")
        return cls._of(_native.Sample.from_log([(sign, list(run)) for sign, run in runs]))

    @classmethod
    def parse(
        cls,
        text: str | None = None,
        *,
        positive: str | None = None,
        negative: str | None = None,
        format: Format | None = None,
        variables: Sequence[str] = (),
        propositions: Sequence[str] | None = None,
        scope: str | None = None,
        clock: str | None = None,
        case: str | None = None,
        time: str | None = None,
        activity: str | None = None,
        where: Sequence[str] = (),
        signed: Sequence[str] = (),
        absent: Sequence[str] = (),
        run_per_line: bool = False,
        unit_rows: int | None = None,
        decimal_mark: DecimalMark | None = None,
        finite: bool = False,
        ltlf: bool = False,
        open_letters: OpenLetters = "all",
        limits: Limits = LIMITS,
    ) -> Sample:
        """Reads a sample in any format, and texts of unsigned words, logs, tables or waveforms.

        With `finite`, a trace without a loop is a finite trace. With `ltlf`, it is a whole run.
        With `propositions=rules.propositions`, only what these rules need is read. The other
        keywords are the flags of `dpainf check`.
        """
        given = [
            ("<text>", text, None),
            ("<positive>", positive, True),
            ("<negative>", negative, False),
        ]
        inputs: list[Input] = [
            (name, part.encode(), sign) for name, part, sign in given if part is not None
        ]
        return read(inputs, ReadOptions.among(locals()))

    @classmethod
    def read(
        cls,
        *files: File,
        positive: File | Iterable[File] = (),
        negative: File | Iterable[File] = (),
        format: Format | None = None,
        encoding: str | None = None,
        variables: Sequence[str] = (),
        propositions: Sequence[str] | None = None,
        scope: str | None = None,
        clock: str | None = None,
        case: str | None = None,
        time: str | None = None,
        activity: str | None = None,
        where: Sequence[str] = (),
        signed: Sequence[str] = (),
        absent: Sequence[str] = (),
        run_per_line: bool = False,
        unit_rows: int | None = None,
        decimal_mark: DecimalMark | None = None,
        finite: bool = False,
        ltlf: bool = False,
        open_letters: OpenLetters = "all",
        limits: Limits = LIMITS,
    ) -> Sample:
        """As `parse`, from files that together are one sample."""
        signs = with_signs(files, positive, negative)
        inputs = [(str(path), _content(path), sign) for path, sign in signs]
        return read(inputs, ReadOptions.among(locals()))

    def with_absent(self, *names: str) -> Sample:
        """The same sample, for rules that mean these names as they stand, as by `--absent`."""
        return self._of(self._handle.with_absent(names))

    @property
    def names(self) -> tuple[str, ...]:
        """The plain letters, or the propositions."""
        return tuple(self._handle.names())

    @property
    def is_plain(self) -> bool:
        return self._handle.is_plain()

    @property
    def has_open_letters(self) -> bool:
        """If so, iterating gives the least instance of each line."""
        return self._handle.has_open_letters()

    @property
    def has_whole_runs(self) -> bool:
        """If so, its words have the proposition `alive`, and formulas about it are in LTLf."""
        return self._handle.has_whole_runs()

    @property
    def positive(self) -> list[Word]:
        return [word for is_positive, word in self if is_positive]

    @property
    def negative(self) -> list[Word]:
        return [word for is_positive, word in self if not is_positive]

    @property
    def origins(self) -> list[tuple[str, int] | None]:
        """The file and the line of each word, if it was read."""
        return self._handle.origins()

    def to_text(self, format: Format = "native") -> str:
        return self._handle.text(format)

    def __iter__(self) -> Iterator[tuple[bool, Word]]:
        return ((is_positive, Word(word)) for is_positive, word in self._handle.words())

    def __len__(self) -> int:
        return self._handle.size()

    def __add__(self, other: Sample) -> Sample:
        if not isinstance(other, Sample):
            return NotImplemented
        return Sample._of(self._handle.union(other._handle))

    def __str__(self) -> str:
        return self.to_text()

    def __repr__(self) -> str:
        return f"<Sample of {len(self)} words over {', '.join(self.names) or 'no names'}>"

    def _key(self) -> tuple[str, bool]:
        """Runs with too many values have no words, and are compared by all that they hold."""
        try:
            return str(self), self.has_whole_runs
        except Error:
            return self._handle.snapshot(), self.has_whole_runs

    def __eq__(self, other: object) -> bool:
        return isinstance(other, Sample) and self._key() == other._key()

    def __hash__(self) -> int:
        return hash(self._key())

    def __reduce__(self) -> tuple[Any, ...]:
        return _from_snapshot, (self._handle.snapshot(),)


SampleLike: TypeAlias = Sample | str | Sequence[Sequence[str]]


def as_sample(sample: SampleLike) -> Sample:
    """A list of lists of strings is a log of good runs."""
    if isinstance(sample, list | tuple):
        return Sample.from_log(sample)
    if not isinstance(sample, Sample | str):
        raise TypeError(f"expected a Sample or its text, found {type(sample).__name__}")
    return Sample.parse(sample) if isinstance(sample, str) else sample


def or_no_words(sample: SampleLike | None) -> Sample:
    return read([], is_answer=True) if sample is None else as_sample(sample)


def warn_of_one_sign(sample: Sample, mine: bool) -> None:
    positive = sample._handle.positive_words()
    if positive == 0:
        warnings.warn("the sample has no positive word", stacklevel=3)
    if positive == len(sample) and not mine:
        warnings.warn("the sample has no negative word; `mine=True` needs none", stacklevel=3)

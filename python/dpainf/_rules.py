"""Lists of rules, against which traces are checked."""

from __future__ import annotations

from collections.abc import Iterable, Iterator
from pathlib import Path
from typing import Any

from . import _native
from ._formulas import Formula
from ._options import ReadOptions, Syntax
from ._reports import Report, report_of
from ._samples import File, SampleLike, as_sample, with_signs


class Rules:
    """LTL formulas that are all to hold, from a list of them or from the text of a rules file.

    Each is checked on its own, so their conjunction may be too large for an automaton. With `ltlf`,
    or when they check a sample of whole runs, they are read as LTLf.
    """

    def __init__(self, rules: str | Formula | Iterable[object], *, ltlf: bool = False) -> None:
        lines = [rules] if isinstance(rules, str | Formula) else list(rules)
        self._is_ltlf = ltlf or any(isinstance(line, Formula) and line.is_ltlf for line in lines)
        handle = _native.Rules.parse("\n".join(map(str, lines)))
        self._handle = handle.in_ltlf() if self._is_ltlf else handle

    @classmethod
    def read(cls, file: File, *, ltlf: bool = False) -> Rules:
        rules = cls.__new__(cls)
        handle = _native.Rules.read(Path(file))
        rules._is_ltlf = ltlf
        rules._handle = handle.in_ltlf() if ltlf else handle
        return rules

    def check(self, sample: SampleLike) -> Report:
        """Which traces break which rules, as by `dpainf check`."""
        words = as_sample(sample)
        handle = self._handle.in_ltlf() if words.has_whole_runs else self._handle
        return report_of(handle.check(words._handle))

    def monitor(
        self,
        *files: File,
        positive: File | Iterable[File] = (),
        negative: File | Iterable[File] = (),
        fail_fast: bool = False,
        **options: Any,
    ) -> Report:
        """Checks files while they are read, so a table or a waveform may have any length.

        The `options` are the keywords of `Sample.read`. With `fail_fast`, it stops at the first
        violation, and the report has only that.
        """
        reading = ReadOptions(**{"ltlf": self._is_ltlf, **options})
        signed = with_signs(files, positive, negative)
        return report_of(self._handle.monitor(signed, reading, fail_fast))

    @property
    def propositions(self) -> tuple[str, ...]:
        """The names and comparisons in all rules."""
        return tuple(self._handle.propositions())

    def conjunction(self) -> Formula:
        return Formula(self._handle.conjunction())

    def to_syntax(self, syntax: Syntax) -> str:
        """One rule on each line, as another tool reads it."""
        return self._handle.to_syntax(syntax)

    def __iter__(self) -> Iterator[Formula]:
        return (Formula(text, ltlf=self._is_ltlf) for text in self._handle.texts())

    def __len__(self) -> int:
        return len(self._handle.texts())

    def __str__(self) -> str:
        clock = self._handle.clock()
        comments = [] if clock is None else [f"# clock: {clock}"]
        return "".join(f"{line}\n" for line in comments + self._handle.texts())

    def __repr__(self) -> str:
        return f"<Rules: {len(self)}>"

    def __eq__(self, other: object) -> bool:
        return isinstance(other, Rules) and self.__reduce__() == other.__reduce__()

    def __hash__(self) -> int:
        return hash(str(self))

    def __reduce__(self) -> tuple[Any, ...]:
        return _rules_in_ltlf if self._is_ltlf else Rules, (str(self),)


def _rules_in_ltlf(text: str) -> Rules:
    return Rules(text, ltlf=True)

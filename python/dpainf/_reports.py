"""What a check of a sample has found."""

from __future__ import annotations

from dataclasses import dataclass, field

from . import _native
from ._samples import Sample


@dataclass(frozen=True)
class Violation:
    """A positive trace breaks a rule. `str()` is the line that `dpainf check` prints."""

    rule: str
    word: int
    """The place of the trace in the sample."""
    step: int
    """The first step at which the trace shows the violation, counted from 0."""
    file: str | None
    line: int | None
    count: int
    """At how many steps the rule is broken."""
    message: str = field(repr=False)
    excerpt: str | None = field(repr=False)
    """A table of the steps around it, if it is the first violation of its rule."""

    def __str__(self) -> str:
        return self.message


@dataclass(frozen=True)
class Report:
    violations: list[Violation]
    """One for each positive trace and each rule that it breaks, in the order of the input."""
    misclassified: Sample
    """The positive words that break a rule, and the negative ones that break none."""

    @property
    def is_consistent(self) -> bool:
        return len(self.misclassified) == 0

    def __str__(self) -> str:
        return "".join(f"{found}\n{found.excerpt or ''}" for found in self.violations)


def report_of(found: _native._Report) -> Report:
    violations, misclassified = found
    return Report([Violation(**fields) for fields in violations], Sample._of(misclassified))

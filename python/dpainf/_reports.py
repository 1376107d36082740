"""What a check of a sample has found."""

from __future__ import annotations

from dataclasses import dataclass, field
from typing import NamedTuple

from . import _native
from ._options import Outcome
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


class Place(NamedTuple):
    """One step of one trace."""

    step: int
    file: str | None
    line: int | None


@dataclass(frozen=True)
class RuleReport:
    """The outcome of one rule on all positive traces."""

    rule: str
    outcome: Outcome
    """`"holds"`, `"untested"`, `"pending"` or `"broken"`."""
    tested: int
    """At how many steps its premise held."""
    broken: int
    """At how many steps it is broken."""
    unknown: int
    """In how many steps one of its propositions is unknown."""
    pending_since: Place | None
    first_unknown: Place | None
    remark: str | None = field(repr=False)
    """The line that `dpainf check` prints if it is pending or untested."""


@dataclass(frozen=True)
class Report:
    violations: list[Violation]
    """One for each positive trace and each rule that it breaks, in the order of the input."""
    misclassified: Sample
    """The positive words that break a rule, and the negative ones that break none."""
    rules: list[RuleReport] = field(default_factory=list)
    """The outcome of each rule, in their order."""
    empty_runs: int = 0
    """How many positive whole runs have no step. Rules leave them out."""

    @property
    def is_consistent(self) -> bool:
        return len(self.misclassified) == 0

    def passes(self, *, strict: bool = False) -> bool:
        """Whether `dpainf check` exits with 0. With `strict`, every rule must hold."""
        all_hold = all(rule.outcome == "holds" for rule in self.rules)
        return self.is_consistent and (all_hold or not strict)

    def __str__(self) -> str:
        return "".join(f"{found}\n{found.excerpt or ''}" for found in self.violations)

    def __setstate__(self, state: dict[str, object]) -> None:
        """A stored report may lack the outcomes."""
        self.__dict__.update({"rules": [], **state})


def _rule_report(found: _native.RuleReport) -> RuleReport:
    pending_since, first_unknown = (
        None if place is None else Place(*place)
        for place in (found["pending_since"], found["first_unknown"])
    )
    figures = (found["tested"], found["broken"], found["unknown"])
    return RuleReport(
        found["rule"], found["outcome"], *figures, pending_since, first_unknown, found["remark"]
    )


def report_of(found: _native._Report) -> Report:
    violations, misclassified, rules, empty_runs = found
    return Report(
        [Violation(**fields) for fields in violations],
        Sample._of(misclassified),
        [_rule_report(fields) for fields in rules],
        empty_runs,
    )

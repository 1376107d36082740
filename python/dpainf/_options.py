"""The options that the native half reads by their names."""

from __future__ import annotations

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, fields
from typing import Any, Literal, NamedTuple

Algorithm = Literal["auto", "dpainf", "sprout"]
Acceptance = Literal["parity", "buchi", "cobuchi", "weak", "safety", "guarantee"]
Format = Literal["native", "trace", "smpl", "csv", "json"]
OpenLetters = Literal["least", "all"]
DecimalMark = Literal["point", "comma"]
Outcome = Literal["holds", "untested", "pending", "broken"]
Syntax = Literal["spot", "owl", "spin", "nusmv", "sva"]


@dataclass(frozen=True)
class Limits:
    """Bounds on the constructions that can be exponential."""

    max_states: int = 2_000_000
    max_letters: int = 100_000


LIMITS = Limits()


@dataclass(frozen=True)
class ReadOptions:
    format: Format | None = None
    encoding: str | None = None
    variables: Sequence[str] = ()
    finite: bool = False
    open_letters: OpenLetters = "all"
    limits: Limits = LIMITS
    scope: str | None = None
    clock: str | None = None
    ltlf: bool = False
    case: str | None = None
    time: str | None = None
    activity: str | None = None
    where: Sequence[str] = ()
    signed: Sequence[str] = ()
    absent: Sequence[str] = ()
    run_per_line: bool = False
    unit_rows: int | None = None
    decimal_mark: DecimalMark | None = None
    propositions: Sequence[str] | None = None

    def __post_init__(self) -> None:
        for name in ("where", "signed", "absent"):
            if isinstance(getattr(self, name), str):
                object.__setattr__(self, name, [getattr(self, name)])

    @classmethod
    def among(cls, arguments: Mapping[str, Any]) -> ReadOptions:
        """The options among the `arguments` of a call."""
        names = (field.name for field in fields(cls))
        return cls(**{name: arguments[name] for name in names if name in arguments})


class Step(NamedTuple):
    """A progress report. Names and remarks may change between versions."""

    name: str
    states: int
    remark: str
    seconds: float


@dataclass(frozen=True)
class Search:
    effort: float
    timeout: float | None
    threads: int | None
    limits: Limits
    progress: Callable[[Step], object] | None

    @property
    def report(self) -> Callable[[str, int, str, float], object] | None:
        progress = self.progress
        return None if progress is None else lambda *fields: progress(Step(*fields))


@dataclass(frozen=True)
class Goal:
    algorithm: Algorithm = "auto"
    acceptance: Acceptance = "parity"
    priorities: int | None = None
    minimal: bool = False
    noise: float | None = None
    top: int = 0
    mine: bool = False
    inputs: Sequence[str] = ()
    given: Sequence[object] = ()
    at_least: Sequence[object] = ()
    at_most: Sequence[object] = ()
    leading: object = None

    @property
    def has_bounds(self) -> bool:
        return bool(self.at_least or self.at_most)


@dataclass(frozen=True)
class Oracles:
    member: Callable[..., object] | None
    teacher: Callable[..., object] | None
    max_queries: int | None
    max_rounds: int
    on_hypothesis: Callable[..., object] | None = None


def noise_rate(noise: bool | float) -> float | None:
    """`True` leaves the share of wrong signs to the description length."""
    return None if noise is False or noise is None else float(noise)

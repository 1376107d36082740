"""Learning and reducing."""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import dataclass
from typing import NamedTuple

from . import _native
from ._automata import Automaton, AutomatonLike
from ._errors import InvalidError
from ._formulas import Part, parts_of
from ._options import LIMITS, Acceptance, Algorithm, Goal, Limits, Search, Step, noise_rate
from ._oracles import Member, Teacher, native_member, native_teacher
from ._samples import File, Sample, as_sample, warn_of_one_sign
from ._saving import SavedSample
from ._words import Word


class Rival(NamedTuple):
    automaton: Automaton
    bits: float
    """The length of its description."""


@dataclass(frozen=True)
class Learned:
    """An answer, and how it came about."""

    automaton: Automaton
    sample: Sample
    """The words that were given, and all answers of the oracles."""
    outliers: Sample
    """With `noise`, the words that the automaton gets wrong."""
    suspects: Sample
    """Without it, the few words that keep a much simpler automaton from fitting."""
    rivals: list[Rival]
    """With `top`, answers with different languages. The first is `automaton`."""
    exceptions: int
    """How many words were added to the simplest automaton found."""
    memorizes: bool
    """Whether the answer is unlikely to generalize."""
    lower_bound: int | None
    """With `minimal`, the states proved necessary."""
    timed_out: bool
    learner: str
    queries: int
    rounds: int
    parts: tuple[Part, ...] = ()
    """With `mine`, the properties that the automaton is made of, the strongest first."""


@dataclass(frozen=True)
class Reduced:
    automaton: Automaton
    lower_bound: int
    """No DPA for the language has fewer states."""
    timed_out: bool


def _with_earlier_words(sample: Sample, saved: SavedSample, is_passive: bool) -> Sample:
    earlier = saved.earlier()
    # Without oracles the answer depends on the sample alone.
    if is_passive and not set(earlier) <= set(sample):
        raise InvalidError(f"{saved.name} holds words that the sample lacks")
    return sample + earlier if len(earlier) and not is_passive else sample


def learn(
    sample: Sample | str,
    *,
    member: Member | None = None,
    teacher: Teacher | None = None,
    mine: bool = False,
    noise: bool | float = False,
    top: int = 0,
    acceptance: Acceptance = "parity",
    priorities: int | None = None,
    minimal: bool = False,
    algorithm: Algorithm = "auto",
    max_queries: int | None = None,
    max_rounds: int = 10_000,
    save_sample: File | None = None,
    effort: float = 1,
    timeout: float | None = None,
    threads: int | None = None,
    limits: Limits = LIMITS,
    progress: Callable[[Step], object] | None = None,
) -> Learned:
    """Learns a DPA. The options are those of `dpainf learn`.

    `member` says whether a word is in the language. `teacher` gets a hypothesis, and returns `None`
    if that is right. Else it returns a word or several that the hypothesis gets wrong, the text of
    a model checker's lasso, or a sample. All callbacks run on the calling thread.

    The file `save_sample` gets each answer at once. A run with oracles resumes from its words.
    """
    known, queries, rounds = as_sample(sample), 0, 0
    goal = Goal(algorithm, acceptance, priorities, minimal, noise_rate(noise), top, mine)
    search = Search(effort, timeout, threads, limits, progress)
    is_passive = member is None and teacher is None
    saved = None if save_sample is None else SavedSample(save_sample)
    if saved is not None:
        known = _with_earlier_words(known, saved, is_passive)
        saved.replace(known)
    if is_passive:
        found = _native.learn(known._handle, goal, search)
        warn_of_one_sign(known, mine)
    else:
        found, collected, queries, rounds = _native.learn_from(
            known._handle,
            None if member is None else native_member(member, saved),
            None if teacher is None else native_teacher(teacher, known, saved),
            (max_queries, max_rounds),
            goal,
            search,
        )
        known = Sample._of(collected)
        if saved is not None:
            saved.replace(known)
    return Learned(
        automaton=Automaton(found["automaton"]),
        sample=known,
        outliers=Sample._of(found["outliers"]),
        suspects=Sample._of(found["suspects"]),
        rivals=[Rival(Automaton(automaton), bits) for automaton, bits in found["rivals"]],
        exceptions=found["exceptions"],
        memorizes=found["memorizes"],
        lower_bound=found["lower_bound"],
        timed_out=found["timed_out"],
        learner=found["learner"],
        queries=queries,
        rounds=rounds,
        parts=tuple(parts_of(found["parts"])),
    )


def questions(
    sample: Sample | str,
    *,
    noise: bool | float = False,
    top: int = 0,
    acceptance: Acceptance = "parity",
    priorities: int | None = None,
    effort: float = 1,
    timeout: float | None = None,
    threads: int | None = None,
    limits: Limits = LIMITS,
    progress: Callable[[Step], object] | None = None,
) -> list[Word]:
    """Short words on which the `top` best answers disagree, the most telling first."""
    goal = Goal(acceptance=acceptance, priorities=priorities, noise=noise_rate(noise), top=top)
    search = Search(effort, timeout, threads, limits, progress)
    return list(map(Word, _native.questions(as_sample(sample)._handle, goal, search)))


def reduce(
    automaton: AutomatonLike,
    *,
    exact: bool = False,
    effort: float = 1,
    timeout: float | None = None,
    threads: int | None = None,
    limits: Limits = LIMITS,
    progress: Callable[[Step], object] | None = None,
) -> Reduced:
    """An equivalent DPA with as few states as can be found, as by `dpainf reduce`."""
    search = Search(effort, timeout, threads, limits, progress)
    given = Automaton(automaton, limits=limits)._handle
    smaller, lower_bound, timed_out = _native.reduce(given, exact, search)
    return Reduced(Automaton(smaller), lower_bound, timed_out)

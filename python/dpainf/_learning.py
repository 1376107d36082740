"""Learning and reducing."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from typing import NamedTuple

from . import _native
from ._automata import Automaton, AutomatonLike
from ._formulas import Coverage, Part, parts_of
from ._known import Known, natives, with_knowledge
from ._options import LIMITS, Acceptance, Algorithm, Goal, Limits, Search, Step, noise_rate
from ._oracles import Member, Teacher, begin, keeping_last_hypothesis
from ._samples import File, Sample, SampleLike, as_sample, or_no_words, warn_of_one_sign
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
    """With `mine`, the properties that the automaton is made of, variable by variable."""
    variables: tuple[Coverage, ...] = ()
    """With `mine`, how far those explain each variable that is no input."""
    ignored: Sample | None = None
    """With `given`, the words that break it."""
    batches: int = 0
    """How many batches the queries made."""


@dataclass(frozen=True)
class Reduced:
    automaton: Automaton
    lower_bound: int
    """No DPA for the language has fewer states."""
    timed_out: bool


def learn(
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
    minimal: bool = False,
    algorithm: Algorithm = "auto",
    leading: AutomatonLike | None = None,
    max_queries: int | None = None,
    max_rounds: int = 10_000,
    save_sample: File | None = None,
    last_hypothesis: File | None = None,
    effort: float = 1,
    timeout: float | None = None,
    threads: int | None = None,
    limits: Limits = LIMITS,
    progress: Callable[[Step], object] | None = None,
) -> Learned:
    """Learns a DPA. The options are those of `dpainf learn`.

    `given`, `at_least` and `at_most` each take a formula, rules, an automaton, or a list of them.

    `member` says whether a word is in the language, or returns "?" if either will do. As
    `InBatches(function)`, it gets lists of words.
    `teacher` gets a hypothesis, and returns `None` if that is right. Else it returns a word or
    several that the hypothesis gets wrong, the text of a model checker's lasso, or a sample. All
    callbacks run on the calling thread.

    The file `save_sample` gets each answer at once. A run with oracles resumes from its words.
    If such a run fails, the file `last_hypothesis` gets its best hypothesis.
    """
    known = or_no_words(sample)
    goal = Goal(
        algorithm=algorithm,
        minimal=minimal,
        acceptance=acceptance,
        priorities=priorities,
        noise=noise_rate(noise),
        top=top,
        mine=mine,
        inputs=inputs,
        leading=None if leading is None else Automaton(leading)._handle,
    )
    goal = with_knowledge(goal, known.has_whole_runs, given, at_least, at_most)
    search = Search(effort, timeout, threads, limits, progress)
    known, oracles = begin(known, member, teacher, (max_queries, max_rounds), save_sample)
    queries = batches = rounds = 0
    if oracles is None:
        found = _native.learn(known._handle, goal, search)
        if not goal.has_bounds:
            warn_of_one_sign(known, mine)
    else:
        with keeping_last_hypothesis(oracles, last_hypothesis, save_sample) as watched:
            found, collected, queries, batches, rounds = _native.learn_from(
                known._handle, watched, goal, search
            )
        known = Sample._of(collected)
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
        batches=batches,
        rounds=rounds,
        parts=tuple(parts_of(found["parts"])),
        variables=tuple(map(Coverage._make, found["variables"])),
        ignored=Sample._of(found["ignored"]),
    )


def questions(
    sample: SampleLike,
    *,
    given: Known = None,
    at_least: Known = None,
    at_most: Known = None,
    mine: bool = False,
    inputs: Sequence[str] = (),
    noise: bool | float = False,
    top: int = 0,
    acceptance: Acceptance = "parity",
    priorities: int | None = None,
    minimal: bool = False,
    algorithm: Algorithm = "auto",
    effort: float = 1,
    timeout: float | None = None,
    threads: int | None = None,
    limits: Limits = LIMITS,
    progress: Callable[[Step], object] | None = None,
) -> list[Word]:
    """Short words on which the `top` best answers disagree, the most telling first."""
    goal = Goal(
        algorithm=algorithm,
        minimal=minimal,
        acceptance=acceptance,
        priorities=priorities,
        noise=noise_rate(noise),
        top=top,
        mine=mine,
        inputs=inputs,
    )
    known = as_sample(sample)
    goal = with_knowledge(goal, known.has_whole_runs, given, at_least, at_most)
    search = Search(effort, timeout, threads, limits, progress)
    return list(map(Word, _native.questions(known._handle, goal, search)))


def reduce(
    automaton: AutomatonLike,
    *,
    given: Known = None,
    exact: bool = False,
    effort: float = 1,
    timeout: float | None = None,
    threads: int | None = None,
    limits: Limits = LIMITS,
    progress: Callable[[Step], object] | None = None,
) -> Reduced:
    """An equivalent DPA with as few states as can be found, as by `dpainf reduce`.

    With `given`, it is equivalent only on the words that satisfy that.
    """
    search = Search(effort, timeout, threads, limits, progress)
    handle = Automaton(automaton, limits=limits)._handle
    smaller, lower_bound, timed_out = _native.reduce(handle, natives(given), exact, search)
    return Reduced(Automaton(smaller), lower_bound, timed_out)

"""Users' functions as the oracles that the native half expects."""

from __future__ import annotations

import dataclasses
import math
import re
import tempfile
import time
from collections import deque
from collections.abc import Callable, Iterable, Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import Literal, TypeAlias

from . import _native
from ._automata import Automaton
from ._errors import InvalidError, OracleError
from ._options import Oracles
from ._samples import File, Sample, header, read
from ._saving import begin_saving, regular_file, replace_file
from ._words import Word, WordLike, is_word, text_of

Answer: TypeAlias = bool | Literal["?"]


@dataclasses.dataclass(frozen=True)
class InBatches:
    """A membership oracle that gets a list of words, and so can run them side by side.

    >>> import dpainf
    >>> member = dpainf.InBatches(lambda words: ["a" in word.cycle for word in words])
    >>> dpainf.learn("alphabet: a b", member=member).automaton.states
    1
    """

    function: Callable[[list[Word]], Iterable[Answer]]
    """Gives an answer for each word, in their order."""


Member: TypeAlias = Callable[[Word], Answer] | InBatches
Teacher: TypeAlias = Callable[[Automaton], Sample | WordLike | Iterable[WordLike] | None]

# Logs have lines that start with a sign too.
SIGNED_WORD = re.compile(r"^\s*(\+|-(?![->])).*(\)(\^\w+)?|\}|\.\.\.)\s*(#.*)?$", re.MULTILINE)


def native_member(
    member: Member, saved: _native.SavedSample | None
) -> Callable[[list[_native.Word], float | None], list[bool | None]]:
    def sign(word: Word, answer: object) -> bool | None:
        if isinstance(answer, str) and answer == "?":
            return None
        # A forgotten `return`, or the string "-", must not count as a sign.
        if answer not in (True, False):
            raise TypeError(
                f'`member` must return True or False, or "?", but gave {answer!r} for {word}'
            )
        if saved is not None:
            saved.add_word(bool(answer), word._handle)
        return bool(answer)

    def signs(handles: list[_native.Word], seconds: float | None) -> list[bool | None]:
        words = [Word(handle) for handle in handles]
        if isinstance(member, InBatches):
            answers = list(member.function(list(words)))
            # With an answer too few, the others may belong to other words, so none is saved.
            if len(answers) != len(words):
                raise OracleError(f"the oracle gave {len(answers)} signs for {len(words)} words")
            return list(map(sign, words, answers))
        end = math.inf if seconds is None else time.monotonic() + seconds
        return [sign(word, member(word)) for word in words if time.monotonic() <= end]

    return signs


def native_teacher(
    teacher: Teacher, sample: Sample, saved: _native.SavedSample | None
) -> Callable[[_native.Automaton], _native.Sample | None]:
    headers = [header(True, sample.names)] if sample.is_plain else []

    def counterexamples(hypothesis: _native.Automaton) -> _native.Sample | None:
        answer = teacher(Automaton(hypothesis))
        if isinstance(answer, Sample):
            return answer._handle if len(answer) else None
        if answer is None:
            return None
        words = list(answer) if isinstance(answer, Iterable) and not is_word(answer) else [answer]
        ours = [word for word in words if isinstance(word, Word)]
        # Unlike its text, a `Word` leaves no proposition open.
        if ours and len(ours) == len(words) and not sample.is_plain:
            return hypothesis.refutation(Sample(ours)._handle)
        text = "\n".join(text_of(word) for word in words)  # type: ignore[arg-type]
        if not text.strip():
            return None
        is_signed = SIGNED_WORD.search(text) is not None
        given = ("<teacher's answer>", text.encode(), None if is_signed else True)
        found = read([*headers, given], is_answer=True)._handle
        if found.size() == 0:
            return None
        return found if is_signed else hypothesis.refutation(found)

    def kept(hypothesis: _native.Automaton) -> _native.Sample | None:
        found = counterexamples(hypothesis)
        # Words of the wrong kind end the run, and would spoil the file.
        fits = found is not None and (found.is_plain() == sample.is_plain or not sample.names)
        if saved is not None and found is not None and fits:
            saved.add_answer(found)
        return found

    return kept


def begin(
    sample: Sample,
    member: Member | None,
    teacher: Teacher | None,
    most: tuple[int | None, int],
    save_sample: File | None,
) -> tuple[Sample, Oracles | None]:
    """The words to begin with, and the oracles if any. `most` is the queries and rounds."""
    has_oracles = member is not None or teacher is not None
    saved = None
    if save_sample is not None:
        saved, sample = begin_saving(save_sample, sample, has_oracles=has_oracles)
    if not has_oracles:
        return sample, None
    return sample, Oracles(
        None if member is None else native_member(member, saved),
        None if teacher is None else native_teacher(teacher, sample, saved),
        *most,
    )


@contextmanager
def keeping_last_hypothesis(
    oracles: Oracles, file: File | None, save_sample: File | None
) -> Iterator[Oracles]:
    """The oracles for a run that writes its best hypothesis to `file` if it fails."""
    if file is None:
        yield oracles
        return
    if save_sample is not None and Path(file).resolve() == Path(save_sample).resolve():
        raise InvalidError("`last_hypothesis` and `save_sample` name the same file")
    path = regular_file(file, "a hypothesis")
    # A folder that cannot be written fails now, and not when there is something to keep.
    tempfile.TemporaryFile(dir=path.resolve().parent).close()
    last: deque[_native.Automaton] = deque(maxlen=1)
    try:
        yield dataclasses.replace(oracles, on_hypothesis=last.append)
    except BaseException:
        if last:
            replace_file(path, last[0].text())
        raise

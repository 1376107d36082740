"""Users' functions as the oracles that the native half expects."""

from __future__ import annotations

import math
import re
import time
from collections.abc import Callable, Iterable
from typing import TypeAlias

from . import _native
from ._automata import Automaton
from ._samples import Sample, header, read
from ._saving import SavedSample
from ._words import Word, WordLike, is_word, text_of

Member: TypeAlias = Callable[[Word], bool]
Teacher: TypeAlias = Callable[[Automaton], Sample | WordLike | Iterable[WordLike] | None]

# Logs have lines that start with a sign too.
SIGNED_WORD = re.compile(r"^\s*(\+|-(?![->])).*(\)(\^\w+)?|\}|\.\.\.)\s*(#.*)?$", re.MULTILINE)


def native_member(
    member: Member, saved: SavedSample | None
) -> Callable[[list[_native.Word], float | None], list[bool]]:
    def sign(word: Word) -> bool:
        answer = member(word)
        # A forgotten `return`, or the string "-", must not count as a sign.
        if answer not in (True, False):
            raise TypeError(f"`member` must return True or False, but gave {answer!r} for {word}")
        if saved is not None:
            saved.append(f"{'+' if answer else '-'} {word}\n")
        return bool(answer)

    def signs(words: list[_native.Word], seconds: float | None) -> list[bool]:
        end = math.inf if seconds is None else time.monotonic() + seconds
        return [sign(Word(word)) for word in words if time.monotonic() <= end]

    return signs


def native_teacher(
    teacher: Teacher, sample: Sample, saved: SavedSample | None
) -> Callable[[_native.Automaton], _native.Sample | None]:
    headers = [header(True, sample.names)] if sample.is_plain else []

    def counterexamples(hypothesis: _native.Automaton) -> _native.Sample | None:
        answer = teacher(Automaton(hypothesis))
        if isinstance(answer, Sample):
            return answer._handle if len(answer) else None
        if answer is None:
            return None
        words = answer if isinstance(answer, Iterable) and not is_word(answer) else [answer]
        text = "\n".join(text_of(word) for word in words)  # type: ignore[arg-type]
        if not text.strip():
            return None
        is_signed = SIGNED_WORD.search(text) is not None
        given = ("<teacher's answer>", text.encode(), None if is_signed else True)
        found = read([*headers, given], may_be_empty=True)._handle
        if found.size() == 0:
            return None
        return found if is_signed else hypothesis.refutation(found)

    def kept(hypothesis: _native.Automaton) -> _native.Sample | None:
        found = counterexamples(hypothesis)
        # Words of the wrong kind end the run, and would spoil the file.
        fits = found is not None and (found.is_plain() == sample.is_plain or not sample.names)
        if saved is not None and found is not None and fits:
            saved.append(found.text("native"))
        return found

    return kept

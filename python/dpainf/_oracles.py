"""Users' functions as the oracles that the native half expects."""

from __future__ import annotations

import re
from collections.abc import Callable, Iterable
from typing import TypeAlias

from . import _native
from ._automata import Automaton
from ._samples import Sample, header, read
from ._words import Word, WordLike, is_word, text_of

Member: TypeAlias = Callable[[Word], bool]
Teacher: TypeAlias = Callable[[Automaton], Sample | WordLike | Iterable[WordLike] | None]


def native_member(member: Member) -> Callable[[list[_native.Word]], list[bool]]:
    def sign(word: Word) -> bool:
        answer = member(word)
        # A forgotten `return`, or the string "-", must not count as a sign.
        if answer not in (True, False):
            raise TypeError(f"`member` must return True or False, but gave {answer!r} for {word}")
        return bool(answer)

    return lambda words: [sign(Word(word)) for word in words]


def native_teacher(
    teacher: Teacher, sample: Sample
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
        is_signed = re.search(r"^\s*(\+|-(?![->]))", text, re.MULTILINE) is not None
        found = read(
            [*headers, ("<teacher's answer>", text.encode(), None if is_signed else True)]
        )._handle
        return found if is_signed else hypothesis.refutation(found)

    return counterexamples

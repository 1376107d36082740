"""What the caller already knows of a language, as the native half expects it."""

from __future__ import annotations

import dataclasses
from typing import TypeAlias

from . import _native
from ._errors import InvalidError
from ._options import LIMITS, Goal

Known: TypeAlias = object
"""A formula, rules or an automaton, the text of one, Spot's form of one, or a list of these."""

Native: TypeAlias = _native.Formula | _native.Automaton


def _native_of(known: object, ltlf: bool) -> Native:
    handle = getattr(known, "_handle", None)
    if isinstance(handle, _native.Automaton):
        return handle
    to_text = getattr(known, "to_str", None) if hasattr(known, "num_states") else None
    text = to_text("hoa") if to_text else str(known)
    if text.lstrip().startswith("HOA:"):
        automata = _native.read_automata("<text>", text.encode(), LIMITS)
        if len(automata) != 1:
            raise InvalidError(f"expected one automaton, found {len(automata)}")
        return automata[0]
    is_ltlf = ltlf or getattr(known, "is_ltlf", False) or getattr(known, "_is_ltlf", False)
    rules = _native.Rules.parse(text)
    return (rules.in_ltlf() if is_ltlf else rules).conjunction()


def natives(known: Known, ltlf: bool = False) -> list[Native]:
    """With `ltlf`, formulas are read as LTLf."""
    if known is None:
        return []
    each = known if isinstance(known, list | tuple) else [known]
    return [_native_of(one, ltlf) for one in each]


def with_knowledge(goal: Goal, ltlf: bool, given: Known, at_least: Known, at_most: Known) -> Goal:
    return dataclasses.replace(
        goal,
        given=natives(given, ltlf),
        at_least=natives(at_least, ltlf),
        at_most=natives(at_most, ltlf),
    )

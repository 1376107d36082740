#!/usr/bin/env python3
"""Lets Spot answer both kinds of question about an LTL formula, as a solver would.

formula='G(req -> F ack)'
echo 'AP: req ack' | dpainf learn \\
  --member "python3 ltl_oracle.py member '$formula'" \\
  --teacher "python3 ltl_oracle.py teacher '$formula'"
"""

import sys

import spot


def member(formula: spot.formula) -> None:
    """Signs each word that arrives. Without the flush, the learner would wait for ever."""
    automaton = spot.translate(formula)
    for line in sys.stdin:
        is_good = automaton.intersects(spot.parse_word(line.strip()).as_automaton())
        print("+" if is_good else "-", flush=True)


def teacher(formula: spot.formula) -> None:
    """Prints words that the hypothesis gets wrong, and nothing if it is right."""
    hypothesis = spot.automaton(sys.stdin.read())
    if missing := spot.translate(formula).intersecting_word(spot.complement(hypothesis)):
        print("+", missing)
    if excess := spot.translate(spot.formula.Not(formula)).intersecting_word(hypothesis):
        print("-", excess)


if __name__ == "__main__":
    role, text = sys.argv[1:]
    {"member": member, "teacher": teacher}[role](spot.formula(text))

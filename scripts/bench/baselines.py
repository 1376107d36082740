"""Two textbook learners for whole runs. Each returns a function that judges a run."""

from __future__ import annotations

import itertools
import re
from collections.abc import Callable

Run = list[str]
Judge = Callable[[Run], bool]

# The templates of the language Declare, as patterns for a run in which only `a` and `b` are left.
TEMPLATES = [
    re.compile(pattern)
    for pattern in (
        "b*a.*",  # `a` occurs
        "b*a?b*",  # `a` occurs at most once
        "(.*b)?",  # response
        "(a.*)?",  # precedence
        "b*(ab+)*",  # alternating response
        "(a+b)*a*",  # alternating precedence
        "a*|b*",  # not both
        "b*a*",  # no `b` after `a`
        "(a*b.*)?",  # `a` needs a `b` somewhere
    )
]


def pairwise_rules(runs: list[Run]) -> Judge:
    """Keeps each template for each pair of events if no run breaks it."""
    events = {event for run in runs for event in run}

    def projected(run: Run, first: str, second: str) -> str:
        return "".join("a" if event == first else "b" for event in run if event in (first, second))

    kept = {}
    for pair in itertools.permutations(events, 2):
        seen = {projected(run, *pair) for run in runs}
        kept[pair] = [template for template in TEMPLATES if all(map(template.fullmatch, seen))]

    def accepts(run: Run) -> bool:
        return events.issuperset(run) and all(
            template.fullmatch(projected(run, *pair))
            for pair, templates in kept.items()
            for template in templates
        )

    return accepts


def state_merging(signed: list[tuple[bool, Run]]) -> Judge:
    """RPNI: each node of the prefix tree in turn merges with the first state that fits."""
    edges: list[dict[str, int]] = [{}]
    signs: dict[int, bool] = {}
    for sign, run in signed:
        node = 0
        for event in run:
            node = edges[node].setdefault(event, len(edges))
            if node == len(edges):
                edges.append({})
        signs[node] = sign

    def merges(state: int, node: int) -> bool:
        """Folds the tree below `node` into the automaton, or changes nothing."""
        new_edges: list[tuple[int, str]] = []
        new_signs: list[int] = []
        waiting = [(state, node)]
        while waiting:
            state, node = waiting.pop()
            if node in signs and state not in signs:
                signs[state] = signs[node]
                new_signs.append(state)
            elif node in signs and signs[state] != signs[node]:
                for source, event in new_edges:
                    del edges[source][event]
                for source in new_signs:
                    del signs[source]
                return False
            for event, child in list(edges[node].items()):
                if event in edges[state]:
                    waiting.append((edges[state][event], child))
                else:
                    edges[state][event] = child
                    new_edges.append((state, event))
        return True

    states = {0: None}

    def first_edge_into_the_tree() -> tuple[int, str] | None:
        in_order = ((state, event) for state in states for event in sorted(edges[state]))
        return next((edge for edge in in_order if edges[edge[0]][edge[1]] not in states), None)

    while frontier := first_edge_into_the_tree():
        source, event = frontier
        node = edges[source][event]
        for state in states:
            edges[source][event] = state
            if merges(state, node):
                break
        else:
            edges[source][event] = node
            states[node] = None

    def accepts(run: Run) -> bool:
        state = 0
        for event in run:
            if event not in edges[state]:
                return False
            state = edges[state][event]
        return signs.get(state, False)

    return accepts

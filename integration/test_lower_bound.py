"""The bound of docs/algorithms/lower-bound.md is at most the size of a planted DPA, and
the same for every DPA of the language."""

import json
import random
import re

import pytest
import spot

import inputs
from harness import run


def by_contexts(rng, states):
    """A state knows a sum of all letters and the last few, so only the sum tells residuals apart.
    Low priorities are rare, or the cells would be tiny."""
    sums, contexts = rng.choice([1, 1, 2, 3]), {(): 0}
    while len(contexts) < states // sums:
        contexts.setdefault((*rng.choice(list(contexts)), rng.randrange(4)), len(contexts))
    priorities, base = range(rng.randint(2, 5)), rng.choice([1.5, 2.5, 4])

    def edge(context, total, letter):
        suffixes = ((*context, letter)[cut:] for cut in range(len(context) + 2))
        target = contexts[next(suffix for suffix in suffixes if suffix in contexts)]
        priority = rng.choices(priorities, [base**rank for rank in priorities])[0]
        return sums * target + (total + letter) % sums, priority

    return [
        [edge(context, total, a) for a in range(4)] for context in contexts for total in range(sums)
    ]


def by_buchi(rng, states):
    """What Spot makes of a random Büchi automaton, with a half of so many states or more."""
    while True:
        given = spot.automaton(inputs.determinized_buchi(rng, rng.randint(3, 8), 2))
        if states // 2 <= given.num_states() <= states:
            break
    even = spot.change_parity(given, spot.parity_kind_min, spot.parity_style_even)
    dpa = spot.split_edges(spot.colorize_parity(even, True))
    assert dpa.get_init_state_number() == 0
    rows = (sorted(dpa.out(state), key=lambda e: e.cond.id()) for state in range(dpa.num_states()))
    return [[(edge.dst, min(edge.acc.sets())) for edge in row] for row in rows]


def product(rng, table):
    """With a transition system that has no say."""
    other = inputs.random_table(rng, 3, 4, 1)
    return [
        [
            (3 * target + step[0], priority)
            for (target, priority), step in zip(row, steps, strict=True)
        ]
        for row in table
        for steps in other
    ]


def copied(rng, table):
    """Each edge leads to a state or to its copy."""
    count = len(table)
    return [[(t + count * rng.randrange(2), p) for t, p in row] for row in table + table]


def shifted(rng, table):
    """Each priority becomes either of two with its parity, and they keep their order."""
    return [[(t, 4 * p + p % 2 + 2 * rng.randrange(2)) for t, p in row] for row in table]


def delayed(_, table):
    """The least priority of two steps comes after the second."""
    top = max(priority for row in table for _, priority in row)
    width = top + 2

    def step(target, priority, held):
        return (
            (width * target + 1 + priority, top)
            if held < 0
            else (width * target, min(held, priority))
        )

    return [[step(*edge, held) for edge in row] for row in table for held in range(-1, top + 1)]


def determinized(hoa):
    buchi = spot.to_generalized_buchi(spot.automaton(hoa))
    return inputs.determinized(buchi)


def layer_bounds(automata):
    """Without what the SAT solver adds, which depends on its luck."""
    done = run("reduce", "--stats", "--effort", "0", text="".join(automata))
    assert done.returncode == 0, done.stderr
    for line in done.stderr.splitlines():
        figures = json.loads(line)
        remarks = [
            (step["name"], *map(int, re.findall(r"\d+", step["remark"])))
            for step in figures["steps"]
        ]
        residuals = next(
            (remark[1] for remark in remarks if remark[0] == "parts"), figures["states"]
        )
        beyond = sum(remark[2] - remark[1] for remark in remarks if remark[0] == "layers")
        assert residuals + beyond <= figures["lower_bound"]
        yield residuals, residuals + beyond, figures["lower_bound"]


@pytest.mark.parametrize(("count", "sizes"), [(150, (4, 40)), (12, (150, 200))])
def test_all_automata_for_a_language_give_one_bound(count, sizes):
    rng, automata, states = random.Random(count), [], []
    for number in range(count):
        table = (by_buchi if number % 3 == 2 else by_contexts)(rng, rng.randint(*sizes))
        ways = [way(rng, table) for way in (product, copied, shifted, delayed)]
        variants = [inputs.over_valuations(rows) for rows in (table, *ways, copied(rng, ways[0]))]
        automata += [*variants, determinized(variants[0])]
        states.append(len(table))
    bounds, beyond_residuals = list(layer_bounds(automata)), 0
    each = len(automata) // count
    assert len(bounds) == len(automata)
    for number, size in enumerate(states):
        group = bounds[each * number : each * (number + 1)]
        assert len({bound[:2] for bound in group}) == 1, (number, group)
        assert max(bound[2] for bound in group) <= size
        beyond_residuals += group[0][1] > group[0][0] + 1
    assert beyond_residuals > count / 2

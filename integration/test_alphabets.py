"""Each operation on two automata whose propositions differ, with Spot as the judge."""

import random

import pytest
import spot

import dpainf
from harness import parse, run

NAMES = "abcd"


def random_automaton(rng):
    """It is over some of the names, in any order. Half of them read one proposition at a time."""
    names = rng.sample(NAMES, rng.randint(1, 3))
    valuations = range(1 << len(names))
    if rng.random() < 0.5:
        valuations = [1 << place for place in range(len(names))]
    states = rng.randint(1, 3)
    quoted = " ".join(f'"{name}"' for name in names)
    lines = [f"HOA: v1 Start: 0 AP: {len(names)} {quoted} Acceptance: 1 Inf(0) --BODY--"]
    # These shapes keep every language expressible in LTL: no run returns to an earlier state.
    for state in range(states):
        lines.append(f"State: {state}")
        for valuation in valuations:
            label = "&".join("!" * (~valuation >> at & 1) + str(at) for at in range(len(names)))
            lines.append(f"[{label}] {rng.randrange(state, states)} {rng.choice(['{0}', ''])}")
    return dpainf.Automaton("\n".join([*lines, "--END--"]))


def are_equivalent_on(words, left, right):
    return spot.are_equivalent(spot.product(words, left), spot.product(words, right))


def pair(seed):
    rng = random.Random(seed)
    return random_automaton(rng), random_automaton(rng)


@pytest.mark.parametrize("seed", range(150))
def test_comparisons_agree_with_spot(seed, tmp_path):
    left, right = pair(seed)
    languages = [parse(str(left)), parse(str(right))]
    is_same = spot.are_equivalent(*languages)
    assert left.is_equivalent(right) == right.is_equivalent(left) == is_same

    word = left.counterexample(right)
    assert (word is None) == is_same
    if word is not None:
        assert left.accepts(word) != right.accepts(word)

    (tmp_path / "left.hoa").write_text(str(left))
    done = run("equiv", tmp_path / "left.hoa", text=str(right))
    assert done.returncode == (0 if is_same else 1), done.stderr


@pytest.mark.parametrize("seed", range(60))
def test_operations_under_an_assumption_agree_with_spot(seed):
    automaton, given = pair(seed)
    language, assumption = parse(str(automaton)), parse(str(given))

    restricted = parse(str(automaton.restricted_to(given)))
    assert spot.are_equivalent(restricted, spot.product(language, assumption))
    reduced = dpainf.reduce(automaton, given=given, effort=0.02).automaton
    assert are_equivalent_on(assumption, parse(str(reduced)), language)
    formula = dpainf.explain(automaton, given=given, effort=0.05).formula
    assert are_equivalent_on(assumption, spot.translate(str(formula)), language)


@pytest.mark.parametrize("seed", range(60))
def test_an_answer_between_two_automata_is_right_or_they_cross(seed):
    lower, upper = pair(seed)
    least, most = parse(str(lower)), parse(str(upper))
    try:
        answer = dpainf.learn(at_least=lower, at_most=upper, effort=0.02).automaton
    except dpainf.InvalidError as error:
        assert "cross" in str(error) and not spot.contains(most, least)
        answer = dpainf.learn(at_least=lower.restricted_to(upper), at_most=upper, effort=0.02)
        least, answer = spot.product(least, most), answer.automaton
    found = parse(str(answer))
    assert spot.contains(found, least) and spot.contains(most, found)

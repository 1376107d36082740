"""Assumptions, bounds and easy oracles in the module."""

import pickle

import pytest
import spot

import dpainf
from dpainf import Formula

RESPONSE = Formula("G(req -> F ack)")


@pytest.mark.parametrize(
    "kind", [str, Formula, spot.formula, lambda text: Formula(text).to_automaton()]
)
def test_a_separator_needs_no_sample(kind):
    lower, upper = "G(a -> XXX b) & GF a", "GF b | G(a -> XX a)"
    learned = dpainf.learn(at_least=kind(lower), at_most=[kind(upper)], effort=0.2).automaton
    assert learned.states == 1
    assert spot.contains(learned.to_spot(), lower) and spot.contains(upper, learned.to_spot())


def test_bounds_that_cross_are_an_error():
    with pytest.raises(dpainf.InvalidError, match="the bounds cross"):
        dpainf.learn_formula(at_least="GF a", at_most="FG a")


def test_the_words_that_break_an_assumption_come_back():
    sample = "AP: a b\n+ cycle{a&!b}\n- cycle{!a&!b}\n+ cycle{!a&b}"
    learned = dpainf.learn_formula(sample, given="G!b", effort=0.05)
    assert str(learned.formula) == "a"
    assert [str(word) for _, word in learned.ignored] == ["cycle{!a&b}"]
    assert pickle.loads(pickle.dumps(learned)).ignored == learned.ignored


def test_the_filters_take_an_assumption():
    automaton = RESPONSE.to_automaton()
    reduced = dpainf.reduce(automaton, given="GF req").automaton
    assert reduced.states == 1 and not reduced.is_equivalent(automaton)
    assert reduced.restricted_to("GF req").is_equivalent(automaton.restricted_to("GF req"))
    assert str(dpainf.explain(automaton, given="GF req", effort=0.1).formula) == "GF ack"


def test_a_member_may_leave_words_free():
    recurring = Formula("GF req")

    def member(word):
        return RESPONSE.accepts(word) if recurring.accepts(word) else "?"

    learned = dpainf.learn_formula("AP: req ack", member=member, max_queries=150, effort=0.1)
    assert str(learned.formula) == "GF ack" and 0 < learned.queries <= 150


def test_both_oracles_give_a_formula():
    teacher = RESPONSE.to_automaton().counterexample
    learned = dpainf.learn_formula("AP: req ack", member=RESPONSE.accepts, teacher=teacher)
    assert str(learned.formula) == str(RESPONSE)


def test_a_language_that_counts_comes_with_its_words():
    automaton = dpainf.Automaton(spot.translate("{(a;1)[*]}[]-> b", "deterministic", "parity"))
    counting = dpainf.explain(automaton).counting
    assert automaton.accepts(counting.accepted) and not automaton.accepts(counting.rejected)

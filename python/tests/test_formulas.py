"""Formulas in the module. Spot judges the translation and the spelling."""

import itertools
import pickle
import random

import pytest
import spot

import dpainf
from dpainf import Formula


@pytest.mark.parametrize("seed", range(4))
def test_spot_agrees_on_random_formulas(seed):
    drawn = spot.randltl(4, seed=seed, tree_size=(4, 16), simplify=0)
    for given in itertools.islice(drawn, 500):
        formula = Formula(given)
        automaton = formula.to_automaton().to_spot()
        assert spot.are_equivalent(automaton, given), given
        assert spot.is_deterministic(automaton) and spot.is_complete(automaton), given


def test_an_explanation_is_equivalent_for_spot():
    found = 0
    for given in itertools.islice(spot.randltl(3, seed=5, tree_size=(4, 9)), 40):
        automaton = spot.translate(given, "deterministic", "generic")
        explained = dpainf.explain(automaton, effort=0.02)
        assert not explained.counts, given
        if explained.formula is not None:
            found += 1
            assert spot.are_equivalent(explained.formula.to_spot(), given), given
    assert found >= 35


@pytest.mark.parametrize("psl", ["{(a;1)[*]}[]-> b", "GF({a;(!a;!a)[*];a}!) & GF a"])
def test_a_language_that_counts_has_no_formula(psl):
    explained = dpainf.explain(spot.translate(psl, "deterministic", "parity"))
    assert explained.counts and explained.formula is None


def test_awkward_names_reach_spot_as_they_are():
    for name in ["Fuel", "x > 1", 'a"b', "U", "true", "1", "X1", "é", "a.b", "a\\b", "xor"]:
        words = [dpainf.Word.of([], [step], [name]) for step in ([name], [])]
        learned = dpainf.learn_formula(dpainf.Sample(positive=words[:1], negative=words[1:]))
        (used,) = spot.atomic_prop_collect(learned.formula.to_spot())
        assert used.ap_name() == name
        assert Formula(str(learned.formula)).propositions == (name,)


def test_a_learned_formula_has_parts_and_pickles():
    target = Formula("G(req -> F ack) & G(ack -> X!busy)").to_automaton()
    learned = dpainf.learn_formula(target.random_sample(600), effort=0.05)
    assert {str(part.formula) for part in learned.parts} == {"G(req -> F ack)", "G(ack -> X!busy)"}
    assert all(part.role == "guarantee" and part.decides > 0 for part in learned.parts)
    assert pickle.loads(pickle.dumps(learned)).formula == learned.formula

    plain = dpainf.learn_formula("alphabet: a b c\n+ (ab)^w\n- (a)^w").formula
    copy = pickle.loads(pickle.dumps(plain)).to_automaton()
    assert copy.propositions == ("a", "b", "c") and not copy.accepts("cycle{a & b}")


def test_finite_traces_open_letters_and_mining():
    trace = dpainf.Word.finite([["a"], []], ["a", "b"])
    assert trace.is_finite and pickle.loads(pickle.dumps(trace)) == dpainf.Word("a; !a; ...")
    assert Formula("G(a -> F b)").accepts(trace) and not Formula("GF b & FG!b").accepts(trace)
    assert str(dpainf.Sample.parse(negative="b\na\n--\n", finite=True)).endswith("- ba...\n")

    lines = dpainf.Sample(["cycle{a}"], ["!a; cycle{1}"], ap="ab")
    copy = pickle.loads(pickle.dumps(lines + lines))
    assert copy == lines != dpainf.Sample.parse(str(lines), open_letters="least")
    assert not dpainf.learn(copy).automaton.accepts("!a&b; cycle{a&b}")

    rows = random.Random(0).choices(["0,0", "0,1", "1,0"], k=400)
    log = dpainf.Sample.parse(positive="\n".join(["a,b", *rows]))
    (part,) = dpainf.learn(log, mine=True, effort=0.02).parts
    assert str(part.formula) == "G!(a & b)" and part.tests > 100 and part.bits > 30
    assert dpainf.learn_formula(log, mine=True, effort=0.02).parts == [part]

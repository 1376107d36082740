"""Lines that stand for sets of words, with Spot as the judge."""

import random

import pytest
import spot

from harness import dpainf, parse, run
from judge import LETTERS, OPEN, draw, has_sign, instances, sample_text


def target(seed):
    formulas = spot.randltl(["a", "b"], seed=seed, tree_size=(5, 12))
    chosen = (formula for formula in formulas if spot.mp_class(formula) not in "BG")
    return spot.translate(next(chosen), "deterministic", "parity")


@pytest.mark.parametrize("seed", range(24))
def test_answers_give_each_line_its_sign(seed):
    rng, automaton = random.Random(seed), target(seed)
    letters, share = (OPEN if seed % 2 else LETTERS), [1, 0.5, 0.1][seed % 3]
    words = [draw(rng, letters, rng.random() < share) for _ in range(30)]
    lines = [(sign, word) for word in words for sign in "+-" if has_sign(automaton, sign, word)]
    # Without effort, all is left to the exceptions.
    for effort in ("0", "0.01"):
        learned = parse(
            dpainf("learn", "--open-letters=all", "--effort", effort, text=sample_text(lines))
        )
        assert all(has_sign(learned, *line) for line in lines)
        assert share < 1 or spot.is_safety_automaton(learned)
    formula = dpainf(
        "learn", "--open-letters=all", "--emit=ltl", "--effort=0.01", text=sample_text(lines)
    )
    learned = spot.translate(formula, "deterministic", "parity")
    assert all(has_sign(learned, *line) for line in lines)
    assert share < 1 or spot.mp_class(spot.formula(formula)) in "BS"


@pytest.mark.parametrize("seed", range(12))
def test_check_and_contradictions_agree_with_spot(seed, tmp_path):
    rng, automaton = random.Random(seed), target(seed)
    (tmp_path / "target").write_text(automaton.to_str())
    flags = ["--open-letters=all", "--valuations"]
    for _ in range(12):
        good, bad = (draw(rng, OPEN, rng.random() < 0.3) for _ in "+-")
        for line in [("+", good), ("-", bad)]:
            done = run("check", *flags, "-", tmp_path / "target", text=sample_text([line]))
            assert (done.returncode == 0) == has_sign(automaton, *line), line
        is_short = good.endswith("...") and (
            not bad.endswith("...") or bad.count(";") > good.count(";")
        )
        clash = not is_short and instances(good).intersects(instances(bad))
        done = run("convert", *flags, text=sample_text([("+", good), ("-", bad)]))
        assert (done.returncode == 2) == clash, (good, bad)

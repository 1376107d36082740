"""Lines that stand for sets of words, with Spot as the judge."""

import itertools
import random

import pytest
import spot

from harness import dpainf, parse, run

LETTERS = ["a&b", "a&!b", "!a&b", "!a&!b"]
OPEN = [*LETTERS, "a", "!b", "a|b", "1"]


def draw(rng, letters, finite):
    spoke, cycle = (rng.choices(letters, k=rng.randint(least, 3)) for least in (0, 1))
    return "; ".join(
        [*spoke, *cycle, "..."] if finite else [*spoke, f"cycle{{{'; '.join(cycle)}}}"]
    )


def instances(word):
    return spot.parse_word(word.replace("...", "cycle{1}")).as_automaton()


def has_sign(automaton, sign, word):
    if sign == "-":
        return not automaton.intersects(instances(word))
    if not word.endswith("..."):
        return spot.contains(automaton, instances(word))
    ways = [[own for own in LETTERS if spot.contains(step, own)] for step in word.split("; ")[:-1]]
    return all(
        automaton.intersects(instances("; ".join([*way, "..."])))
        for way in itertools.product(*ways)
    )


def target(seed):
    formulas = spot.randltl(["a", "b"], seed=seed, tree_size=(5, 12))
    chosen = (own for own in formulas if spot.mp_class(own) not in "BG")
    return spot.translate(next(chosen), "deterministic", "parity")


def text(lines):
    return "\n".join(["AP: a b", *map(" ".join, lines)])


@pytest.mark.parametrize("seed", range(24))
def test_answers_give_each_line_its_sign(seed):
    rng, automaton = random.Random(seed), target(seed)
    letters, share = (OPEN if seed % 2 else LETTERS), [1, 0.5, 0.1][seed % 3]
    words = [draw(rng, letters, rng.random() < share) for _ in range(30)]
    lines = [(sign, word) for word in words for sign in "+-" if has_sign(automaton, sign, word)]
    # Without effort, all is left to the exceptions.
    for effort in ("0", "0.01"):
        learned = parse(dpainf("learn", "--open-letters=all", "--effort", effort, text=text(lines)))
        assert all(has_sign(learned, *line) for line in lines)
        assert share < 1 or spot.is_safety_automaton(learned)
    done = run("learn", "--open-letters=all", "--emit=ltl", "--effort=0.01", text=text(lines))
    if done.returncode:
        assert letters == OPEN and "every instance" in done.stderr
    else:
        learned = spot.translate(done.stdout, "deterministic", "parity")
        assert all(has_sign(learned, *line) for line in lines)
        assert share < 1 or spot.mp_class(spot.formula(done.stdout)) in "BS"


@pytest.mark.parametrize("seed", range(12))
def test_check_and_contradictions_agree_with_spot(seed, tmp_path):
    rng, automaton = random.Random(seed), target(seed)
    (tmp_path / "target").write_text(automaton.to_str())
    flags = ["--open-letters=all", "--valuations"]
    for _ in range(12):
        good, bad = (draw(rng, OPEN, rng.random() < 0.3) for _ in "+-")
        for line in [("+", good), ("-", bad)]:
            done = run("check", *flags, "-", tmp_path / "target", text=text([line]))
            assert (done.returncode == 0) == has_sign(automaton, *line), line
        is_short = good.endswith("...") and (
            not bad.endswith("...") or bad.count(";") > good.count(";")
        )
        clash = not is_short and instances(good).intersects(instances(bad))
        done = run("convert", *flags, text=text([("+", good), ("-", bad)]))
        assert (done.returncode == 2) == clash, (good, bad)

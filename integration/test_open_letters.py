"""A letter that leaves a proposition open stands for all its valuations, in every command."""

import random
import re
import sys

import pytest
import spot

from harness import DPAINF, ROOT, dpainf, equivalent, parse, run
from judge import OPEN, draw, has_sign, instances, sample_text

FORMULAS = ["G a", "a U b", "GF a", "FG b", "G(a -> F b)", "G(a -> X b)", "GF a -> GF b", "X a"]
RESPONSE = ROOT / "hoa-examples/response.hoa"


@pytest.mark.parametrize("seed", range(40))
def test_check_classify_and_run_judge_every_instance(seed, tmp_path):
    rng = random.Random(seed)
    formula = rng.choice(FORMULAS)
    language = spot.translate(formula, "deterministic", "parity")
    for name in "ab":
        language.register_ap(name)
    (tmp_path / "a.hoa").write_text(language.to_str())
    word = draw(rng, OPEN, finite=False, longest=2)
    signs = [sign for sign in "+-" if has_sign(language, sign, word)]
    header = rng.choice(["AP: a b\n", ""])

    for specification in ([tmp_path / "a.hoa"], ["-f", formula]):
        for sign in "+-":
            checked = run("check", "-", *specification, text=f"{header}{sign} {word}")
            assert checked.returncode == (0 if sign in signs else 1), checked.stderr
        classified = run("classify", *specification, text=header + word)
        ran = run("run", word, *specification)
        if signs:
            assert classified.stdout.splitlines()[-1][0] == signs[0]
            assert ran.returncode == "+-".index(signs[0])
        else:
            assert classified.returncode == ran.returncode == 2
            assert "--open-letters least" in classified.stderr


@pytest.mark.parametrize("names", [3, 1024])
def test_a_name_that_no_word_has_is_open_even_beside_the_most_names(names, tmp_path):
    word = "cycle{" + "&".join(f"p{number}" for number in range(names)) + "}"
    (tmp_path / "a.hoa").write_text(dpainf("translate", "-f", "G!bad"))
    for specification in ([tmp_path / "a.hoa"], ["-f", "G!bad"]):
        for sign in "+-":
            assert run("check", "-", *specification, text=f"{sign} {word}").returncode == 1


@pytest.mark.parametrize("emit", ["dpa", "ltl"])
@pytest.mark.parametrize("formula", FORMULAS)
def test_an_answer_is_right_on_every_instance(formula, emit):
    rng = random.Random(1)
    language = spot.translate(formula, "deterministic", "parity")
    words = [draw(rng, OPEN, finite=False) for _ in range(25)]
    lines = [(sign, word) for word in words for sign in "+-" if has_sign(language, sign, word)]
    said = dpainf("learn", "--effort=0.02", "--emit", emit, text=sample_text(lines))
    answer = parse(said) if emit == "dpa" else spot.translate(said, "deterministic", "parity")
    assert all(has_sign(answer, *line) for line in lines)


def test_a_teacher_may_print_open_words_as_spot_does():
    formula = "G(req -> F ack) & G!(ack & busy)"
    teacher = f"'{sys.executable}' '{ROOT}/hoa-examples/ltl_oracle.py' teacher '{formula}'"
    learned = dpainf("learn", "--teacher", teacher, text="AP: req ack busy\n")
    assert spot.are_equivalent(parse(learned), spot.translate(formula))


def test_open_steps_of_whole_runs():
    runs = "AP: a b\n+ a; 1; ...\n- !a; 1; ...\n- a; ...\n"
    formula = dpainf("learn", "--ltlf", "--emit=ltl", "--effort=0.05", text=runs).strip()
    closed = "AP: a b\n+ a&b; a&b; ...\n+ a&!b; !a&b; ...\n- !a&b; a&b; ...\n- a&b; ...\n"
    dpainf("check", "--ltlf", "-f", formula, text=closed)
    assert run("check", "--ltlf", "-f", "a & X[!] !b", text=runs).returncode == 1


@pytest.mark.parametrize("emit", ["forc", "fwpm"])
def test_the_steps_of_dpainf_take_the_letter_classes_of_a_characteristic_sample(emit):
    sample = dpainf("sample", "--characteristic", RESPONSE)
    sample += dpainf("sample", "--random=20", RESPONSE)
    family = dpainf("learn", "--emit", emit, text=sample)
    assert equivalent(dpainf("forc2dpa", text=family), RESPONSE.read_text())


def test_a_random_word_has_one_valuation_for_each_letter():
    formula = "G(a | b) & G(c -> X(d xor e))"
    header, *lines = dpainf("sample", "--random=400", "-f", formula).splitlines()
    letters = {letter for line in lines for letter in re.findall(r"[!&a-e]{9,}", line)}
    assert all(re.fullmatch("&".join(f"!?{n}" for n in header.split()[1:]), it) for it in letters)
    assert len(letters) == 32 and "|" not in "".join(lines)
    assert sum(line[0] == "+" for line in lines) == 200
    language = spot.translate(formula)
    assert all(language.intersects(instances(line[2:])) == (line[0] == "+") for line in lines)


def test_the_formula_for_whole_runs_is_the_one_that_the_teacher_has_accepted(tmp_path):
    (tmp_path / "target.ltl").write_text("G(a -> X[!] b)\n")
    teacher = f"{DPAINF} equiv --ltlf {tmp_path}/target.ltl"
    for emit in ("dpa", "ltl"):
        flags = ["--ltlf", "--emit", emit, "--effort=0.1", "--teacher", teacher]
        answer = dpainf("learn", *flags, text="AP: a b\n+ a&!b; !a&b; ...\n")
        dpainf("equiv", "--ltlf", tmp_path / "target.ltl", text=answer)
        assert emit == "dpa" or "alive" not in answer

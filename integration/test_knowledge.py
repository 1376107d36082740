"""Assumptions and bounds, with Spot as the judge."""

import random
import re

import pytest
import spot

from harness import DPAINF, ROOT, dpainf, parse, run, state_counts
from judge import LETTERS, draw, has_sign, instances, sample_text

RESPONSE = ROOT / "hoa-examples/response.hoa"
FORMULAS = [
    *("G a", "F b", "a U b", "GF a", "FG b", "G(a -> F b)", "G(a -> X b)", "GF a -> GF b"),
    *("F(a & X a)", "!a W b", "X a", "G!(a & b)", "FG a | GF b", "a", "F a -> (b U a)"),
]


def automaton(formula):
    return spot.translate(formula, "deterministic", "parity", "complete")


def lies_between(answer, lower, upper, given="1"):
    too_many = automaton(f"({given}) & !({upper})")
    return spot.contains(answer, automaton(f"({given}) & ({lower})")) and not answer.intersects(
        too_many
    )


def signed_by(formula, rng, count):
    target = automaton(formula)
    words = {draw(rng, LETTERS, finite=False) for _ in range(count)}
    return [("+" if target.intersects(instances(word)) else "-", word) for word in sorted(words)]


@pytest.mark.parametrize("seed", range(60))
def test_an_answer_lies_between_the_bounds_and_fits_the_words(seed):
    rng = random.Random(seed)
    target, narrower, wider = rng.sample(FORMULAS, 3)
    lower, upper = f"({target}) & ({narrower})", f"({target}) | ({wider})"
    given = rng.choice(FORMULAS) if seed % 3 == 0 else "1"
    lines = signed_by(target, rng, rng.choice([0, 3, 12]))
    flags = ["--at-least", lower, "--at-most", upper, "--given", given, "--effort=0.03"]
    as_formula = seed % 2 == 0
    said = dpainf("learn", *flags, *["--emit=ltl"] * as_formula, text=sample_text(lines))
    answer = automaton(said) if as_formula else parse(said)
    assert lies_between(answer, lower, upper, given)
    for sign, word in lines:
        assert has_sign(answer, sign, word) or has_sign(automaton(given), "-", word)


def test_the_search_goes_on_after_an_answer_that_is_larger_than_the_bounds():
    planted = "G(!x2 -> F !x4) & G(!x7 -> x6 | X x6) & G(!x9 -> x5 W x2)"
    lower = f"({planted}) & G(x4 -> !x1 | X !x1) & (!x9 W x1)"
    upper = f"({planted}) | ((!x6 W x0) & G(!x8 & !x3 -> X(x5 U !x8)))"
    answer = parse(dpainf("learn", "--at-least", lower, "--at-most", upper, "--effort=0.2"))
    assert lies_between(answer, lower, upper)
    assert answer.num_states() <= automaton(planted).num_states()


@pytest.mark.parametrize("as_formula", [False, True])
def test_an_answer_lies_between_the_bounds_after_a_timeout(as_formula):
    lower, upper = "G(a -> XXX b) & GF a", "GF b | G(a -> XX a)"
    flags = ["--at-least", lower, "--at-most", upper, "--timeout=0", *["--emit=ltl"] * as_formula]
    said = dpainf("learn", *flags)
    assert lies_between(automaton(said) if as_formula else parse(said), lower, upper)


def test_a_separator_is_smaller_than_its_bounds():
    lower, upper = "G(a -> XXX b) & GF a", "GF b | G(a -> XX a)"
    bounds = ["--at-least", lower, "--at-most", upper, "--effort=0.2"]
    assert dpainf("learn", *bounds, "--emit=ltl") == "GF b\n"
    for flags in ([], ["--minimal"], ["--acceptance=buchi"]):
        answer = dpainf("learn", *bounds, *flags)
        assert state_counts(answer) == [1] and lies_between(parse(answer), lower, upper)


def test_bounds_can_be_files_and_may_be_repeated(tmp_path):
    (tmp_path / "rules.ltl").write_text("# Two rules.\nG!req\nG!ack\n")
    flags = ["--at-least", f"@{tmp_path}/rules.ltl", "--at-least", "G ack"]
    answer = parse(dpainf("learn", *flags, "--at-most", f"@{RESPONSE}", "--effort=0.1"))
    assert lies_between(answer, "G(!req & !ack) | G ack", "G(req -> F ack)")
    forgotten = run("learn", "--at-most", RESPONSE)
    assert forgotten.returncode == 2 and f"write @{RESPONSE}" in forgotten.stderr


def shown_word(message):
    return instances(re.search(r"word (.*cycle\{.*?\})", message)[1])


def test_bounds_that_cross_are_an_error_that_shows_a_word():
    done = run("learn", "--at-least", "GF a", "--at-most", "FG a")
    assert done.returncode == 2 and "the bounds cross" in done.stderr
    assert automaton("GF a & !FG a").intersects(shown_word(done.stderr))


def test_a_restriction_that_the_bounds_rule_out_is_an_error():
    done = run("learn", "--at-least", "GF a", "--at-most", "F a", "--acceptance=safety")
    assert done.returncode == 2 and "no safety automaton" in done.stderr
    assert automaton("G!a").intersects(shown_word(done.stderr))


@pytest.mark.parametrize(
    "flag, line", [("--at-least", "- cycle{a&b}"), ("--at-most", "+ cycle{!a&b}")]
)
def test_a_word_that_contradicts_a_bound_is_an_error(flag, line):
    done = run("learn", flag, "GF a", text=f"AP: a b\n+ cycle{{a&!b}}\n{line}\n")
    assert done.returncode == 2 and done.stdout == ""
    assert "<stdin>:3" in done.stderr and line[2:] in done.stderr


def test_a_word_that_breaks_the_assumption_is_ignored_with_a_note():
    sample = "AP: a b\n+ cycle{a&!b}\n- cycle{!a&!b}\n+ cycle{!a&b}\n- cycle{!a&b}\n"
    done = run("learn", "--given", "G!b", "--emit=ltl", "--effort=0.05", text=sample)
    assert done.stdout == "a\n"
    assert "2 words break --given" in done.stderr and "cycle{!a&b}" in done.stderr


def test_mining_again_reports_only_what_is_new(tmp_path):
    rng = random.Random(0)
    steps = [(rng.randint(0, 1), rng.randint(0, 1)) for _ in range(600)]
    rows = [f"{a},{b},{a & b},{last[0]}" for (a, b), last in zip(steps[1:], steps, strict=False)]
    (tmp_path / "run.csv").write_text("\n".join(["a,b,both,late", *rows]) + "\n")
    mine = ["learn", "--mine", "--inputs=a,b", "--emit=rules", "--positive", tmp_path / "run.csv"]
    known = "G(both <-> (a & b))"
    news = dpainf(*mine, "--given", known)
    rules = [line for line in news.splitlines() if not line.startswith("#")]
    assert "both" not in "".join(rules)
    assert spot.are_equivalent(" & ".join(rules), "G(a <-> X late)")
    (tmp_path / "all.ltl").write_text(dpainf(*mine))
    assert "G" not in dpainf(*mine, "--given", f"@{tmp_path}/all.ltl")


@pytest.mark.parametrize("seed", range(25))
def test_reducing_under_an_assumption_is_right_and_never_larger(seed):
    rng = random.Random(seed)
    first, second, third, given = rng.sample(FORMULAS, 4)
    formula = f"(({first}) & ({second})) xor X({third})"
    hoa = automaton(formula).to_str()
    reduced = dpainf("reduce", "--given", given, "--effort=0.1", text=hoa)
    assert lies_between(parse(reduced), formula, formula, given)
    assert state_counts(reduced) <= state_counts(dpainf("reduce", "--effort=0.1", text=hoa))


def test_reducing_under_an_assumption_claims_only_a_bound_that_holds():
    hoa = automaton("G(a -> XX b)").to_str()
    usual = run("reduce", "--stats", text=hoa)
    assumed = run("reduce", "--stats", "--given", "G(b -> X b)", "--effort=0.1", text=hoa)
    exact = run("reduce", "--stats", "--given", "G(b -> X b)", "--exact", text=hoa)

    def lower_bound(done):
        return int(re.search(r"lower.bound\D+(\d+)", done.stderr)[1])

    (fewest,) = state_counts(exact.stdout)
    assert lower_bound(assumed) <= lower_bound(exact) == fewest < lower_bound(usual)


def test_equiv_and_explain_ignore_the_words_that_break_the_assumption():
    hoa = automaton("GF ack").to_str()
    assert run("equiv", RESPONSE, text=hoa).returncode == 1
    assert run("equiv", "--given", "GF req", RESPONSE, text=hoa).returncode == 0
    differing = run("equiv", "--given", "F req", RESPONSE, text=hoa)
    assert differing.returncode == 1
    assert automaton("F req").intersects(instances(differing.stdout[2:].strip()))
    assert dpainf("explain", "--given", "GF req", "--effort=0.1", RESPONSE) == "GF ack\n"


def member_with_free_words(folder):
    """It knows `G(req -> F ack)` on the words with `GF req`, and leaves the others free."""
    script = folder / "member"
    script.write_text(
        "while IFS= read -r word; do\n"
        f'  if {DPAINF} run -f "GF req" "$word" | grep -q accepted\n'
        f'  then echo "$word" | {DPAINF} classify {RESPONSE} | tail -n 1\n'
        "  else echo '?'; fi\n"
        "done\n"
    )
    return f"sh {script}"


def test_a_member_may_leave_words_free(tmp_path):
    flags = ["--member", member_with_free_words(tmp_path), "--max-queries=150", "--effort=0.1"]
    assert dpainf("learn", *flags, "--emit=ltl", text="AP: req ack") == "GF ack\n"


def test_a_teacher_needs_no_signs():
    teacher = f"{DPAINF} equiv {RESPONSE} | cut -c 3-"
    answer = dpainf("learn", "--teacher", teacher, "--effort=0.1", text="AP: req ack")
    assert spot.are_equivalent(parse(answer), automaton("G(req -> F ack)"))


ORACLES = {
    "member": ["--member", f"{DPAINF} classify {RESPONSE}", "--max-queries=300"],
    "teacher": ["--teacher", f"{DPAINF} equiv {RESPONSE}"],
    "both": [
        "--member",
        f"{DPAINF} classify {RESPONSE}",
        "--teacher",
        f"{DPAINF} equiv {RESPONSE}",
    ],
}


@pytest.mark.parametrize("oracles", ORACLES)
def test_oracles_give_a_formula(oracles):
    said = dpainf("learn", *ORACLES[oracles], "--emit=ltl", "--effort=0.2", text="AP: req ack")
    assert said == "G(req -> F ack)\n"


@pytest.mark.parametrize("oracles", ORACLES)
def test_oracles_go_with_bounds(oracles):
    bounds = ["--at-least", "G!req", "--at-most", "F req -> F ack"]
    answer = dpainf("learn", *ORACLES[oracles], *bounds, "--effort=0.2", text="AP: req ack")
    assert spot.are_equivalent(parse(answer), automaton("G(req -> F ack)"))


def test_a_member_is_not_asked_what_the_bounds_settle(tmp_path):
    member = f"tee {tmp_path}/asked | {DPAINF} classify {RESPONSE}"
    flags = ["--member", member, "--max-queries=100", "--effort=0.1"]
    dpainf("learn", *flags, "--at-least", "GF ack", "--given", "F req", text="AP: req ack")
    asked = (tmp_path / "asked").read_text().splitlines()
    settled = automaton("GF ack | G!req")
    assert asked and not any(settled.intersects(instances(word)) for word in asked)


def test_a_teacher_that_contradicts_a_bound_is_an_error():
    done = run("learn", *ORACLES["teacher"], "--at-least", "F ack", text="AP: req ack")
    assert done.returncode == 2 and done.stdout == "" and "--at-least" in done.stderr


@pytest.mark.parametrize("formula", ["true", "false"])
def test_no_proposition_is_needed(formula):
    hoa = dpainf("translate", "-f", formula)
    assert dpainf("explain", text=hoa) == f"{formula}\n"
    assert dpainf("explain", "--given=true", text=hoa) == f"{formula}\n"
    assert state_counts(dpainf("reduce", "--given=true", text=hoa)) == [1]
    bounds = ["--at-least", formula, "--at-most", formula]
    assert dpainf("learn", *bounds, "--emit=ltl") == f"{formula}\n"
    assert spot.are_equivalent(parse(dpainf("learn", *bounds, "--teacher=true")), formula)


def test_a_bound_with_past_operators_can_be_part_of_a_formula(tmp_path):
    known = "G(e -> Y a)"
    target = tmp_path / "target.hoa"
    target.write_text(dpainf("translate", "-f", f"{known} & G(a -> F b)"))
    oracles = ["--member", f"{DPAINF} classify {target}", "--teacher", f"{DPAINF} equiv {target}"]
    rules = dpainf("learn", "--emit=rules", "--at-most", known, *oracles, text="AP: a b e")
    assert spot.are_equivalent(
        parse(dpainf("translate", "--conjoin", text=rules)), parse(target.read_text())
    )
    bounds = ["--at-least", f"{known} & F e", "--at-most", f"{known} & F e"]
    words = "+ cycle{a&!e; a&e}\n- cycle{!a&e}\n- cycle{a&e}\n- cycle{a&!e}"
    rules = dpainf("learn", "--emit=rules", *bounds, text=words)
    assert f"# alone decides 2 words\n{known}" in rules

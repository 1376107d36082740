"""`translate` beside Spot's translator, and as the translator of the real Storm."""

import os
import pty
import subprocess

import pytest
import spot
import spot.gen
import stormpy

from harness import DPAINF, ROOT, dpainf, needs, parse, pattern_formulas, state_counts, tool

SPELLINGS = [
    "[](a -> <>b)", "a /\\ b \\/ c", "a && b || ~c", "a * b + c", "a ^ b <=> c", "a => b --> c",
    "a xor b | c", "a V b", "a M b W c", "a U b U c", "a -> b <-> c", "()a", "a=0 U b=1",
    "X[2] a", "X[!] a", "X[2!] a", "F[1:3] a", "G[2..4] a", "F[2:] a", "G[1:$] a", "F[0:2!] a",
    "□(a → ◇b)", "○a ∧ ¬b ∨ c", "a ↔ b ⊕ c", "GFa & FGb", "Fa U Gb", "!a U b", "TRUE U a", "1 & !0",
    '"a b" U "G"', "a /* why */ U b", "F1 U _x.y", "a\u0305 U b",
]  # fmt: skip


def test_each_spelling_means_what_it_means_to_spot():
    automata = spot.automata(dpainf("translate", text="\n".join(SPELLINGS)))
    for text, automaton in zip(SPELLINGS, automata, strict=True):
        assert spot.are_equivalent(automaton, spot.formula(text)), text


def test_lbt_is_read_as_spot_writes_it():
    formulas = [spot.formula(text) for text in pattern_formulas()[::3] + ['p0 xor ("a b" M p1)']]
    text = "\n".join(formula.to_str("lbt") for formula in formulas)
    automata = spot.automata(dpainf("translate", "--lbt", text=text))
    assert all(spot.are_equivalent(*pair) for pair in zip(automata, formulas, strict=True))


@needs("ltlcross", "randltl")
def test_ltlcross_finds_no_fault_on_random_formulas():
    formulas = tool("randltl", "-n", "60", "--tree-size=8..18", "--seed=1", "3")
    ours = [f"{DPAINF} translate {flags} -f %f -o %O" for flags in ("", "-S -C")]
    translators = [
        *ours,
        f"{DPAINF} translate --lbt -f %l -o %O",
        "ulimit -v 2000000; ltl2tgba %f > %O",
    ]
    tool("ltlcross", "--stop-on-error", "--products=3", *translators, text=formulas)


@pytest.mark.parametrize(
    ("family", "size", "states"), [("GF_EQUIV", 7, 14), ("GF_EQUIV_XN", 6, 64), ("KR_N", 2, 83)]
)
def test_hard_families_need_no_more_states_than_in_spot(family, size, states):
    formula = spot.gen.ltl_pattern(getattr(spot.gen, f"LTL_{family}"), size)
    assert state_counts(dpainf("translate", "-C", "-f", str(formula)))[0] <= states


def test_state_based_output_has_its_marks_on_states_and_keeps_the_kind():
    formulas = pattern_formulas()
    stream = dpainf("translate", "-S", "-C", text="\n".join(formulas))
    for text, hoa in zip(formulas, stream.split("--END--\n"), strict=False):
        automaton = parse(hoa + "--END--")
        assert "state-acc" in hoa and spot.is_complete(automaton), text
        assert spot.are_equivalent(automaton, spot.formula(text)), text
    sample = dpainf("sample", "--characteristic", "-f", "FG a | FG b")
    learned = dpainf("learn", "--acceptance=cobuchi", "-S", text=sample)
    assert "{0}" not in learned and spot.are_equivalent(parse(learned), spot.formula("FG a | FG b"))


MODEL = """{kind}
module walk
  x : [0..5] init 0;
  [] x=0 -> 0.5:(x'=1) + 0.3:(x'=3) + 0.2:(x'=5);
  [] x=1 -> 0.6:(x'=2) + 0.4:(x'=1);
  [] x=2 -> 0.7:(x'=1) + 0.3:(x'=2);
  [] x=3 -> 0.5:(x'=4) + 0.5:(x'=0);
  [] x=3 -> 0.9:(x'=3) + 0.1:(x'=1);
  [] x=4 -> 0.5:(x'=4) + 0.5:(x'=5);
  [] x=4 -> (x'=4);
  [] x=5 -> (x'=5);
endmodule
"""
PATHS = [
    "G F x=2",
    "(F G x>3) | (X X x=2)",
    "((G F x=1) | (F G x=4)) & ((G F x=2) | (F G x!=5)) & (F x=3)",
    "((F G x=4) | (G F x=1)) & ((F G x!=2) | (G F x=0)) & ((G F x=4) | (F G x<3))",
    "(x<3 U x=2) & (G (x!=1 | X x>0))",
]


@pytest.mark.parametrize(("kind", "query"), [("dtmc", "P"), ("mdp", "Pmax"), ("mdp", "Pmin")])
def test_storm_gets_the_same_probabilities_with_our_translator(kind, query, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    (tmp_path / "dpainf").write_text(f'#!/bin/sh\necho called >> calls\nexec {DPAINF} "$@"\n')
    (tmp_path / "dpainf").chmod(0o755)
    monkeypatch.setenv("DPAINF", str(tmp_path / "dpainf"))
    (tmp_path / "model").write_text(MODEL.format(kind=kind))
    program = stormpy.parse_prism_program("model")
    text = ";".join(f"{query}=? [ {path} ]" for path in PATHS)
    properties = stormpy.parse_properties(text, program)
    model = stormpy.build_model(program, properties)
    with_ours = stormpy.Environment()
    with_ours.modelchecker().ltl2da_tool = str(ROOT / "scripts/dpainf-for-storm")
    for wanted in properties:
        theirs = stormpy.model_checking(model, wanted).get_value_vector()
        ours = stormpy.model_checking(model, wanted, environment=with_ours).get_value_vector()
        assert ours == pytest.approx(theirs, abs=1e-4), wanted
    assert len((tmp_path / "calls").read_text().split()) == len(PATHS)


def test_the_script_for_prism_writes_what_its_reader_demands(tmp_path):
    formula = spot.formula("(GFp0 -> GFp1) & (GFp2 -> GF(p0 | !p1))")
    (tmp_path / "in").write_text(formula.to_str("lbt"))
    script = [ROOT / "scripts/dpainf-for-prism", tmp_path / "in", tmp_path / "out"]
    subprocess.run(script, env={**os.environ, "DPAINF": DPAINF}, check=True)
    hoa = (tmp_path / "out").read_text()
    automaton = parse(hoa)
    assert automaton.acc().is_rabin() > 1 and "|" not in hoa.partition("--BODY--")[2]
    assert spot.is_complete(automaton) and spot.are_equivalent(automaton, formula)


def test_on_a_terminal_check_shows_the_steps_around_a_violation(tmp_path):
    (tmp_path / "t.csv").write_text(
        "req,other,level\n" + "0,0,2\n" * 6 + "1,1,2\n0,0,9\n0,1,3\n" * 2
    )
    reader, terminal = pty.openpty()
    command = [DPAINF, "check", "--positive", "t.csv", "-f", 'G(req -> X "level < 5")']
    subprocess.run(command, stdout=terminal, cwd=tmp_path)
    rows = [line.split() for line in os.read(reader, 10_000).decode().splitlines()[1:]]
    assert rows[0] == ["step", "line", "req", "level"] and len(rows) == 6
    assert rows[4] == [">", "7", "9", "0", "9"]


def test_spots_simplified_form_of_many_limits_translates_too():
    formula = "G(Fa&Fb&Fc&Fd&Fe&Ff&Fg&Fz) | (FG!z & F(G!a|G!b|G!c|G!d|G!e|G!f|G!g))"
    assert state_counts(dpainf("translate", "-f", formula)) == [14]

"""Spot judges the filters, and reads and rewrites what they write."""

import itertools
import random

import pytest
import spot

import inputs
from harness import ROOT, body, dpainf, equivalent, parse, pattern_formulas, run

EXAMPLES = sorted((ROOT / "hoa-examples").glob("*.hoa"))


def automata_of(stream):
    return [text + "--END--\n" for text in stream.split("--END--\n")[:-1]]


def random_automata(acceptance, count):
    """Deterministic and mostly incomplete, with up to two marks on an edge."""
    rng = random.Random(acceptance)
    condition = spot.acc_code(acceptance)
    sets = condition.used_sets().max_set()
    for _ in range(count):
        states = rng.randint(1, 5)
        lines = [f'HOA: v1 States: {states} Start: {rng.randrange(states)} AP: 2 "a" "b"']
        lines.append(f"Acceptance: {sets} {condition} --BODY--")
        for state in range(states):
            lines.append(f"State: {state}")
            for label in rng.choice(
                [["t"], ["0", "!0"], ["0&1", "0&!1", "!0&1", "!0&!1"], ["1", "0&!1"]]
            ):
                marks = sorted(rng.sample(range(sets), min(sets, rng.randint(0, 2))))
                lines.append(f"[{label}] {rng.randrange(states)} {{{' '.join(map(str, marks))}}}")
        yield "\n".join(lines) + "\n--END--\n"


def rewritings(hoa):
    automaton = parse(hoa)
    max_odd = spot.change_parity(automaton, spot.parity_kind_max, spot.parity_style_odd)
    yield from (spot.sbacc(automaton).to_str(), max_odd.to_str())
    yield from (automaton.to_str("hoa", "i"), automaton.to_str("hoa", "l"))


PARITY = [f"parity {kind} {style} 4" for kind in ("min", "max") for style in ("even", "odd")]
KEEP_STRUCTURE = [*PARITY, "Buchi", "co-Buchi", "t", "f", "Rabin 1", "Streett 1"]
OTHERS = ["Rabin 3", "Streett 2", "generalized-Buchi 3", "generalized-Rabin 2 2 1"]


@pytest.mark.parametrize(
    "acceptance", [*KEEP_STRUCTURE, *OTHERS, "(Fin(0)&Inf(1))|(Inf(0)&Fin(1))"]
)
def test_filters_keep_the_language_and_claim_only_what_holds(acceptance):
    originals = list(random_automata(acceptance, 30))
    for command in ("normalize", "minimize", "precise"):
        answers = automata_of(dpainf(command, text="".join(originals)))
        for original, answer in zip(originals, answers, strict=True):
            automaton = parse(answer)
            assert equivalent(original, answer)
            assert spot.is_deterministic(automaton) and spot.is_colored(automaton)
            assert (" complete" in answer) == spot.is_complete(automaton)
            assert automaton.get_acceptance() == spot.acc_code(
                f"parity min even {automaton.num_sets()}"
            )
            if command == "normalize" and acceptance in KEEP_STRUCTURE:
                assert automaton.num_states() == parse(original).num_states()


def test_one_language_has_one_precise_dpa():
    for formula in pattern_formulas():
        propositions = sorted(map(str, spot.atomic_prop_collect(spot.formula(formula))))
        bodies = set()
        for options in (
            ["generic"],
            ["parity max odd", "state-based", "complete"],
            ["parity", "low"],
        ):
            automaton = spot.translate(formula, "deterministic", *options)
            for name in propositions:
                automaton.register_ap(name)
            bodies.add(
                (
                    automaton.to_str().split("AP:")[1].split("\n")[0],
                    body(dpainf("precise", "--valuations", text=automaton.to_str())),
                )
            )
        assert len(bodies) == len({header for header, _ in bodies}), formula


@pytest.mark.parametrize("reference", EXAMPLES, ids=lambda path: path.stem)
def test_we_read_our_automata_after_spot_has_rewritten_them(reference):
    precise = dpainf("precise", reference)
    for ours in (
        precise,
        dpainf("normalize", reference),
        dpainf("learn", "--effort=0.05", reference.with_suffix(".txt")),
    ):
        for theirs in rewritings(ours):
            assert run("equiv", reference, text=theirs).returncode == 0
    for stream in (dpainf("forc", reference), dpainf("precise", "--emit", "fwpm", reference)):
        assert all(spot.is_deterministic(parse(part)) for part in automata_of(stream))
    for style in ("", "t", "l", "i"):
        parts = [
            parse(part).to_str("hoa", style) for part in automata_of(dpainf("forc", reference))
        ]
        assert equivalent(dpainf("forc2dpa", text="\n".join(parts)), precise)


def test_equiv_agrees_with_spot_and_its_counterexamples_separate(tmp_path):
    rng = random.Random(1)
    automata = [*random_automata("parity min odd 3", 12), *random_automata("Streett 2", 6)]
    automata += [inputs.over_letters(inputs.random_table(rng, 2, n, 3)) for n in (2, 2, 2, 3, 3)]
    automata += [hoa.replace('"a" "b"', '"b" "c"') for hoa in automata[:4]]
    automata += [hoa.replace('"a" "b"', '"b" "a"') for hoa in automata[:4]]
    verdicts = []
    for reference, other in itertools.product(automata, repeat=2):
        (tmp_path / "ref.hoa").write_text(reference)
        done = run("equiv", "--valuations", tmp_path / "ref.hoa", text=other)
        verdicts.append(equivalent(reference, other))
        assert done.returncode == (0 if verdicts[-1] else 1)
        if not verdicts[-1]:
            word = spot.parse_word(done.stdout[2:].strip()).as_automaton()
            accepted = [parse(hoa).intersects(word) for hoa in (reference, other)]
            assert accepted == [done.stdout[0] == "+", done.stdout[0] == "-"]
    assert len(automata) < sum(verdicts) < len(verdicts)


@pytest.mark.parametrize("reference", EXAMPLES, ids=lambda path: path.stem)
@pytest.mark.parametrize("leading", ["residual", "automaton"])
def test_a_family_of_mappings_joins_to_the_precise_automaton(reference, leading):
    mappings = dpainf("precise", "--emit=fwpm", "--leading", leading, reference)
    precise = dpainf("precise", "--leading", leading, reference)
    joined = automata_of(dpainf("forc2dpa", text=mappings + dpainf("forc", reference)))
    assert len(joined) == 2 and all(equivalent(one, reference.read_text()) for one in joined)
    assert body(joined[0]) == body(precise)


def test_dpainf_takes_a_leading_congruence(tmp_path):
    reference = ROOT / "hoa-examples/two-classes.hoa"
    sample = dpainf("sample", "--characteristic", reference)
    leading = tmp_path / "leading.hoa"
    learn = ["learn", "--algorithm=dpainf", "--leading", leading]
    leading.write_text(dpainf("precise", "--emit=leading", reference))
    assert equivalent(dpainf(*learn, text=sample), reference.read_text())

    # A finer congruence than the learner would choose stays as it is.
    leading.write_text(dpainf("precise", reference))
    kept = dpainf(*learn, "--emit=leading", text=sample)
    assert parse(kept).num_states() == parse(leading.read_text()).num_states() > 2

    leading.write_text(dpainf("precise", "--emit=leading", ROOT / "hoa-examples/aba.hoa"))
    too_coarse = run(*learn, text=sample)
    assert too_coarse.returncode == 2 and "does not fit the sample" in too_coarse.stderr

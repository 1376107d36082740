"""Spot judges what is learned."""

import os
import random
import shutil
import subprocess
import sys
from concurrent.futures import ThreadPoolExecutor

import pytest
import spot

import inputs
from harness import DPAINF, ROOT, dpainf, equivalent, parse, pattern_formulas, round_trip_fault, run

EXAMPLES = sorted((ROOT / "hoa-examples").glob("*.hoa"))
AUTFILT = shutil.which("autfilt") or str(ROOT / "scripts/autfilt")

SPOT_TEACHER = """
import spot, sys
reference, hypothesis = spot.automaton(sys.argv[1]), spot.automaton(sys.stdin.read())
for sign, inside, outside in (("+", reference, hypothesis), ("-", hypothesis, reference)):
    if word := inside.intersecting_word(spot.complement(outside)):
        print(sign, word)
"""


def round_trip_faults(automata):
    with ThreadPoolExecutor(2) as pool:
        faults = pool.map(lambda hoa: round_trip_fault(hoa, effort="0.01"), automata)
        return [(fault, hoa) for fault, hoa in zip(faults, automata, strict=True) if fault]


@pytest.mark.parametrize("algorithm", ["auto", "dpainf"])
@pytest.mark.parametrize("reference", EXAMPLES, ids=lambda path: path.stem)
def test_autfilt_finds_each_example_learned(reference, algorithm):
    sample = reference.with_suffix(".txt")
    learned = dpainf("learn", f"--algorithm={algorithm}", sample)
    done = subprocess.run([AUTFILT, "-q", "--equivalent-to", reference], input=learned, text=True)
    assert done.returncode == 0


@pytest.mark.parametrize(
    ("name", "formula"),
    [
        ("response", "G(req -> F ack)"),
        ("persistence", "FG stable"),
        ("fairness", "GF enabled -> GF taken"),
        ("aba", "G(a xor b) & (FG a | GF(a & X(b & X a)))"),
        ("l3", "G((a & !b & !c) | (!a & b & !c) | (!a & !b & c)) & GF a & GF b & GF c"),
    ],
)
def test_references_have_their_languages(name, formula):
    reference = spot.automaton(str(ROOT / f"hoa-examples/{name}.hoa"))
    assert spot.are_equivalent(reference, spot.formula(formula))


def test_round_trip_on_the_examples():
    assert round_trip_faults([path.read_text() for path in EXAMPLES]) == []


def test_round_trip_on_random_dpas():
    rng = random.Random(0)
    automata = []
    for _ in range(200):
        letters = rng.choice([2, 2, 3, 4])
        table = inputs.random_table(
            rng, rng.randint(1, 7 - letters // 2), letters, rng.randint(2, 5)
        )
        automata.append(
            inputs.over_valuations(table) if letters == 4 else inputs.over_letters(table)
        )
    assert round_trip_faults(automata) == []


def test_round_trip_on_spots_patterns():
    automata = [spot.translate(f, "deterministic", "generic").to_str() for f in pattern_formulas()]
    assert len(automata) > 50
    assert round_trip_faults(automata) == []


@pytest.mark.parametrize("start", ["", "header"])
@pytest.mark.parametrize("name", ["response", "fairness", "aba"])
def test_spots_own_counterexamples_teach(name, start, tmp_path):
    reference = ROOT / f"hoa-examples/{name}.hoa"
    lines = reference.with_suffix(".txt").read_text().splitlines()
    header = next(line for line in lines if not line.startswith("#")) if start else ""
    (tmp_path / "teacher.py").write_text(SPOT_TEACHER)
    teacher = f"'{sys.executable}' '{tmp_path}/teacher.py' '{reference}'"
    assert equivalent(dpainf("learn", "--teacher", teacher, text=header), reference.read_text())


@pytest.mark.parametrize("formula", ["G(req -> F ack)", "GF req -> (GF ack & (busy U Xreq))"])
def test_spot_as_both_oracles_teaches_a_formula(formula):
    script = f"'{sys.executable}' '{ROOT}/hoa-examples/ltl_oracle.py'"
    flags = [f"--{role}={script} {role} '{formula}'" for role in ("member", "teacher")]
    learned = dpainf("learn", *flags, text="AP: req ack busy")
    assert spot.are_equivalent(parse(learned), spot.formula(formula))


def test_spot_reads_our_words_whatever_the_names():
    names = ["Fa", "xor", "true", "x > 1", 'say "hi"', "G", "U", "a.b", "1st", "first_match"]
    atoms = [spot.formula.ap(name) for name in names]
    formula = spot.formula.G(spot.formula.F(spot.formula.Or(atoms)))
    hoa = spot.translate(formula, "deterministic").to_str()
    lines = dpainf("sample", "--random", "20", text=hoa).splitlines()[1:]
    assert len(lines) == 20
    for line in lines:
        assert parse(hoa).intersects(spot.parse_word(line[2:]).as_automaton()) == (line[0] == "+")
    assert equivalent(dpainf("learn", text=dpainf("sample", "--characteristic", text=hoa)), hoa)


def test_the_makefile_rebuilds_only_what_changed(tmp_path):
    folder = shutil.copytree(ROOT / "hoa-examples", tmp_path / "x", ignore=lambda *_: ["build"])

    def make():
        command = ["make", "-j4", f"DPAINF={DPAINF}", f"AUTFILT={AUTFILT}"]
        return subprocess.run(command, cwd=folder, capture_output=True, text=True)

    first = make()
    assert first.returncode == 0 and first.stdout.count("--equivalent-to") == len(EXAMPLES)
    assert " learn " not in make().stdout
    (folder / "aba.txt").write_text("+ (ab)^w\n")
    os.utime(folder / "build/aba.hoa", (0, 0))
    after_a_change = make()
    assert after_a_change.returncode != 0 and after_a_change.stdout.count(" learn ") == 1
    assert make().returncode != 0


ARBITER = "G(r0 -> F g0) & G(r1 -> F g1) & G(r2 -> F g2) & G!((g0 & g1) | (g0 & g2) | (g1 & g2))"


@pytest.mark.parametrize("emit", ["dpa", "ltl"])
@pytest.mark.parametrize("seed", range(3))
def test_a_clean_sample_that_is_learned_well_gets_no_warning(seed, emit):
    sample = dpainf("sample", "--random=100", f"--seed={seed}", "-f", ARBITER)
    done = run("learn", "--effort=0.2", "--emit", emit, text=sample)
    assert done.returncode == 0 and "memorizes" not in done.stderr and "--noise" not in done.stderr


@pytest.mark.parametrize("emit", ["dpa", "ltl"])
def test_a_wrong_sign_among_many_right_ones_gets_the_note(emit):
    sample = dpainf("sample", "--random=400", "-f", "G(req -> F ack)")
    flipped = "\n-".join(sample.rsplit("\n+", 1))
    assert "--noise" in run("learn", "--effort=0.2", "--emit", emit, text=flipped).stderr

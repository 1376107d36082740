"""`--ltlf`, as Spot's `ltlfilt --from-ltlf` and `autfilt --to-finite` judge it."""

import gzip
import itertools
import json
import random
import re

import pytest
import spot

from harness import DPAINF, dpainf, needs, parse, run, tool

STEPS = ["!a&!b", "a&!b", "!a&b", "a&b"]
RUNS = [list(steps) for length in range(4) for steps in itertools.product(STEPS, repeat=length)]


def random_formulas(count):
    drawn = spot.randltl(["a", "b"], count, seed=3, tree_size=(2, 10), ltl_priorities="X=3")
    rng = random.Random(0)
    texts = (re.sub("X", lambda _: rng.choice(["X", "X[!]"]), str(formula)) for formula in drawn)
    return [*texts, "F[1:2!] a", "G[0:2!] a & F[0:2] b", "X[!] X X[2!] a", "G[2:] a", "1"]


def from_ltlf(formula):
    return spot.formula(tool("ltlfilt", "--from-ltlf", "-f", formula))


def lasso(steps):
    return "".join(f"{step}&alive; " for step in steps) + "cycle{!a&!b&!alive}"


def accepts(automaton, steps):
    return automaton.intersects(spot.parse_word(lasso(steps)).as_automaton())


def finite_automaton_accepts(automaton, steps):
    state = automaton.get_init_state_number()
    for step in steps:
        letter = spot.formula_to_bdd(spot.formula(step), automaton.get_dict(), automaton)
        edges = [edge for edge in automaton.out(state) if edge.cond & letter != spot.buddy.bddfalse]
        if not edges:
            return False
        state = edges[0].dst
    return automaton.state_is_accepting(state)


def as_sample(signs):
    lines = (f"{'+' if sign else '-'} {'; '.join([*steps, '...'])}" for steps, sign in signs)
    return "\n".join(["AP: a b", *lines])


@needs("ltlfilt")
def test_formulas_are_translated_checked_and_written_as_spot_means_them():
    formulas = random_formulas(60)
    text = "\n".join(formulas)
    for formula, ours in zip(
        formulas, spot.automata(dpainf("translate", "--ltlf", text=text)), strict=True
    ):
        expected = from_ltlf(formula)
        assert spot.are_equivalent(ours, expected), formula
        rules = dpainf("convert", "--ltlf", "--syntax=spot", text=formula).splitlines()
        again = " & ".join(f"({rule})" for rule in rules)
        assert "alive" not in again and spot.are_equivalent(from_ltlf(again), expected), formula
        automaton = expected.translate()
        sample = as_sample((steps, accepts(automaton, steps)) for steps in RUNS)
        assert dpainf("check", "--ltlf", "-f", formula, "-", text=sample) == "", formula
        assert dpainf("classify", "--ltlf", "-f", formula, text=sample) == sample + "\n", formula


@needs("autfilt")
@pytest.mark.parametrize("seed", range(6))
def test_a_learned_automaton_fits_as_a_finite_one(seed):
    rng = random.Random(seed)
    signs = [
        ([], seed % 2 == 0),
        *((steps, rng.random() < 0.5) for steps in rng.sample(RUNS[1:], 12)),
    ]
    learned = dpainf("learn", "--ltlf", "--effort=0.02", text=as_sample(signs))
    finite = parse(tool("autfilt", "--to-finite", text=learned))
    for steps, sign in signs:
        assert accepts(parse(learned), steps) == finite_automaton_accepts(finite, steps) == sign
    formula = run("learn", "--ltlf", "--emit=ltl", "--effort=0.02", text=as_sample(signs))
    if signs[0][1]:
        assert formula.returncode == 2 and "empty run" in formula.stderr
    else:
        automaton = from_ltlf(formula.stdout).translate()
        assert all(accepts(automaton, steps) == sign for steps, sign in signs), formula.stdout


@needs("ltlfilt")
@pytest.mark.parametrize(
    "formula", ["G(a -> F b)", "G a", "!b W a", "G(a -> X b)", "G(a -> X[!] b)", "a U b", "true"]
)
def test_a_formula_comes_back_from_its_runs_and_from_its_automaton(formula, tmp_path):
    automaton = dpainf("translate", "--ltlf", "-f", formula)
    answers = [dpainf("explain", "--ltlf", "--effort=0.2", text=automaton)]
    runs = dpainf("sample", "--ltlf", "--random=300", "-f", formula)
    answers.append(dpainf("learn", "--ltlf", "--emit=ltl", "--effort=0.2", text=runs))
    for answer in answers:
        assert spot.are_equivalent(from_ltlf(answer), from_ltlf(formula)), answer
        assert spot.length(spot.formula(answer)) <= spot.length(spot.formula(formula)) + 2, answer
    assert dpainf("equiv", "--ltlf", "-f", formula, text=automaton) == ""
    assert run("run", "--ltlf", "a&b; !a&b; ...", "-f", formula).returncode == (formula == "G a")


def test_oracles_teach_whole_runs(tmp_path):
    (tmp_path / "target.ltl").write_text("G(a -> X[!] b)")
    judge = f"--ltlf {tmp_path}/target.ltl"
    for member in ([], ["--member", f"{DPAINF} classify {judge}"]):
        flags = ["--ltlf", "--teacher", f"{DPAINF} equiv {judge}", *member]
        learned = dpainf("learn", *flags, text="AP: a b\n+ a&b; !a&b; ...")
        assert dpainf("equiv", "--ltlf", tmp_path / "target.ltl", text=learned) == ""


LOG = [["order", "pay & go", "ship"], ["order", "cancel"], []]


def test_each_format_gives_the_same_runs(tmp_path):
    def event(name):
        return f'<event><string key="concept:name" value="{name.replace("&", "&amp;")}"/></event>\n'

    traces = "".join(f"<trace>\n{''.join(map(event, events))}</trace>\n" for events in LOG)
    xes = f'<?xml version="1.0"?>\n<!-- A log. -->\n<log>\n{traces}</log>\n'
    (tmp_path / "log.xes.gz").write_bytes(gzip.compress(xes.encode()))
    (tmp_path / "wide.xes").write_text(xes, encoding="utf-16")
    lines = ("+ " + "; ".join([*map(json.dumps, events), "..."]) for events in LOG)
    native = "\n".join(['alphabet: cancel order "pay & go" ship', *lines])
    expected = dpainf("convert", "--ltlf", text=native)
    assert dpainf("convert", text=xes) == dpainf("convert", "--ltlf", text=expected) == expected
    for file in ("log.xes.gz", "wide.xes"):
        assert dpainf("convert", "--positive", tmp_path / file) == expected
    report = run("check", "--positive", "-", "-f", "G(order -> F ship)", text=xes).stdout
    assert report.startswith("<stdin>:11: step 1: G(order -> F ship) is broken once\n")
    for cut, said in [(xes[:-30], "<stdin>:1"), (xes.replace("concept:name", "x"), "<stdin>:5:")]:
        done = run("convert", text=cut)
        assert done.returncode == 2 and said in done.stderr

    expected = dpainf("convert", "--ltlf", text='AP: "0" "1"\n+ "0"&!"1"; !"0"&"1"; ...\n- ...')
    bolt = {"positive_traces": [{"0": [1, 0], "1": ["0", "1"]}], "negative_traces": [{"0": []}]}
    for text in ("2 2\n1 2 0 1\n0 0\n", json.dumps(bolt)):
        assert dpainf("convert", "--ltlf", text=text) == expected
        assert "--ltlf" in run("convert", text=text).stderr
    assert "<stdin>:3:" in run("convert", "--ltlf", text="2 2\n1 1 0\n0 2 1\n").stderr


def test_each_of_several_equal_runs_is_named():
    log = "".join("a\n--\n" if number % 100 == 50 else "a\nb\n--\n" for number in range(300))
    flags = ["--ltlf", "--positive", "-"]
    mined = run("learn", "--mine", "--noise", "--emit=ltl", *flags, text=log).stderr
    checked = run("check", "-f", "F b", *flags, text=log).stdout
    for said in (mined, checked):
        assert set(re.findall(r"<stdin>:(\d+)", said)) == {"151", "450", "749"}


def test_a_case_column_parts_a_table():
    rows = [
        f"{pid},{event},x{pid}{event}"
        for event in ("login", "work", "logout")
        for pid in range(300)
    ]
    table = "\n".join(["Pid,EventId,Text", *rows])
    flags = ["--mine", "--ltlf", "--emit=rules", "--positive", "-", "--variables=EventId"]
    assert "may name the run of each row" in run("learn", *flags, text=table).stderr
    rules = dpainf("learn", *flags, "--case=Pid", text=table)
    assert "in 300 runs" in rules
    mined = " & ".join(f"({line})" for line in rules.splitlines() if not line.startswith("#"))
    for events, verdict in [("login work logout", 0), ("login work", 1), ("work login logout", 1)]:
        other = "\n".join(["Pid,EventId", *(f"7,{event}" for event in events.split())])
        checked = run("check", "--ltlf", "--case=Pid", "--positive", "-", "-f", mined, text=other)
        assert checked.returncode == verdict
    assert "no such column" in run("learn", *flags, "--case=Tid", text=table).stderr
    as_pm4py_writes_it = table.replace("Pid,", "case:concept:name,")
    assert dpainf("learn", *flags, text=as_pm4py_writes_it) == rules


@needs("ltlfilt")
def test_the_rules_of_a_table_demand_nothing_after_the_end():
    rng = random.Random(0)
    rows = ["trace,a,b"]
    for number in range(200):
        before = 0
        for _ in range(rng.randint(1, 12)):
            now = rng.getrandbits(1)
            rows.append(f"{number},{now},{before | rng.getrandbits(1)}")
            before = now
    flags = ["--mine", "--ltlf", "--emit=ltl", "--effort=0.05", "--positive", "-"]
    assert dpainf("learn", *flags, text="\n".join(rows)) == "G(a -> X b)\n"


def test_an_exception_is_told_by_a_few_of_its_letters():
    rng = random.Random(0)
    runs = {tuple(rng.choices(STEPS[:3], k=25)) for _ in range(300)}
    signs = [(list(steps), steps[0] == "a&!b") for steps in sorted(runs)]
    odd = list(signs[-1][0])
    odd[-2] = "a&b"
    sample = as_sample([*signs, (odd, False)])
    answer = dpainf("learn", "--ltlf", "--emit=ltl", "--effort=0", text=sample)
    assert spot.length(spot.formula(answer)) <= 10, answer
    assert dpainf("check", "--ltlf", "-f", answer, "-", text=sample) == ""

"""The manual's recipe for assumptions, and games for `ltlsynt`, which confirms each result."""

import shlex
import sys

import pytest
import spot

from harness import ROOT, dpainf, needs, run, tool

pytestmark = needs("ltlsynt")

TEACHER = f"{sys.executable} {ROOT}/hoa-examples/realizable.py"

# The outputs, the assumptions and the guarantees. Each is unrealizable without its assumptions.
SPECIFICATIONS = {
    "busy bus": ("grant", "GF!busy", "G(req -> F grant) & G(busy -> !grant)"),
    "two clients": (
        "g0,g1",
        "G!(r0 & r1)",
        "G(r0 -> X g0) & G(r1 -> X g1) & G!(g0 & g1)",
    ),
    "crossing": (
        "green,walk",
        "GF!train",
        "G!(green & walk) & G(train -> !green) & G(car -> F green) & G(button -> F walk)",
    ),
    "handshake": ("ack", "G(ack -> X!req)", "G(req -> ack) & G(ack -> X!ack)"),
    "held request": (
        "ack",
        "G((req & !ack) -> X req)",
        "G(ack -> req) & G((req & !ack) -> F ack) & G(ack -> X!ack)",
    ),
    "lift door": (
        "open",
        "G(blocked -> F!blocked)",
        "G(blocked -> X open) & GF!open & G(call -> F open)",
    ),
    "pump": (
        "pump",
        "G(pump -> F!high)  & G!(high & gas)",
        "G(high -> pump) & G(gas -> !pump) & GF!pump",
    ),
    "late start": ("run", "!stop U start", "(!run W start) & F run"),
    "stable link": ("send", "FG up", "G(send -> up) & F(send & X send & XX send)"),
    "watchdog": ("reset", "G(reset -> X!fault)", "G(fault -> reset) & G(reset -> X!reset)"),
    "two resources": (
        "use",
        "GF(left & right)",
        "G(use -> (left & right)) & G(job -> F use)",
    ),
    "cancel": (
        "grant",
        "G(cancel -> X(go | X go))",
        "G(req -> F[1:3] grant) & G(grant -> X!grant) & G(cancel -> X(!grant U go))",
    ),
}


def is_realizable(formula, outputs):
    said = tool("ltlsynt", "--realizability", "--outs", outputs, "-f", formula, status=(0, 1))
    return said.strip() == "REALIZABLE"


def game_for(guarantees, outputs, folder):
    dpainf("translate", "--outs", outputs, "-f", guarantees, "-o", folder / "game.hoa")
    return folder / "game.hoa"


@pytest.mark.parametrize("name", SPECIFICATIONS)
def test_an_assumption_above_a_bound_makes_the_guarantees_realizable(name, tmp_path):
    outputs, assumptions, guarantees = SPECIFICATIONS[name]
    assert not is_realizable(guarantees, outputs)
    game = game_for(guarantees, outputs, tmp_path)
    teacher = f"{TEACHER} {game} --at-least {shlex.quote(assumptions)}"
    flags = ["--emit=ltl", "--effort=0.2", "--at-least", assumptions, "--teacher", teacher]
    found = dpainf("learn", *flags).strip()
    assert spot.contains(found, assumptions)
    assert is_realizable(f"({found}) -> ({guarantees})", outputs)


@pytest.mark.parametrize("name", SPECIFICATIONS)
def test_good_traces_can_stand_in_for_the_bound(name, tmp_path):
    outputs, assumptions, guarantees = SPECIFICATIONS[name]
    game = game_for(guarantees, outputs, tmp_path)
    drawn = dpainf("sample", "--random=40", "-f", f"({assumptions}) & (1 | ({guarantees}))")
    good = tmp_path / "good.txt"
    good.write_text("".join(line for line in drawn.splitlines(True) if line[0] != "-"))
    teacher = f"{TEACHER} {game} --sample {good}"
    found = dpainf("learn", "--effort=0.2", "--teacher", teacher, good)
    dpainf("check", good, text=found)

    contract = spot.product_or(spot.complement(spot.automaton(found)), spot.automaton(str(game)))
    contract = spot.postprocess(contract, "parity", "deterministic", "complete", "colored")
    spot.set_synthesis_outputs(contract, spot.get_synthesis_outputs(spot.automaton(str(game))))
    said = tool("ltlsynt", "--realizability", "--from-pgame=-", text=contract.to_str())
    assert said.strip() == "REALIZABLE"


def test_the_teacher_says_when_the_bound_itself_loses(tmp_path):
    outputs, _, guarantees = SPECIFICATIONS["busy bus"]
    teacher = f"{TEACHER} {game_for(guarantees, outputs, tmp_path)} --at-least 'G busy'"
    done = run("learn", "--at-least", "G busy", "--teacher", teacher)
    assert done.returncode == 2 and "no assumption helps" in done.stderr


@pytest.mark.parametrize("name", SPECIFICATIONS)
def test_ltlsynt_solves_a_translated_game_as_it_solves_the_formula(name):
    outputs, assumptions, guarantees = SPECIFICATIONS[name]
    for formula, verdict in [(guarantees, "UN"), (f"({assumptions}) -> ({guarantees})", "")]:
        names = {str(name) for name in spot.atomic_prop_collect(spot.formula(formula))}
        inputs = ",".join(names - set(outputs.split(",")))
        game = dpainf("translate", "--outs", outputs, "-f", formula)
        assert game == dpainf("translate", "--ins", inputs, "-f", formula)
        said = tool("ltlsynt", "--realizability", "--from-pgame=-", text=game, status=(0, 1))
        assert said.strip() == verdict + "REALIZABLE"


def test_each_proposition_belongs_to_one_player():
    for flags, cause in [("--ins=a --outs=a,b", "in both"), ("--ins=a --outs=c", "in neither")]:
        done = run("translate", *flags.split(), "-f", "a U b")
        assert done.returncode == 2 and cause in done.stderr

"""The library and the commands give the same bytes."""

import os
import subprocess

import pytest

import dpainf
from dpainf import Automaton, Forc

# It has a name, parallel edges, and edges that become parallel once they are normalized.
GIVEN = """HOA: v1 name: "given" Start: 0 AP: 2 "a" "b" controllable-AP: 1
Acceptance: 4 Inf(0) | (Fin(1) & (Inf(2) | Fin(3))) --BODY--
State: 0 "first" [0&1] 1 {2} [0&!1] 1 {0} [!0&1] 0 {3} [!0&!1] 0 {3}
State: 1 [0] 2 {2} [!0] 0 {3} State: 2 [0] 1 {2} [!0] 0 {3} --END--"""

CALLS = {
    "normalize": lambda dpa: dpa.normalized(),
    "normalize --split-edges": lambda dpa: dpa.normalized().with_edges_split(),
    "minimize": lambda dpa: dpa.minimized(),
    "reduce": lambda dpa: dpainf.reduce(dpa).automaton,
    "precise": lambda dpa: dpa.precise(),
    "precise --leading automaton": lambda dpa: dpa.precise(leading=dpa),
    "precise --emit fwpm": lambda dpa: dpa.mappings(),
    "forc": lambda dpa: dpa.forc(),
    "dot": lambda dpa: dpa.to_dot(),
    "sample --characteristic": lambda dpa: dpa.characteristic_sample(),
    "sample --random 20 --seed 3": lambda dpa: dpa.random_sample(20, seed=3),
}


def command(line, text):
    return subprocess.check_output([os.environ["DPAINF"], *line.split()], input=text, text=True)


@pytest.mark.parametrize("line", CALLS)
def test_filters(line):
    assert str(CALLS[line](Automaton(GIVEN))) == command(line, GIVEN)


def test_families_and_samples():
    forc, sample = command("forc", GIVEN), command("sample --random 30", GIVEN)
    assert str(Forc(forc).to_dpa()) == command("forc2dpa", forc)
    assert Forc(forc).to_dot() == command("dot", forc)
    assert str(dpainf.learn(sample).automaton) == command("learn", sample)
    assert dpainf.Sample.parse(sample).to_text("json") == command("convert --to json", sample)
    questions = "".join(f"{word}\n" for word in dpainf.questions(sample))
    assert questions == command("learn --emit questions", sample)


def test_the_librarys_errors_name_no_flag():
    with pytest.raises(dpainf.LimitError, match="the option `max_states`"):
        Automaton(GIVEN).precise(limits=dpainf.Limits(max_states=1))

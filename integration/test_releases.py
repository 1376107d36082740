"""The Python module keeps the names of the manual, and opens the pickles of each release."""

import inspect
import pickle
import re
from pathlib import Path

import pytest

import dpainf


def stored(release, name):
    return (Path(__file__).parent / f"release-{release}" / "data" / name).read_bytes()


def unpickled(release, protocol):
    found = pickle.loads(stored(release, f"protocol-{protocol}.pickle"))
    for name in found:
        if "." in name:
            assert str(found[name]).strip() == stored(release, name).decode().strip()
    return found


def unbound(member):
    return getattr(member, "__func__", member)


def test_the_module_has_each_name_that_the_manual_shows():
    manual = (Path(__file__).parents[1] / "docs" / "library.md").read_text()
    shown = set(re.findall(r"`(?:\w+\.)?(\w+)(?:\(\))?`", manual.split("## Python")[1]))
    public = [getattr(dpainf, name) for name in dpainf.__all__]
    members = [getattr(owner, name, None) for owner in public for name in dir(owner)]
    known = {"dpainf", "help", "None", "UserWarning", "multiprocessing", *dpainf.__all__}
    for owner in public:
        known |= {*dir(owner), *getattr(owner, "__annotations__", ())}
    for function in filter(inspect.isfunction, map(unbound, public + members)):
        known |= set(inspect.signature(function).parameters)
    assert len(shown) > 50 and shown <= known


@pytest.mark.parametrize("protocol", [0, 4])
def test_pickles_of_the_second_release_open_whole(protocol):
    found = unpickled(2, protocol)
    assert {"reduced.hoa", "reduced.forc", "reduced.fwpm", "saved.txt", "tlc.txt"} <= set(found)
    assert [str(word) for word in found["words"]] == ["a(b)^w", "p&!q; cycle{!p&q}"]
    learned, reduced, error = found["learned"], found["reduced"], found["error"]
    rivals = "".join(str(rival.automaton) for rival in learned.rivals)
    assert rivals == stored(2, "rivals.hoa").decode()
    assert (str(learned.sample), len(learned.outliers)) == (stored(2, "saved.txt").decode(), 0)
    assert learned == pickle.loads(pickle.dumps(learned)) and "rounds=0" in repr(learned)
    assert (reduced.automaton.states, reduced.lower_bound, reduced.timed_out) == (3, 3, False)
    assert (error.file, error.line, error.column) == ("<text>", 2, 4) and error.hint
    assert found["limits"] == dpainf.Limits(5, 6) and found["step"].seconds == 0.5
    assert found["run"] == found["reduced.hoa"].run("a(b)^w")


@pytest.mark.parametrize("protocol", [0, 4])
def test_pickles_of_the_third_release_open_whole(protocol):
    found = unpickled(3, protocol)
    assert {"finite.txt", "letters.txt", "open.txt", "response.ltl"} <= set(found)
    assert found["open.txt"].has_open_letters and not found["finite.txt"].has_open_letters
    assert (str(found["trace"]), found["trace"].cycle) == ("p&!q; !p&q; ...", ())
    response = dpainf.Automaton(stored(3, "response.hoa").decode())
    learned, explained, mined = found["learned"], found["explained"], found["mined"]
    for formula in (found["response.ltl"], learned.formula, explained.formula):
        assert formula.to_automaton().is_equivalent(response)
    assert [(part.role, part.tests) for part in learned.parts] == [("guarantee", None)]
    assert len(learned.rivals) == 2 and not (learned.timed_out or explained.counts)
    assert mined.parts[0].tests > 0 and mined.parts[0].bits > 0
    plain = found["plain"]
    assert plain.propositions == ("go", "hold on") and not plain.misclassified(found["letters.txt"])


@pytest.mark.parametrize("protocol", [0, 4])
def test_pickles_of_the_fourth_release_open_whole(protocol):
    found = unpickled(4, protocol)
    runs, rules = found["runs.txt"], found["rules"]
    assert runs.has_whole_runs and found["runs.hoa"].is_consistent_with(runs)
    for formula in (found["finite rules"].conjunction(), found["learned"].formula):
        assert formula.is_ltlf and not formula.misclassified(runs)
    assert found["formula"].is_ltlf
    assert rules == dpainf.Rules(stored(4, "mined.ltl").decode()) and len(rules) == 4
    table = dpainf.Sample.parse(positive=stored(4, "steps.csv").decode())
    assert str(found["table"]) == str(table) and not rules.check(table).violations
    assert found["report"].violations and found["state-based"].is_state_based

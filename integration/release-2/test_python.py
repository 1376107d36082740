"""The Python module of commit 6a3eb18, which wrote `data/*.pickle` and `data/python.json`."""

import inspect
import json
import pickle
from pathlib import Path

import pytest

import dpainf

DATA = Path(__file__).parent / "data"
INTERFACE = json.loads((DATA / "python.json").read_text())


def stored(name):
    return (DATA / name).read_text()


@pytest.mark.parametrize("name", INTERFACE)
def test_a_name_keeps_its_bases_and_parameters(name):
    *path, last = name.split(".")
    owner = getattr(dpainf, path[0]) if path else dpainf
    assert hasattr(owner, last) or last in owner.__dataclass_fields__
    for base in INTERFACE[name].get("bases", []):
        assert base in [own.__name__ for own in getattr(owner, last).__mro__]
    if (old := INTERFACE[name].get("parameters")) is not None:
        parameters = inspect.signature(getattr(owner, last)).parameters.values()
        new = [[own.name, own.kind.name, repr(own.default)] for own in parameters]
        positional = [own for own in old if own[1] != "KEYWORD_ONLY"]
        assert new[: len(positional)] == positional and all(own in new for own in old)
        assert all(own in old or own[2] != repr(inspect.Parameter.empty) for own in new)


@pytest.mark.parametrize("protocol", [0, 4])
def test_pickles_open_whole(protocol):
    found = pickle.loads((DATA / f"protocol-{protocol}.pickle").read_bytes())
    for name in ["reduced.hoa", "reduced.forc", "reduced.fwpm", "saved.txt", "tlc.txt"]:
        assert str(found[name]) == stored(name)
    assert [str(word) for word in found["words"]] == ["a(b)^w", "p&!q; cycle{!p&q}"]
    learned, reduced, error = found["learned"], found["reduced"], found["error"]
    assert "".join(str(rival.automaton) for rival in learned.rivals) == stored("rivals.hoa")
    assert (str(learned.sample), len(learned.outliers)) == (stored("saved.txt"), 0)
    assert learned == pickle.loads(pickle.dumps(learned)) and "rounds=0" in repr(learned)
    assert (reduced.automaton.states, reduced.lower_bound, reduced.timed_out) == (3, 3, False)
    assert (error.file, error.line, error.column) == ("<text>", 2, 4) and error.hint
    assert found["limits"] == dpainf.Limits(5, 6) and found["step"].seconds == 0.5
    assert found["run"] == found["reduced.hoa"].run("a(b)^w")

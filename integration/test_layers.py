"""Data flows one way: a layer uses only those above it, and no learner uses another."""

import re

import pytest

from harness import ROOT

LAYERS = [
    "error",
    "limits",
    "search",
    "words",
    "automata",
    "precise",
    "reduce",
    "ltl",
    "learn",
    "formats",
    "library",
    "cli",
]
LEARNERS = ["dpainf", "sprout", "beam", "guards", "formulas", "gradient", "merging", "exact"]
LEARNERS += ["folding", "stepwise", "events"]
IN_LEARN = [
    "problem",
    "consistency",
    *LEARNERS,
    "samples",
    "request",
    "judge",
    "auto",
    "repair",
    "rivals",
    "path",
    "explaining",
    "active",
]
# The commands reach the algorithms only by what the library exports.
FOR_COMMANDS = {"error", "limits", "formats", "library"}

SOURCES = [
    path
    for path in sorted((ROOT / "src").rglob("*.rs"))
    if path.stem not in ("tests", "testing", "conformance", "lib") and path.parent.name != "bin"
]


def place_and_code(path):
    code = re.sub(r"//.*", "", path.read_text()).split("#[cfg(test)]\nmod tests {")[0]
    return path.relative_to(ROOT / "src").with_suffix("").parts, code


@pytest.mark.parametrize("layer", LAYERS)
def test_a_layer_uses_only_those_above_it(layer):
    for place, code in map(place_and_code, SOURCES):
        assert place[0] in LAYERS
        used = set(re.findall(r"crate::(\w+)::", code)) if place[0] == layer else set()
        allowed = FOR_COMMANDS if layer == "cli" else set(LAYERS[: LAYERS.index(layer) + 1])
        assert used <= allowed, place


def test_no_learner_uses_another():
    for place, code in map(place_and_code, SOURCES):
        if place[0] == "learn" and len(place) > 2:
            above = set(IN_LEARN[: IN_LEARN.index(place[1])])
            allowed = {place[1]} | (above - set(LEARNERS) if place[1] in LEARNERS else above)
            assert set(re.findall(r"crate::learn::(\w+)", code)) <= allowed, place


def test_no_two_files_import_each_other():
    imports = {
        (path.parent, path.stem, other)
        for path in SOURCES
        for other in re.findall(r"^use super::(\w+)::", path.read_text(), re.MULTILINE)
    }
    assert [edge for edge in imports if (edge[0], edge[2], edge[1]) in imports] == []

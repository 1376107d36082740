"""Spot judges the reduction, and its SAT-based minimization confirms the lower bounds."""

import json
import random

import spot

import inputs
from harness import equivalent, parse, run


def reduced(hoa, *flags):
    done = run("reduce", "--stats", *flags, text=hoa)
    assert done.returncode == 0, done.stderr
    assert equivalent(done.stdout, hoa)
    assert parse(done.stdout).acc().is_parity()[0]
    return json.loads(done.stderr.splitlines()[-1])


def test_spot_finds_an_automaton_of_the_exact_size_and_none_smaller():
    rng, beyond_residuals = random.Random(1), 0
    for _ in range(150):
        hoa = inputs.determinized_buchi(rng, rng.randint(2, 4), 1)
        figures = reduced(hoa, "--exact")
        assert figures["lower_bound"] == figures["states"]
        if not 2 <= figures["states"] <= 4 or figures["input_states"] > 8:
            continue
        beyond_residuals += any(step["name"] in ("layers", "layered") for step in figures["steps"])
        assert inputs.sat_minimized(hoa).num_states() == figures["states"]
    assert beyond_residuals >= 3


def test_no_answer_is_larger_than_spots():
    rng = random.Random(2)
    for _ in range(25):
        hoa = inputs.determinized_buchi(rng, rng.randint(4, 6), 2)
        theirs = spot.postprocess(parse(hoa), "deterministic", "parity", "high", "complete")
        figures = reduced(hoa, "--effort", "0.1")
        assert figures["lower_bound"] <= figures["states"] <= theirs.num_states()

"""Spot judges which loop of a NuSMV trace is the counterexample."""

import random
import re

import spot

from harness import dpainf, run

# As NuSMV prints them, and over the bits of `n` for Spot.
ATOMS = {
    "a": "a",
    "n = 1": "(low & !high)",
    "n != 0": "(low | high)",
    "n >= 2": "high",
    "1 < n": "high",
    "n <= 0": "(!low & !high)",
    "TRUE": "1",
}


def random_formula(rng, depth):
    if depth == 0:
        return rng.choice(list(ATOMS.items()))
    operator = rng.choice([*"!XFGFGUV&|", "->", "<->", "xor", "AG", "AF"])
    left = random_formula(rng, depth - 1)
    if operator in ("!", "X", "F", "G", "AG", "AF"):
        return f" {operator}({left[0]})", f"{operator[-1]}({left[1]})"
    right = random_formula(rng, rng.randrange(depth))
    return tuple(f"({x} {operator} {y})" for x, y in zip(left, right, strict=True))


def trace(states, marks):
    blocks = (
        "-- Loop starts here\n" * (index in marks)
        + f"-> State: 1.{index + 1} <-\n  a = {str(a).upper()}\n  n = {n}\n"
        for index, (a, n) in enumerate([*states, states[marks[0]]])
    )
    return "".join(blocks)


def satisfies(states, mark, formula):
    names = ("a", "low", "high")
    letters = [
        "&".join("!" * (not bit) + name for name, bit in zip(names, (a, n & 1, n & 2), strict=True))
        for a, n in states
    ]
    word = ";".join([*letters[:mark], "cycle{" + ";".join(letters[mark:]) + "}"])
    return spot.translate(formula).intersects(spot.parse_word(word).as_automaton())


def test_the_first_loop_that_violates_the_specification_counts():
    rng, seen = random.Random(1), {"first": 0, "later": 0, "none": 0}
    while min(seen.values()) < 30:
        printed, formula = random_formula(rng, rng.randint(2, 4))
        states = [(rng.random() < 0.5, rng.randrange(4)) for _ in range(7)]
        marks = sorted(rng.sample(range(7), 3))
        states = [states[marks[0]] if at in marks else state for at, state in enumerate(states)]
        violating = [mark for mark in marks if not satisfies(states, mark, formula)]
        kind = "none" if not violating else "first" if violating[0] == marks[0] else "later"
        if seen[kind] == 30:
            continue
        seen[kind] += 1
        log = f"-- specification {printed}  is false\n{trace(states, marks)}"
        done = run("convert", "--negative", "-", text=log)
        alone = {m: dpainf("convert", "--negative", "-", text=trace(states, [m])) for m in marks}
        if violating:
            assert done.stdout == alone[violating[0]], log
        elif len(set(alone.values())) > 1:
            assert done.returncode == 2 and "several loops" in done.stderr, log
        elif re.search("A[GFX]", printed):
            assert done.stdout == alone[marks[0]], log
        else:
            assert done.returncode == 2 and "satisfies the specification" in done.stderr, log

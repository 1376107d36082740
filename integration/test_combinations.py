"""Options in combination: Spot judges each answer, and the manual says what is refused.

`DPAINF_CASES=5000` draws more samples than the few hundred that are usual.
"""

import itertools
import os
import random
import re

import pytest
import spot

from harness import DPAINF, ROOT, parse, run
from judge import LETTERS, OPEN, draw, has_sign, instances, is_consistent, sample_text

CASES = int(os.environ.get("DPAINF_CASES", "400"))
GROUPS = 20
# Spot's classes of formulas, by the kinds of automata that they have.
CLASSES = {"safety": "BS", "guarantee": "BG", "weak": "BSGO", "buchi": "BSGOR", "cobuchi": "BSGOP"}


def is_same_line(left, right):
    def steps(word):
        return word.count(";") if word.endswith("...") else None

    if left[0] != right[0] or steps(left[1]) != steps(right[1]):
        return False
    return spot.are_equivalent(instances(left[1]), instances(right[1]))


def random_lines(rng):
    letters = rng.choice([LETTERS, LETTERS[:2], OPEN])
    finite_share = rng.choice([0, 0.3, 0.6, 1])
    longest = rng.choice([1, 2, 3])
    lines = []
    for _ in range(rng.randint(2, 7)):
        line = (rng.choice("+-"), draw(rng, letters, rng.random() < finite_share, longest))
        if not any(is_same_line(line, earlier) for earlier in lines):
            lines.append(line)
    return lines


def random_options(rng):
    chances = {
        "emit": (0.5, ["ltl"]),
        "mine": (0.25, [None]),
        "noise": (0.3, ["0", "0.2", "0.5", "1"]),
        "acceptance": (0.3, list(CLASSES)),
        "priorities": (0.2, ["1", "2", "3", "30"]),
        "top": (0.2, ["3"]),
        "timeout": (0.15, ["0", "0.002"]),
        "algorithm": (0.08, ["dpainf", "sprout"]),
        "minimal": (0.05, [None]),
        "effort": (1, ["0", "0.002", "0.02"]),
    }
    return {
        name: rng.choice(values)
        for name, (chance, values) in chances.items()
        if rng.random() < chance
    }


def has_one_priority(options):
    """The only priority allowed, if there is just one. Co-Büchi automata have no priority 0."""
    if options.get("acceptance") == "cobuchi":
        return options.get("priorities") in ("1", "2")
    return options.get("priorities") == "1"


def has_an_answer(lines, options, allowed_errors):
    if has_one_priority(options):
        positive = sum(sign == "+" for sign, _ in lines)
        if options.get("acceptance") == "cobuchi":
            return options["priorities"] == "2" and positive <= allowed_errors
        negative = len(lines) - positive
        return negative <= allowed_errors or 0 < allowed_errors >= positive
    kept = itertools.combinations(lines, len(lines) - allowed_errors)
    return any(map(is_consistent, kept))


def is_of_kind(automaton, kind):
    automaton = spot.complete(automaton)
    dual = spot.complement(automaton)

    def has_buchi_condition(deterministic):
        parity = spot.reduce_parity(spot.to_parity(deterministic))
        return spot.rabin_to_buchi_if_realizable(spot.to_generalized_rabin(parity)) is not None

    def is_closed(deterministic):
        closure = spot.scc_filter(deterministic)
        closure.set_acceptance(0, "t")
        closure.prop_reset()
        for edge in closure.edges():
            edge.acc = spot.mark_t()
        return deterministic.is_empty() or spot.contains(deterministic, closure)

    def is_weak():
        return spot.are_equivalent(spot.minimize_wdba(spot.remove_fin(automaton)), automaton)

    return {
        "safety": lambda: is_closed(automaton),
        "guarantee": lambda: is_closed(dual),
        "weak": is_weak,
        "buchi": lambda: has_buchi_condition(automaton),
        "cobuchi": lambda: has_buchi_condition(dual),
    }[kind]()


def answers(output, options):
    if "emit" in options:
        formulas = output.splitlines()
        return [spot.translate(formula, "deterministic", "parity") for formula in formulas]
    return [parse(hoa + "--END--") for hoa in output.split("--END--")[:-1]]


def fault(seed):
    """What is wrong with the outcome for the sample and the options of this seed, if anything."""
    rng = random.Random(seed)
    lines = random_lines(rng)
    options = random_options(rng)
    flags = [f"--{name}" + (f"={value}" if value else "") for name, value in options.items()]
    done = run("learn", *flags, text=sample_text(lines))
    case = f"seed {seed}: {' '.join(flags)}\n{sample_text(lines)}\n{done.stdout}{done.stderr}"
    allowed_errors = int(float(options.get("noise", 0)) * len(lines) + 1e-9)

    if done.returncode == 2 and "does not go with" in done.stderr:
        is_special = "algorithm" in options or "minimal" in options
        return None if is_special else f"refused without a reason, {case}"
    if done.returncode != 0:
        is_right = done.returncode == 2 and not has_an_answer(lines, options, allowed_errors)
        return None if is_right and "bug" not in done.stderr else f"a false error, {case}"
    automata = answers(done.stdout, options)
    if not 1 <= len(automata) <= int(options.get("top", 1)):
        return f"{len(automata)} answers, {case}"
    for automaton in automata:
        errors = sum(not has_sign(automaton, *line) for line in lines)
        if errors > allowed_errors:
            return f"{errors} errors, {case}"
        if "acceptance" in options and not is_of_kind(automaton, options["acceptance"]):
            return f"another kind, {case}"
    return None


@pytest.mark.parametrize("group", range(GROUPS))
def test_answers_fit_and_errors_are_true(group):
    faults = list(filter(None, map(fault, range(group, CASES, GROUPS))))
    assert not faults, "\n".join(faults)


@pytest.mark.parametrize("formula", ["G a", "F a", "G a | F b", "GF a", "FG a", "GF a -> GF b"])
def test_the_judge_knows_the_kinds(formula):
    automaton = spot.translate(formula, "deterministic", "parity")
    for kind, classes in CLASSES.items():
        assert is_of_kind(automaton, kind) == (spot.mp_class(spot.formula(formula)) in classes)


# The flags and the further lines that bring in each feature of the manual's table.
TARGET = ROOT / "hoa-examples/response.hoa"
FEATURES = {
    "`--algorithm dpainf`": (["--algorithm=dpainf"], ""),
    "`--algorithm sprout`": (["--algorithm=sprout"], ""),
    "`--minimal`": (["--minimal"], ""),
    "`--acceptance`": (["--acceptance=buchi"], ""),
    "`--priorities`": (["--priorities=2"], ""),
    "`--noise`": (["--noise"], ""),
    "`--top`": (["--top=2"], ""),
    "`--mine`": (["--mine"], ""),
    "`--emit ltl`": (["--emit=ltl"], ""),
    "`--emit questions`": (["--emit=questions"], ""),
    "`--emit leading`": (["--emit=leading"], ""),
    "`--emit forc`": (["--emit=forc"], ""),
    "`--emit fwpm`": (["--emit=fwpm"], ""),
    "`--member`": ([f"--member={DPAINF} classify {TARGET}", "--max-queries=30"], ""),
    "`--teacher`": (["--teacher=true"], ""),
    "`--given`": (["--given=GF req"], ""),
    "`--at-least`": (["--at-least=G(req & ack)"], ""),
    "`--at-most`": (["--at-most=F req -> F ack"], ""),
    "finite traces": ([], "+ req&!ack; req&ack; ...\n"),
    "open letters that overlap": ([], "+ req&ack; cycle{!req; ack}\n"),
}


def refusals_in_the_manual():
    manual = (ROOT / "docs/learning.md").read_text()
    table = manual.partition("## What goes together")[2].partition("\n#")[0]
    rows = [re.split(r" ?\| ?", row)[1:3] for row in table.splitlines() if row.startswith("| ")]
    refused = set()
    for firsts, seconds in rows[1:]:
        pairs = itertools.product(firsts.split(", "), seconds.split(", "))
        refused |= set(map(frozenset, pairs))
    return refused


def is_possible(pair):
    """Whether the two are not values of the same flag."""
    first, second = (name.split()[0] for name in pair)
    return first != second


def test_the_manual_lists_just_the_pairs_that_are_refused():
    refused = set()
    for pair in filter(is_possible, itertools.combinations(FEATURES, 2)):
        flags = [flag for name in pair for flag in FEATURES[name][0]]
        more_lines = "".join(FEATURES[name][1] for name in pair)
        sample = "AP: req ack\n+ cycle{req&ack}\n- cycle{req&!ack}\n" + more_lines
        done = run("learn", "--effort=0.01", *flags, text=sample)
        if done.returncode != 0:
            assert done.returncode == 2 and "does not go with" in done.stderr, (pair, done.stderr)
            refused.add(frozenset(pair))
    assert refused == set(filter(is_possible, refusals_in_the_manual()))


def test_the_manual_lists_what_a_leading_congruence_does_not_go_with():
    manual = (ROOT / "docs/learning.md").read_text()
    listed = re.findall(
        "`.*?`", re.search(r"`--leading` needs .*? does not go with (.*?), since", manual)[1]
    )
    assert len(listed) == 8
    for name in listed:
        flags = ["--algorithm=dpainf", f"--leading={TARGET}", *FEATURES[name][0]]
        done = run("learn", *flags, text="AP: req ack\n+ cycle{req&ack}\n")
        assert done.returncode == 2 and "--leading does not go with" in done.stderr, name

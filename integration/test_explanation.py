"""`explain`, with Spot as the judge."""

import random
import re

import pytest
import spot

from harness import dpainf, parse, run
from judge import instances

AUTOMATA = 1000
GROUPS = 20


def is_counter_free(steps):
    """Whether no word turns states round. `steps` has the successor of each state by letter."""
    maps, waiting = set(steps), list(steps)
    while waiting:
        word = waiting.pop()
        settled = range(len(word))
        for _ in word:
            settled = [word[state] for state in settled]
        if any(word[state] != state for state in settled):
            return False
        longer = {tuple(letter[state] for state in word) for letter in steps} - maps
        maps |= longer
        waiting += longer
    return True


def random_automaton(rng, states, counter_free=False):
    labels = rng.choice([["0", "!0"], ["0&1", "0&!1", "!0&1", "!0&!1"]])
    while True:
        steps = [tuple(rng.choices(range(states), k=states)) for _ in labels]
        if not counter_free or is_counter_free(steps):
            break
    priorities = rng.randint(2, 4)
    names = '1 "a"' if len(labels) == 2 else '2 "a" "b"'
    acceptance = spot.acc_code(f"parity min even {priorities}")
    lines = [f"HOA: v1 Start: 0 AP: {names} Acceptance: {priorities} {acceptance} --BODY--"]
    for state in range(states):
        lines.append(f"State: {state}")
        for label, targets in zip(labels, steps, strict=True):
            lines.append(f"[{label}] {targets[state]} {{{rng.randrange(priorities)}}}")
    return "\n".join([*lines, "--END--\n"])


def truths(formula, word, spoke, known):
    """The value of `formula` at each position of a lasso, by the definitions."""
    if formula in known:
        return known[formula]
    operands = [truths(operand, word, spoke, known) for operand in formula]
    following = [*range(1, len(word)), spoke]

    def fixpoint(start, step):
        values = [start] * len(word)
        for _ in word:
            values = [step(place, values[after]) for place, after in enumerate(following)]
        return values

    first, last = (operands or [None])[0], (operands or [None])[-1]
    columns = list(zip(*operands, strict=True))
    known[formula] = {
        "tt": lambda: [True] * len(word),
        "ff": lambda: [False] * len(word),
        "ap": lambda: [formula.ap_name() in letter for letter in word],
        "Not": lambda: [not value for value in first],
        "And": lambda: list(map(all, columns)),
        "Or": lambda: list(map(any, columns)),
        "Implies": lambda: [left <= right for left, right in columns],
        "Equiv": lambda: [left == right for left, right in columns],
        "Xor": lambda: [left != right for left, right in columns],
        "X": lambda: [first[after] for after in following],
        "F": lambda: fixpoint(False, lambda place, later: first[place] or later),
        "G": lambda: fixpoint(True, lambda place, later: first[place] and later),
        "U": lambda: fixpoint(False, lambda place, later: last[place] or first[place] and later),
        "W": lambda: fixpoint(True, lambda place, later: last[place] or first[place] and later),
        "M": lambda: fixpoint(False, lambda place, later: last[place] and (first[place] or later)),
        "R": lambda: fixpoint(True, lambda place, later: last[place] and (first[place] or later)),
    }[formula.kindstr()]()
    return known[formula]


def check_formula(text, hoa):
    """Spot cannot translate a long formula, so that is tried on random lassos."""
    formula, automaton = spot.formula(text), parse(hoa)
    if spot.length(formula) <= 40:
        assert spot.are_equivalent(formula, automaton), (text, hoa)
        return
    letters = {"a&b": "ab", "a&!b": "a", "!a&b": "b", "!a&!b": ""}
    if len(automaton.ap()) == 1:
        letters = {"a": "a", "!a": ""}
    rng = random.Random(0)
    for _ in range(200):
        spoke = rng.choices(list(letters), k=rng.randint(0, 7))
        loop = rng.choices(list(letters), k=rng.randint(1, 5))
        word = "; ".join([*spoke, f"cycle{{{'; '.join(loop)}}}"])
        holds = truths(formula, [letters[letter] for letter in spoke + loop], len(spoke), {})[0]
        assert holds == automaton.intersects(instances(word)), (text, hoa, word)


def check_counting(message, hoa):
    """The verdict must keep changing, when more and more repeats go where the two words differ."""
    repeated, accepted, rejected = re.search(r"`(.*)`.*\n +\+ (.*)\n +- (.*)", message).groups()
    automaton = parse(hoa)
    assert automaton.intersects(instances(accepted)), (message, hoa)
    assert not automaton.intersects(instances(rejected)), (message, hoa)
    repeats = repeated.split("; ")
    spoke, _, loop = accepted.removesuffix("}").partition("cycle{")
    spoke, loop = spoke.split("; ")[:-1], loop.split("; ")

    def keeps_changing(with_repeats):
        words = (
            "; ".join([*u, f"cycle{{{'; '.join(v)}}}"]) for u, v in map(with_repeats, range(5, 12))
        )
        return len({automaton.intersects(instances(word)) for word in words}) == 2

    # A word is printed in its shortest form, so its loop may have to be unrolled or turned.
    unrolled = spoke + loop * (8 * len(repeats))
    for place in range(len(unrolled)):
        turn = (place - len(spoke)) % len(loop)
        turned = loop[turn:] + loop[:turn]
        if keeps_changing(lambda n, at=place: (unrolled[:at] + repeats * n + unrolled[at:], loop)):
            return
        for copies in range(1, 8) if place >= len(spoke) else ():
            if keeps_changing(
                lambda n, at=place, v=turned * copies: (unrolled[:at], repeats * n + v)
            ):
                return
    pytest.fail(f"these words show no counting: {message}{hoa}")


@pytest.mark.parametrize("group", range(GROUPS))
def test_a_small_automaton_gets_a_formula_or_is_shown_to_count(group):
    for seed in range(group, AUTOMATA, GROUPS):
        rng = random.Random(seed)
        hoa = random_automaton(rng, rng.randint(1, 5))
        done = run("explain", "--effort=0.02", text=hoa)
        if done.returncode == 0:
            check_formula(done.stdout, hoa)
        else:
            assert "no formula exists" in done.stderr, (seed, done.stderr, hoa)
            check_counting(done.stderr, hoa)


@pytest.mark.parametrize("seed", range(30))
def test_a_formula_is_built_from_the_structure_where_no_search_runs(seed):
    hoa = random_automaton(random.Random(seed), 3 + seed % 3, counter_free=True)
    check_formula(dpainf("explain", "--effort=0", text=hoa), hoa)


def test_a_clock_gets_a_short_formula():
    clock = "!p & X!p & XX G(p <-> X!p)"
    said = dpainf("explain", "--effort=0.2", text=dpainf("translate", "-f", clock))
    assert spot.are_equivalent(said, clock)
    assert spot.length(spot.formula(said)) <= 2 * spot.length(spot.formula(clock))


# A lift's door, in the manner of structured requirements: each rule speaks of few signals.
REQUIREMENTS = [
    "G(call -> (motor W arrived))",
    "G(arrived -> X open)",
    "G(open -> !motor)",
    "G(blocked -> (!close W clear))",
    "G(close -> X(!open W arrived))",
    "G(alarm -> XX light)",
    "G(light -> F clear)",
]


def test_requirements_come_back_with_no_part_that_the_others_imply():
    given = " & ".join(REQUIREMENTS)
    said = dpainf("explain", "--emit=rules", text=dpainf("translate", "-f", given))
    rules = [line for line in said.splitlines() if line and not line.startswith("#")]
    assert spot.are_equivalent(" & ".join(f"({rule})" for rule in rules), given)
    assert len(rules) <= len(REQUIREMENTS) + 1
    for rule in rules:
        others = " & ".join(f"({other})" for other in rules if other != rule)
        assert not spot.contains(rule, others), rule

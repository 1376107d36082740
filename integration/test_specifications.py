"""`translate` on formulas that are shaped like real specifications. Spot judges each automaton."""

import random
import re
import resource
import subprocess

import pytest
import spot

from harness import DPAINF, dpainf, state_counts

NAMES = "abcde"


def condition(rng, size=3):
    if size == 1:
        return rng.choice(["", "!"]) + rng.choice(NAMES)
    left = rng.randrange(1, size)
    operator = rng.choice(["&", "|", "|", "<->"])
    return f"({condition(rng, left)} {operator} {condition(rng, size - left)})"


SHAPES = [
    "G{}", "G{}", "G X{}", "X G{}", "{}", "GF{}", "FG{}", "F{}", "G({} -> X{})", "G({} -> F{})",
    "G({} -> XXX{})", "G({} -> F[0:3]{})", "G({} -> G[1:2]{})", "G({} -> ({} U {}))",
    "G({} -> X({} W {}))", "({} R {})", "G({} -> F({} R {}))", "G({} -> (X{} & F{}))",
]  # fmt: skip


def requirements(rng, most):
    shapes = rng.choices(SHAPES, k=rng.randint(1, most))
    parts = [it.format(*(f" {condition(rng, rng.randint(1, 3))}" for _ in "123")) for it in shapes]
    return f"({' & '.join(parts)})"


def specifications(seed, count):
    rng = random.Random(seed)
    for _ in range(count):
        always, assumed, promised = (requirements(rng, most) for most in (2, 2, 3))
        yield rng.choice(
            [
                f"{assumed} -> {promised}",
                f"{always} & ({assumed} -> {promised})",
                f"{always} & {promised}",
                f"{assumed} <-> {promised}",
            ]
        )


def test_random_specifications_get_their_languages():
    formulas = list(specifications(seed=1, count=150))
    automata = spot.automata(dpainf("translate", text="\n".join(formulas)))
    for text, automaton in zip(formulas, automata, strict=True):
        assert spot.are_equivalent(automaton, spot.formula(text)), text


def test_random_specifications_get_their_whole_runs():
    formulas = list(specifications(seed=2, count=150))
    automata = spot.automata(dpainf("translate", "--ltlf", text="\n".join(formulas)))
    for text, automaton in zip(formulas, automata, strict=True):
        assert spot.are_equivalent(automaton, spot.from_ltlf(spot.formula(text))), text


@pytest.mark.parametrize(
    ("formula", "meaning"),
    [
        ("G!(g & h) & G(r -> X[40](g & h))", "G!(g & h) & G!r"),
        ("G X!(g & h) & G(r -> X[40](g & h))", "X G!(g & h) & G!r"),
        ("G(g -> !h) -> G(r -> X[40](g & h))", "F(g & h) | G!r"),
        ("G(r -> X G!r) & G(r -> X[40] g)", "!r W (r & X G!r & X[40] g)"),
        ("G(r -> X G!r) -> G(r -> X[40] g)", "F(r & X F r) | (!r W (r & X[40] g))"),
    ],
)
def test_a_part_that_is_huge_alone_is_small_beside_the_others(formula, meaning):
    hoa = dpainf("translate", "-f", formula)
    assert state_counts(hoa)[0] < 50
    assert spot.are_equivalent(spot.automaton(hoa), spot.formula(meaning))


def test_the_header_and_the_labels_keep_the_order_of_the_names():
    count = 30
    some = " | ".join(f"a{i}" for i in range(count))
    pairs = " | ".join(f"(a{i} & b{i})" for i in range(count))
    together = " & ".join(f"(b{i} <-> b{i + 1})" for i in range(count - 1))
    # The pairs alone need 2^30 nodes in this order. The second formula has no such part.
    hard, easy = (
        dpainf("translate", "-f", f"G((({some}) & ({body}) & {together}) -> X c)")
        for body in (pairs, " & ".join(f"b{i}" for i in range(count)))
    )
    assert re.sub("name: .*", "", hard) == re.sub("name: .*", "", easy)
    assert 'AP: 61 "a0" "a1" "a2"' in hard


def test_a_label_that_is_too_large_in_that_order_is_refused():
    some = " | ".join(f"a{i}" for i in range(30))
    pairs = " | ".join(f"(a{i} & b{i})" for i in range(30))
    command = [DPAINF, "translate", "-f", f"G({some}) & G({pairs})"]
    refused = subprocess.run(command, capture_output=True, text=True)
    assert refused.returncode == 2 and "one after the other" in refused.stderr
    assert state_counts(dpainf("translate", "-f", f"G({pairs}) & G({some})")) == [1]


def test_a_long_label_that_a_large_automaton_repeats_is_written_once():
    anything = " | ".join(f"(a{i} & b{i})" for i in range(20))
    small, large = (dpainf("translate", "-f", f"G[0:{steps}]({anything})") for steps in (9, 40_000))
    assert "Alias:" not in small and large.count("Alias:") == 1 and len(large) < 2_000_000
    automaton = spot.automaton(large)
    assert spot.are_equivalent(automaton, spot.automaton(dpainf("normalize", text=large)))
    assert automaton.edge_storage(1).cond == spot.formula_to_bdd(
        spot.formula(anything), automaton.get_dict(), automaton
    )


def with_memory(megabytes, *arguments, text=None):
    def limit():
        resource.setrlimit(resource.RLIMIT_DATA, (megabytes << 20, megabytes << 20))

    command = [DPAINF, *arguments]
    return subprocess.run(command, input=text, capture_output=True, text=True, preexec_fn=limit)


def test_an_automaton_that_is_too_large_is_refused_within_the_stated_memory():
    refused = with_memory(1500, "translate", "-f", "G(a -> X[40] b)")
    assert (refused.returncode, refused.stdout) == (2, "") and "--max-states" in refused.stderr


def test_the_memory_of_reduce_does_not_grow_with_the_square_of_the_states():
    states = 20_000
    body = "".join(
        f"State: {i} [0] {(i + 1) % states} {{{'' if i else 0}}} [!0] {i}\n" for i in range(states)
    )
    ring = f'HOA: v1 Start: 0 AP: 1 "a" Acceptance: 1 Inf(0) --BODY--\n{body}--END--\n'
    assert state_counts(with_memory(300, "reduce", "--threads=1", text=ring).stdout) == [1]
    countdown = with_memory(300, "translate", "-f", f"FG(a -> F[0:{states}] b)")
    assert state_counts(countdown.stdout) == [states + 1]

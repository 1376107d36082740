"""The seeded automata that the benchmarks and the round-trip tests are run on."""

from __future__ import annotations

import itertools
import random
from collections.abc import Iterator
from dataclasses import dataclass

import spot

Table = list[list[tuple[int, int]]]  # target and priority, by state and letter

LETTERS = "abcdefghijklmnopqrstuvwxyz"


@dataclass(frozen=True)
class Target:
    family: str
    name: str
    hoa: str


def write_table(table: Table, names: list[str], labels: list[str]) -> str:
    sets = 1 + max(priority for row in table for _, priority in row)
    quoted = " ".join(f'"{name}"' for name in names)
    lines = [
        f"HOA: v1\nStates: {len(table)}\nStart: 0\nAP: {len(names)} {quoted}",
        f"Acceptance: {sets} {spot.acc_code(f'parity min even {sets}')}\n--BODY--",
    ]
    for state, row in enumerate(table):
        lines.append(f"State: {state}")
        lines.extend(f"[{label}] {to} {{{p}}}" for label, (to, p) in zip(labels, row, strict=True))
    return "\n".join(lines) + "\n--END--\n"


def cube(bits: int, count: int) -> str:
    return "&".join(f"{'' if bits >> i & 1 else '!'}{i}" for i in range(count))


def over_letters(table: Table) -> str:
    count = len(table[0])
    return write_table(table, list(LETTERS[:count]), [cube(1 << i, count) for i in range(count)])


def over_valuations(table: Table) -> str:
    count = len(table[0]).bit_length() - 1
    labels = [cube(bits, count) for bits in range(1 << count)]
    return write_table(table, [f"p{i}" for i in range(count)], labels)


def random_table(rng: random.Random, states: int, letters: int, priorities: int) -> Table:
    """A random spanning tree makes every state reachable; all other targets are uniform."""
    targets = [[rng.randrange(states) for _ in range(letters)] for _ in range(states)]
    free = [(0, letter) for letter in range(letters)]
    for state in range(1, states):
        place = rng.randrange(len(free))
        (source, letter), free[place] = free[place], free[-1]
        targets[source][letter] = state
        free[-1:] = [(state, letter) for letter in range(letters)]
    return [[(target, rng.randrange(priorities)) for target in row] for row in targets]


def every_letter_recurs(count: int) -> str:
    """The paper's L_d, by its automaton with d states."""

    def step(waiting_for: int, letter: int) -> tuple[int, int]:
        if letter != waiting_for:
            return waiting_for, 1
        return (waiting_for + 1) % count, int(waiting_for + 1 < count)

    return over_letters([[step(q, a) for a in range(count)] for q in range(count)])


def from_ltl(formula: str | spot.formula) -> spot.twa_graph:
    return spot.translate(formula, "deterministic", "parity min even", "colored", "complete")


def determinized(nondeterministic: spot.twa_graph) -> str:
    return str(spot.complete(spot.tgba_determinize(nondeterministic)).to_str()) + "\n"


def determinized_buchi(rng: random.Random, states: int, propositions: int) -> str:
    """A Büchi automaton with 1.4 successors for each state and valuation, on average."""
    names = " ".join(f'"p{i}"' for i in range(propositions))
    lines = [f"HOA: v1 Start: 0 AP: {propositions} {names} Acceptance: 1 Inf(0) --BODY--"]
    for state in range(states):
        lines.append(f"State: {state} {'{0}' if rng.random() < 0.4 else ''}")
        for bits, target in itertools.product(range(1 << propositions), range(states)):
            if rng.random() < 1.4 / states:
                lines.append(f"[{cube(bits, propositions)}] {target}")
    return determinized(spot.automaton("\n".join(lines) + "\n--END--\n"))


def sat_minimized(hoa: str) -> spot.twa_graph:
    """Spot's smallest complete DPA, with as many priorities as the language needs."""
    given = spot.reduce_parity(spot.automaton(hoa))
    least = spot.change_parity(given, spot.parity_kind_min, spot.parity_style_even)
    sets = spot.colorize_parity(least, True).num_sets()
    return spot.complete(spot.sat_minimize(given, acc=f"parity min even {sets}", colored=True))


def is_nontrivial(hoa: str) -> bool:
    automaton = spot.automaton(hoa)
    return not automaton.is_empty() and bool(spot.complement(automaton).intersects(domain(hoa)))


def domain(hoa: str) -> spot.twa_graph:
    """All words on which the automaton has a run."""
    automaton = spot.automaton(hoa)
    automaton.set_acceptance(0, spot.acc_code("t"))
    for edge in automaton.edges():
        edge.acc = spot.mark_t()
    automaton.prop_reset()
    return automaton


def property_targets(seed: int) -> Iterator[Target]:
    """Random LTL formulas over three propositions, with 2 to 8 states."""
    # Spot cuts this string up in place, so it must be a new one each time.
    shares = {"xor": 0, "equiv": 0, "false": 0, "true": 0, "M": 0, "G": 3, "F": 3, "implies": 2}
    weights = ",".join(f"{operator}={share}" for operator, share in shares.items())
    for formula in spot.randltl(3, -1, seed=seed, tree_size=(8, 14), ltl_priorities=weights):
        if len(spot.atomic_prop_collect(formula)) >= 2:
            automaton = from_ltl(formula)
            if 2 <= automaton.num_states() <= 8 and is_nontrivial(automaton.to_str()):
                yield Target("ltl", str(formula), automaton.to_str() + "\n")


def random_targets(seed: int) -> Iterator[Target]:
    rng = random.Random(seed)
    for states, letters in itertools.cycle([(5, 2), (7, 2), (10, 2), (20, 2), (4, 3), (8, 3)]):
        while not is_nontrivial(hoa := over_letters(random_table(rng, states, letters, 4))):
            pass
        yield Target("random", f"{states} states, {letters} letters", hoa)


def window_targets(seed: int) -> Iterator[Target]:
    """Languages in which the last three letters decide the priority."""
    rng = random.Random(seed)
    for letters in itertools.cycle([2, 3]):
        windows = list(itertools.product(range(letters), repeat=2))
        marked = {(*rng.choice(windows), rng.randrange(letters)): p for p in range(3)}
        table = [
            [(windows.index((y, z)), marked.get((x, y, z), 3)) for z in range(letters)]
            for x, y in windows
        ]
        if is_nontrivial(hoa := over_letters(table)):
            yield Target("window", f"{letters} letters, {marked}", hoa)


def learning_targets(seed: int) -> list[Target]:
    counts = [(property_targets, 24), (random_targets, 12), (window_targets, 6)]
    return [target for make, count in counts for target in itertools.islice(make(seed), count)]

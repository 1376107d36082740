"""Learning from oracles: `dpainf classify` signs words, and `dpainf equiv` refutes hypotheses."""

from __future__ import annotations

import itertools
import json
import random
import statistics
import subprocess
from collections.abc import Iterator
from dataclasses import dataclass
from pathlib import Path

import spot

import inputs
from formulas import ASSUMPTIONS, GUARANTEES, contracts
from measure import DPAINF, RELEASE, dpainf, states, table, with_python_module
from quality import SEED, is_exact
from reduction import from_buchi

COUNTS = ["states", "queries", "batches", "rounds"]
COLUMNS = ["exact", *COUNTS, "time", "longest"]
# Turns every tenth answer into a question mark.
UNSURE = " | sed -u '0~10s/^./?/'"
SECONDS = 60


@dataclass
class Target:
    hoa: str
    flags: tuple[str, ...] = ()
    header: str = ""

    def names(self) -> str:
        return self.header or "AP: " + " ".join(map(str, spot.automaton(self.hoa).ap()))


def taught(scratch: Path, targets: list[Target], member: str | None = "") -> list[object]:
    """The medians over `targets`. `member` follows that oracle's command, or is `None` for none."""
    reference, stats = scratch / "reference.hoa", scratch / "stats"
    flags = ["--teacher", f"'{DPAINF}' equiv '{reference}'", f"--stats={stats}"]
    if member is not None:
        flags += ["--member", f"'{DPAINF}' classify '{reference}'{member}"]
    exact, runs = 0, []
    for target in targets:
        reference.write_text(target.hoa)
        answer = dpainf("learn", *flags, *target.flags, "--timeout", SECONDS, text=target.names())
        exact += is_exact(answer, target.hoa)
        runs.append(json.loads(stats.read_text()))
    counts = (statistics.median(run[key] for run in runs) for key in COUNTS)
    seconds = [run["seconds"] for run in runs]
    times = [f"{statistics.median(seconds):.2f} s", f"{max(seconds):.1f} s"]
    return [f"{exact} of {len(targets)}", *(f"{count:,.0f}" for count in counts), *times]


def conjunction(rng: random.Random, count: int, kinds: list[str] = GUARANTEES) -> str:
    return next(contracts(rng, count, kinds, assumptions=0)).removeprefix("(1) -> ")


def lists(rng: random.Random, guarantees: int) -> Iterator[Target]:
    """An assumption implies the guarantees. The flags give half of them as an upper bound."""
    while True:
        assumed = conjunction(rng, 1, ASSUMPTIONS)
        known, others = (conjunction(rng, guarantees // 2) for _ in range(2))
        hoa = dpainf("translate", "-f", f"{assumed} -> ({known} & {others})")
        if guarantees < states(hoa) <= 400:
            yield Target(hoa, ("--at-most", f"{assumed} -> ({known})"))


def encoder(requests: int) -> Target:
    """While just one request holds, a register stores its number. Its labels are long."""
    bits = range((requests - 1).bit_length())
    pairs = itertools.combinations(range(requests), 2)
    assumed = [" | ".join(f"r{it}" for it in range(requests))]
    assumed += [f"!(r{first} & r{second})" for first, second in pairs]
    promised = [f"!load -> (m{bit} <-> X m{bit})" for bit in bits]
    for request in range(requests):
        stored = " & ".join(f"{'' if request >> bit & 1 else '!'}m{bit}" for bit in bits)
        promised.append(f"load & r{request} -> X({stored})")
    sides = (" & ".join(f"G({part})" for part in side) for side in (assumed, promised))
    return Target(dpainf("translate", "-f", "({}) -> ({})".format(*sides)))


def over_propositions(rng: random.Random, count: int) -> str:
    """Eight states. Each has edges for two random cubes of 3 literals, and one for the rest."""
    rows = inputs.random_table(rng, 8, 3, 4)
    hoa = inputs.write_table(rows, [f"p{i}" for i in range(count)], ["@0", "@1", "@2"])
    for _ in rows:
        first, second = (
            "&".join(rng.choice(["", "!"]) + str(p) for p in rng.sample(range(count), 3))
            for _ in range(2)
        )
        for place, label in enumerate([first, f"!({first})&{second}", f"!({first}|{second})"]):
            hoa = hoa.replace(f"@{place}", label, 1)
    return hoa


def formulas(scratch: Path) -> Iterator[list[object]]:
    rng = random.Random(SEED)
    for guarantees in (4, 6, 8):
        bounded = list(itertools.islice(lists(rng, guarantees), 5))
        targets = [Target(target.hoa) for target in bounded]
        yield [f"{guarantees} guarantees", *taught(scratch, targets)]
    yield ["the same, with 4 as `--at-most`", *taught(scratch, bounded)]
    yield ["the same, with a `?` for every tenth word", *taught(scratch, targets, UNSURE)]
    for requests in (4, 6):
        yield [f"an encoder for {requests} requests", *taught(scratch, [encoder(requests)])]
    yield ["the same, from the teacher alone", *taught(scratch, [encoder(6)], None)]


def through_each_interface(scratch: Path, name: str, target: Target) -> list[object]:
    by_command = taught(scratch, [target])[-2]
    reference = scratch / "reference.hoa"
    by_rust = subprocess.check_output([RELEASE / "kernels", "oracles", reference], text=True)
    script = f"""import dpainf, time
target = dpainf.Automaton(open({str(reference)!r}).read())
began = time.perf_counter()
dpainf.learn({target.names()!r}, member=target.accepts, teacher=target.counterexample)
print(time.perf_counter() - began)"""
    by_python = with_python_module(scratch, script)
    return [name, by_command, *(f"{float(seconds):.2f} s" for seconds in (by_rust, by_python))]


def active(scratch: Path) -> None:
    rng = random.Random(SEED)

    def by_states(count: int) -> list[object]:
        tables = (inputs.random_table(rng, count, 2, 4) for _ in range(5))
        targets = [Target(inputs.over_letters(it), header="alphabet: a b") for it in tables]
        return [count, *taught(scratch, targets)]

    def by_propositions(count: int) -> list[object]:
        return [count, *taught(scratch, [Target(over_propositions(rng, count)) for _ in range(5)])]

    table(["target", *COLUMNS], formulas(scratch))
    table(["target's states", *COLUMNS], map(by_states, (10, 20, 50, 100, 200, 500)))
    table(["propositions", *COLUMNS], map(by_propositions, (4, 8, 16, 32)))
    determinized = (Target(hoa) for hoa in from_buchi(rng) if 10 <= states(hoa) <= 300)
    row = taught(scratch, list(itertools.islice(determinized, 20)))
    table(["target", *COLUMNS], [["determinized Büchi", *row]])
    targets = {
        "`G(req -> F ack)`": dpainf("translate", "-f", "G(req -> F ack)"),
        "6 guarantees": next(lists(rng, 6)).hoa,
        "200 random states": inputs.write_table(
            inputs.random_table(rng, 200, 2, 4), ["p"], ["0", "!0"]
        ),
    }
    rows = (through_each_interface(scratch, name, Target(hoa)) for name, hoa in targets.items())
    table(["target", "command", "Rust", "Python"], rows)

"""Large formulas beside Spot: their translation, and the whole job of solving their games.

    specifications.py FILE

measures the specifications of a file, which has a name, the outputs and a formula on each line,
with tabs between them.
"""

from __future__ import annotations

import itertools
import os
import statistics
import subprocess
import sys
import tempfile
from collections.abc import Iterable
from dataclasses import dataclass
from pathlib import Path
from subprocess import DEVNULL

from measure import DPAINF, RELEASE, states, table

SECONDS = 5
MEMORY = 4 << 30
# They reach the number of states, even after a long name.
HEAD_CHARACTERS = 100_000
# Below this, the start of a process is most of the time.
LEAST_SECONDS = 0.02

LTL_FAMILIES = [
    "gh-q=9", "gh-r=6", "go-theta=12", "gf-equiv=9", "kr-nlogn=2", "ms-phi-h=7", "ms-phi-r=4",
    "rv-counter=9", "sejk-k=5", "tv-uu=5", "u-right=14", "pps-arbiter-standard=4",
    "pps-arbiter-strict=4", "gf-equiv-xn=9",
]  # fmt: skip
LTLF_FAMILIES = [
    "and-f=10", "ccj-alpha=18", "chomp-mealy=2,5", "chomp-mealy=4,2", "gh-q=9", "kr-nlogn=2",
    "or-g=10", "pps-arbiter-standard=5", "rv-counter=8", "tv-counter-mealy=11", "tv-uu=9",
    "tv-double-counters-mealy=5", "tv-nim-mealy=2,3", "tv-nim-mealy=3,2", "u-left=10",
]  # fmt: skip


@dataclass
class Specification:
    outputs: str
    formula: str


@dataclass
class Outcome:
    """`head` is the start of the output, or `None` if the program has failed or run out of time."""

    head: str | None
    seconds: float


def limited(
    command: list[str | Path], given: Path, result: Path, status: tuple[int, ...] = (0,)
) -> Outcome:
    """Runs a program within the limits, and counts the seconds of all cores.

    Its texts stay in files, since a large parent would make each process slower to start.
    """
    limits = ["prlimit", f"--cpu={SECONDS}", f"--as={MEMORY}"]
    with given.open() as text, result.open("w") as output:
        process = subprocess.Popen([*limits, *command], stdin=text, stdout=output, stderr=DEVNULL)
        _, waited, usage = os.wait4(process.pid, 0)
    process.returncode = os.waitstatus_to_exitcode(waited)
    with result.open() as output:
        head = output.read(HEAD_CHARACTERS) if process.returncode in status else None
    return Outcome(head, max(usage.ru_utime + usage.ru_stime, 0.001))


def translated(formula: str, is_finite: bool, scratch: Path) -> tuple[Outcome, Outcome]:
    given, result = scratch / "formula.ltl", scratch / "automaton.hoa"
    given.write_text(formula)
    ours: list[str | Path] = [DPAINF, "translate", *["--ltlf"] * is_finite, "-F", "-"]
    theirs: list[str | Path] = ["ltlf2dfa"] if is_finite else ["ltl2tgba", "-D", "-P"]
    return limited(ours, given, result), limited([*theirs, "-F", "-"], given, result)


def solved(specification: Specification, scratch: Path) -> tuple[Outcome, Outcome]:
    """The verdict of `ltlsynt` on our game, and on the formula."""
    given, game, verdict = (scratch / name for name in ("formula.ltl", "game.hoa", "verdict.txt"))
    given.write_text(specification.formula)
    outputs = f"--outs={specification.outputs}"
    ours = limited([DPAINF, "translate", outputs], given, game)
    solver: list[str | Path] = ["ltlsynt", "--realizability"]
    if ours.head is not None:
        solving = limited([*solver, "--from-pgame=-"], game, verdict, (0, 1))
        seconds = ours.seconds + solving.seconds
        ours = Outcome(solving.head if seconds <= SECONDS else None, seconds)
    theirs = limited([*solver, outputs, "-F", "-"], given, verdict, (0, 1))
    if ours.head and theirs.head and ours.head != theirs.head:
        raise RuntimeError(f"the verdicts differ on {specification.formula}")
    return ours, theirs


def summary(name: str, outcomes: Iterable[tuple[Outcome, Outcome]]) -> list[object]:
    pairs = list(outcomes)
    both = [(ours, theirs) for ours, theirs in pairs if ours.head and theirs.head]
    timed = [pair for pair in both if max(side.seconds for side in pair) >= LEAST_SECONDS]
    speeds = [theirs.seconds / ours.seconds for ours, theirs in timed]
    sizes = [
        max(states(ours.head), 1) / max(states(theirs.head), 1)
        for ours, theirs in both
        if ours.head and theirs.head and ours.head.startswith("HOA")
    ]
    finished = [sum(bool(pair[side].head) for pair in pairs) for side in (0, 1)]
    return [
        f"{name} ({len(pairs)})",
        *finished,
        finished[1] - len(both),
        f"{statistics.geometric_mean(speeds):.1f}×",
        f"{min(speeds):.2g}×",
        f"{statistics.geometric_mean(sizes):.2f}" if sizes else "",
    ]


HEADER = [
    "job",
    "we finish",
    "Spot finishes",
    "only Spot",
    "speed-up",
    "least",
    "our states over Spot's",
]


def family(name: str) -> str:
    return subprocess.check_output(["genltl", f"--{name}"], text=True)


def arbiter(clients: int, delay: int | None) -> Specification:
    """Each request gets a grant. With a `delay`, two requests in a row also ask for both grants."""
    pairs = list(itertools.combinations(range(clients), 2))
    rules = [f"G(r{i} -> F g{i})" for i in range(clients)]
    rules += [f"G!(g{i} & g{j})" for i, j in pairs]
    if delay is not None:
        rules += [f"G((r{i} & X r{j}) -> {'X' * delay}(g{i} & g{j}))" for i, j in pairs]
    return Specification(",".join(f"g{i}" for i in range(clients)), " & ".join(rules))


def handshakes(clients: int) -> Specification:
    """A client keeps its request up until the grant, and gives the grant back in the end."""
    assumed = [
        f"G((r{i} xor g{i}) -> (r{i} <-> X r{i})) & GF!(r{i} & g{i})" for i in range(clients)
    ]
    plain = arbiter(clients, None)
    promised = [plain.formula, *(f"G((r{i} & g{i}) -> X g{i})" for i in range(clients))]
    return Specification(plain.outputs, f"({' & '.join(assumed)}) -> ({' & '.join(promised)})")


def own_specifications() -> list[Specification]:
    arbiters = [arbiter(clients, delay) for clients in range(3, 7) for delay in (None, 4, 12)]
    return arbiters + [handshakes(clients) for clients in range(2, 6)]


def rows_for(
    name: str, specifications: list[Specification], scratch: Path
) -> Iterable[list[object]]:
    automata = (translated(it.formula, False, scratch) for it in specifications)
    yield summary(f"translating {name}", automata)
    yield summary(f"solving {name}", (solved(it, scratch) for it in specifications))


def beside_spot(scratch: Path) -> None:
    def rows() -> Iterable[list[object]]:
        for logic, families in [("LTL", LTL_FAMILIES), ("LTLf", LTLF_FAMILIES)]:
            automata = (translated(family(it), logic == "LTLf", scratch) for it in families)
            yield summary(f"translating {logic}", automata)
        yield from rows_for("arbiters", own_specifications(), scratch)

    table(HEADER, rows())


def beside_oxidd(scratch: Path) -> None:
    def row(job: str, size: int) -> list[object]:
        command = [str(RELEASE / "diagrams"), job, str(size)]
        runs = [subprocess.check_output(command, text=True).split() for _ in range(5)]
        ours, theirs = (statistics.median(float(run[side]) for run in runs) for side in (0, 1))
        times = [f"{1000 * seconds:.3g} ms" for seconds in (ours, theirs)]
        return [job, size, *times, f"{theirs / ours:.2g}×"]

    jobs = [("product", 3), ("product", 6), ("product", 9), ("queens", 4), ("queens", 10)]
    table(["job", "size", "ours", "`oxidd`", "speed-up"], itertools.starmap(row, jobs))


if __name__ == "__main__":
    lines = [line.split("\t") for line in Path(sys.argv[1]).read_text().splitlines()]
    listed = [Specification(*fields[1:]) for fields in lines]
    with tempfile.TemporaryDirectory() as folder:
        table(HEADER, rows_for("the file", listed, Path(folder)))

"""Large formulas beside Spot: their translation, and the whole job of solving their games.

    specifications.py FILE

measures the specifications of a file, which has a name, the outputs and a formula on each line,
with tabs between them.
"""

from __future__ import annotations

import itertools
import resource
import statistics
import subprocess
import sys
from collections.abc import Iterable
from dataclasses import dataclass
from pathlib import Path

from measure import DPAINF, RELEASE, states, table

SECONDS = 5
MEMORY = 4 << 30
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
    """`output` is `None` if the program has failed or run out of time."""

    output: str | None
    seconds: float


def limited(command: list[str | Path], text: str, status: tuple[int, ...] = (0,)) -> Outcome:
    """Runs a program within the limits, and counts the seconds of all cores."""

    def limit() -> None:
        resource.setrlimit(resource.RLIMIT_CPU, (SECONDS, SECONDS))
        resource.setrlimit(resource.RLIMIT_AS, (MEMORY, MEMORY))

    def used() -> float:
        usage = resource.getrusage(resource.RUSAGE_CHILDREN)
        return usage.ru_utime + usage.ru_stime

    before = used()
    done = subprocess.run(command, input=text, capture_output=True, text=True, preexec_fn=limit)
    return Outcome(done.stdout if done.returncode in status else None, max(used() - before, 0.001))


def translated(formula: str, is_finite: bool) -> tuple[Outcome, Outcome]:
    ours: list[str | Path] = [DPAINF, "translate", *["--ltlf"] * is_finite]
    theirs: list[str | Path] = ["ltlf2dfa"] if is_finite else ["ltl2tgba", "-D", "-P"]
    return limited([*ours, "-F", "-"], formula), limited([*theirs, "-F", "-"], formula)


def solved(specification: Specification) -> tuple[Outcome, Outcome]:
    """The verdict of `ltlsynt` on our game, and on the formula."""
    outputs = f"--outs={specification.outputs}"
    ours = limited([DPAINF, "translate", outputs], specification.formula)
    solver: list[str | Path] = ["ltlsynt", "--realizability"]
    if ours.output is not None:
        game = limited([*solver, "--from-pgame=-"], ours.output, (0, 1))
        seconds = ours.seconds + game.seconds
        ours = Outcome(game.output if seconds <= SECONDS else None, seconds)
    theirs = limited([*solver, outputs, "-F", "-"], specification.formula, (0, 1))
    if None not in (ours.output, theirs.output) and ours.output != theirs.output:
        raise RuntimeError(f"the verdicts differ on {specification.formula}")
    return ours, theirs


def summary(name: str, outcomes: Iterable[tuple[Outcome, Outcome]]) -> list[object]:
    pairs = list(outcomes)
    both = [(ours, theirs) for ours, theirs in pairs if ours.output and theirs.output]
    timed = [pair for pair in both if max(side.seconds for side in pair) >= LEAST_SECONDS]
    speeds = [theirs.seconds / ours.seconds for ours, theirs in timed]
    sizes = [
        max(states(ours.output), 1) / max(states(theirs.output), 1)
        for ours, theirs in both
        if ours.output and theirs.output and ours.output.startswith("HOA")
    ]
    finished = [sum(bool(pair[side].output) for pair in pairs) for side in (0, 1)]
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


def rows_for(name: str, specifications: list[Specification]) -> Iterable[list[object]]:
    yield summary(f"translating {name}", (translated(it.formula, False) for it in specifications))
    yield summary(f"solving {name}", map(solved, specifications))


def beside_spot(scratch: Path) -> None:
    def rows() -> Iterable[list[object]]:
        yield summary("translating LTL", (translated(family(it), False) for it in LTL_FAMILIES))
        yield summary("translating LTLf", (translated(family(it), True) for it in LTLF_FAMILIES))
        yield from rows_for("arbiters", own_specifications())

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
    table(HEADER, rows_for("the file", [Specification(*fields[1:]) for fields in lines]))

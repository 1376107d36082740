"""Learning from oracles: `dpainf classify` signs words, and `dpainf equiv` refutes hypotheses."""

from __future__ import annotations

import itertools
import json
import random
import statistics
from pathlib import Path

import inputs
from measure import DPAINF, dpainf, states, table
from quality import SEED, is_exact
from reduction import from_buchi

COLUMNS = ["exact", "states", "queries", "rounds", "time", "longest"]


def taught(scratch: Path, header: str, targets: list[str]) -> list[object]:
    """The medians over `targets`."""
    reference, stats = scratch / "reference.hoa", scratch / "stats"
    flags = ["--member", f"'{DPAINF}' classify '{reference}'", f"--stats={stats}"]
    flags += ["--teacher", f"'{DPAINF}' equiv '{reference}'"]
    exact, runs = 0, []
    for target in targets:
        reference.write_text(target)
        exact += is_exact(dpainf("learn", *flags, text=header), target)
        runs.append(json.loads(stats.read_text()))
    counts = (statistics.median(run[key] for run in runs) for key in COLUMNS[1:4])
    seconds = [run["seconds"] for run in runs]
    times = [f"{statistics.median(seconds):.2f} s", f"{max(seconds):.1f} s"]
    return [f"{exact} of {len(targets)}", *(f"{count:,.0f}" for count in counts), *times]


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


def active(scratch: Path) -> None:
    rng = random.Random(SEED)

    def by_states(count: int) -> list[object]:
        targets = [inputs.over_letters(inputs.random_table(rng, count, 2, 4)) for _ in range(5)]
        return [count, *taught(scratch, "alphabet: a b", targets)]

    def by_propositions(count: int) -> list[object]:
        header = "AP: " + " ".join(f"p{i}" for i in range(count))
        return [count, *taught(scratch, header, [over_propositions(rng, count) for _ in range(5)])]

    table(["target's states", *COLUMNS], map(by_states, (10, 20, 50, 100, 200, 500)))
    table(["propositions", *COLUMNS], map(by_propositions, (4, 8, 16, 32)))
    determinized = (hoa for hoa in from_buchi(rng) if 10 <= states(hoa) <= 300)
    row = taught(scratch, "AP: p0 p1", list(itertools.islice(determinized, 20)))
    table(["target", *COLUMNS], [["determinized Büchi", *row]])

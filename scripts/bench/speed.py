"""Time and memory, beside the peers where there are any."""

from __future__ import annotations

import itertools
import json
import os
import random
import statistics
import subprocess
from collections import Counter
from collections.abc import Callable, Iterator
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

import spot

import inputs
import realistic
from measure import DPAINF, PEERS, autfilt, cost, dpainf, median_seconds, states, table

SEED = 10
PEER_SECONDS = 10


def in_process(side: str, algorithm: str, csv: Path) -> float | str:
    """The seconds for a consistent answer, or how the learner failed."""
    try:
        command = [str(PEERS), side, algorithm, str(csv)]
        one_thread = {**os.environ, "RAYON_NUM_THREADS": "1"}
        done = subprocess.run(
            command, capture_output=True, text=True, timeout=PEER_SECONDS, env=one_thread
        )
    except subprocess.TimeoutExpired:
        return "timeouts"
    if done.returncode != 0:
        return "panics" if "panicked" in done.stderr else "errors"
    seconds, _, consistent = done.stdout.splitlines()[-1].split()
    return float(seconds) if consistent == "true" else "inconsistent"


def beside_the_authors(scratch: Path) -> None:
    rng = random.Random(SEED)
    examples = Path(__file__).resolve().parents[2] / "hoa-examples"
    tiny = [(examples / f"{name}.hoa").read_text() for name in ("aba", "l3")]
    tiny += [inputs.over_letters(inputs.random_table(rng, n, 2, 3)) for n in (2, 3, 4) * 10]
    tiny = [hoa for hoa in tiny if inputs.is_nontrivial(hoa)][:12]
    plain = [target.hoa for target in inputs.learning_targets(SEED) if target.family != "ltl"]
    suites = [
        (
            "dpainf",
            "characteristic",
            [dpainf("sample", "--characteristic", text=hoa) for hoa in tiny],
        ),
        ("dpainf", "30 random words", [dpainf("sample", "--random", 30, text=hoa) for hoa in tiny]),
        (
            "sprout",
            "1000 random words",
            [dpainf("sample", "--random", 1000, text=hoa) for hoa in plain],
        ),
    ]

    def row(algorithm: str, name: str, samples: list[str]) -> list[object]:
        files = [scratch / f"peer{number}.csv" for number in range(len(samples))]
        for file, sample in zip(files, samples, strict=True):
            file.write_text(dpainf("convert", "--to", "csv", text=sample))
        with ThreadPoolExecutor(2) as pool:
            ours, theirs = (
                list(pool.map(in_process, [side] * len(files), [algorithm] * len(files), files))
                for side in ("ours", "theirs")
            )
        pairs = zip(ours, theirs, strict=True)
        ratios = [b / a for a, b in pairs if isinstance(a, float) and isinstance(b, float)]
        failures = [Counter(r for r in side if isinstance(r, str)) for side in (ours, theirs)]
        shown = [", ".join(f"{n} {kind}" for kind, n in c.items()) or "none" for c in failures]
        speedups = [f"{f(ratios):.0f}×" if ratios else "n/a" for f in (statistics.median, min, max)]
        return [f"`{algorithm}`", f"{len(samples)}, {name}", *shown, *speedups]

    header = [
        "algorithm",
        "samples",
        "our failures",
        "their failures",
        "median speed-up",
        "least",
        "most",
    ]
    table(header, itertools.starmap(row, suites))


def with_long_labels(rng: random.Random, count: int) -> str:
    """Each state shares 2^12 valuations out among four edges by a random decision tree."""

    def leaves(path: list[str], free: list[int]) -> Iterator[str]:
        if len(path) == 7:
            yield "&".join(sorted(path, key=lambda literal: int(literal.lstrip("!"))))
            return
        tested = rng.choice(free)
        for sign in ("!", ""):
            yield from leaves([*path, f"{sign}{tested}"], [p for p in free if p != tested])

    rows = inputs.random_table(rng, count, 4, 4)
    header = inputs.write_table(rows, [f"p{i}" for i in range(12)], ["t"] * 4).partition(
        "State: 0"
    )[0]
    lines = []
    for state, row in enumerate(rows):
        cubes = list(leaves([], list(range(12))))
        rng.shuffle(cubes)
        lines.append(f"State: {state}")
        lines.extend(f"[{' | '.join(cubes[i::4])}] {to} {{{p}}}" for i, (to, p) in enumerate(row))
    return header + "\n".join(lines) + "\n--END--\n"


def beside_spot(scratch: Path) -> None:
    rng = random.Random(SEED)
    files = {
        "200,000 states, 2 letters": inputs.over_letters(inputs.random_table(rng, 200_000, 2, 8)),
        "50,000 states, 16 valuations": inputs.over_valuations(
            inputs.random_table(rng, 50_000, 16, 6)
        ),
        "1,000 states, long labels": with_long_labels(rng, 1000),
    }
    given, ours, theirs = (scratch / f"{name}.hoa" for name in ("given", "ours", "theirs"))

    def spot_normalize() -> None:
        autfilt("--any", "--low", "--colored-parity", given, "-o", theirs)

    def spot_equiv() -> None:
        autfilt("--quiet", f"--equivalent-to={given}", ours)

    def rows() -> Iterator[list[object]]:
        for name, hoa in files.items():
            given.write_text(hoa)
            for command, arguments, rival in (
                ("normalize", [given, "-o", ours], spot_normalize),
                ("equiv", [given, ours], spot_equiv),
            ):
                line = [str(part) for part in (DPAINF, command, *arguments)]
                seconds = median_seconds(lambda: subprocess.run(line, check=True), 5)  # noqa: B023
                other = median_seconds(rival, 5)
                size = f"{name} ({len(hoa) / 1e6:.0f} MB)"
                yield [
                    size,
                    f"`{command}`",
                    f"{seconds:.2f} s",
                    f"{other:.2f} s",
                    f"{other / seconds:.1f}×",
                ]

    table(["file", "work", "`dpainf`", "`autfilt`", "speed-up"], rows())


def one_state_per_residual(rng: random.Random, count: int) -> str:
    while True:
        hoa = inputs.over_letters(inputs.random_table(rng, count, 2, 4))
        if states(dpainf("precise", "--emit", "leading", "--max-states", count, text=hoa)) == count:
            return hoa


def hard_labels(rng: random.Random) -> dict[str, str]:
    """One state each, whose labels have no short sum of cubes."""

    def automaton(propositions: int, edges: str, aliases: str = "") -> str:
        names = " ".join(f'"p{i}"' for i in range(propositions))
        header = f"HOA: v1 Start: 0 AP: {propositions} {names} {aliases} Acceptance: 1 Inf(0)"
        return f"{header} --BODY-- State: 0 {edges} --END--\n"

    equal = "&".join(f"({i}&{i + 15} | !{i}&!{i + 15})" for i in range(15))
    steps = "".join(f"Alias: @x{i} @x{i - 1}&!{i} | !@x{i - 1}&{i}\n" for i in range(1, 1000))
    return {
        "two equal numbers of 15 bits": automaton(30, f"[{equal}] 0 {{0}}"),
        "the parity of 1000 propositions": automaton(
            1000, "[@x999] 0 {0} [!@x999] 0", "Alias: @x0 0 " + steps
        ),
        "implicit labels over 19": automaton(19, " ".join(rng.choices(["0", "0 {0}"], k=1 << 19))),
    }


def at_scale(scratch: Path) -> None:
    rng = random.Random(SEED)
    given, result = scratch / "given", scratch / "result.hoa"

    def row(work: str, text: str, *arguments: str, repeats: int = 3) -> list[object]:
        given.write_text(text)
        spent = cost(result, *arguments, given, repeats=repeats)
        if arguments[0] == "learn" and dpainf("check", given, result):
            raise RuntimeError(f"{work}: inconsistent")
        return [
            work,
            f"{spent.seconds:.3f} s",
            f"{spent.megabytes:.0f} MB",
            states(result.read_text()),
        ]

    def rows() -> Iterator[list[object]]:
        for letters in (2, 4):
            hoa = inputs.over_letters(inputs.random_table(rng, 10, letters, 4))
            for words in (10_000, 100_000):
                work = f"`learn`, {words:,} words of a 10-state DPA over {letters} letters"
                yield row(work, dpainf("sample", "--random", words, text=hoa), "learn")
        header, *lines = dpainf(
            "sample", "--random", 10_000, text=inputs.every_letter_recurs(2)
        ).splitlines()
        noise = "\n".join([header, *(rng.choice("+-") + line[1:] for line in lines)])
        yield row("`learn`, 10,000 randomly signed words", noise, "learn", repeats=1)
        wide = realistic.wide_tasks(scratch)[0].target
        many = realistic.over_valuations(scratch, rng, wide, 30, 100_000).train.read_text()
        yield row("`learn`, 100,000 words over 30 propositions", many, "learn", repeats=1)
        million = dpainf("sample", "--random", 1_000_000, text=hoa)
        (scratch / "automaton").write_text(hoa)
        given.write_text(million)
        spent = cost(result, "classify", scratch / "automaton", given, repeats=1)
        yield [
            "`classify`, 1,000,000 words",
            f"{spent.seconds:.3f} s",
            f"{spent.megabytes:.0f} MB",
            "",
        ]
        ten = dpainf("sample", "--random", 10, text=inputs.every_letter_recurs(2))
        yield row("`learn`, 10 words", ten, "learn", repeats=21)
        yield row("`precise` of L_16", inputs.every_letter_recurs(16), "precise")
        for name, labelled in hard_labels(rng).items():
            yield row(f"`normalize`, {name}", labelled, "normalize")

    table(["work", "time", "memory", "states"], rows())


def characteristic_samples(scratch: Path) -> None:
    rng = random.Random(SEED)
    sample, stats, result = scratch / "sample", scratch / "stats", scratch / "result.hoa"

    def row(count: int) -> list[object]:
        hoa = one_state_per_residual(rng, count)
        dpainf("sample", "--characteristic", f"--stats={stats}", "-o", sample, text=hoa)
        figures = json.loads(stats.read_text())
        spent = cost(result, "learn", "--algorithm", "dpainf", sample)
        if not spot.are_equivalent(spot.automaton(hoa), spot.automaton(str(result))):
            raise RuntimeError(f"the round trip fails at {count} states")
        times = [f"{seconds:.2f} s" for seconds in (figures["seconds"], spent.seconds)]
        return [count, f"{figures['words']:,}", f"{figures['length']:,}", *times]

    header = ["states", "words", "letters in all", "`sample`", "`learn --algorithm dpainf`"]
    table(header, map(row, (10, 25, 50, 100, 200)))


def reading(scratch: Path) -> None:
    """Each kind of input at one size and at ten times that, so that linear cost shows."""
    rng = random.Random(SEED)
    tiny = 'HOA: v1 Start: 0 AP: 1 "a" Acceptance: 1 Inf(0) --BODY-- State: 0 [0] 0 {0} --END-- '

    def letters(count: int, among: str) -> str:
        return "".join(rng.choices(among, k=count))

    def valuations(count: int) -> str:
        return ";".join(",".join(f"{rng.getrandbits(30):030b}") for _ in range(count))

    convert = ["convert", "--to", "native"]
    kinds: list[tuple[str, int, Callable[[], str], str, list[str]]] = [
        ("automata on one line", 2, lambda: tiny, "", ["normalize"]),
        ("`--ABORT--`", 2, lambda: "HOA: v1 --ABORT--\n", tiny, ["normalize"]),
        ("long words", 10, lambda: f"+ {letters(50, 'ab')}({letters(50, 'ab')})\n", "", convert),
        ("short words", 10, lambda: f"+ {letters(6, inputs.LETTERS)}(a)\n", "", convert),
        ("traces, 30 propositions", 10, lambda: f"{valuations(10)}::0\n", "", convert),
    ]
    given = scratch / "given"

    def rows() -> Iterator[list[object]]:
        for name, megabytes, piece, end, command in kinds:
            for size in (megabytes, 10 * megabytes):
                count = size * 10**6 // len(piece())
                given.write_text("".join(piece() for _ in range(count)) + end)
                spent = cost(scratch / "result", *command, given, repeats=1)
                per_byte = spent.megabytes * 2**20 / given.stat().st_size
                yield [name, f"{size} MB", f"{spent.seconds:.2f} s", f"{per_byte:.1f}"]

    table(["input", "size", "time", "bytes of memory for each byte"], rows())

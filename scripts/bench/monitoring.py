"""`check` as a monitor, beside Reelay, awk and the crate wellen. It needs GTKWave's `vcd2fst`."""

from __future__ import annotations

import json
import subprocess
import time
from collections.abc import Callable, Iterator
from pathlib import Path

import numpy as np
import reelay

from measure import DPAINF, RELEASE, dpainf, median_seconds, table, with_python_module

STEPS = 1_000_000
Columns = dict[str, list[int]]
# Each is a demand of ours, and the same for Reelay. `N` is the bound.
DEMANDS = {
    "no error shortly before a commit": (
        "commit -> H[0:N] !error",
        "{commit} implies historically[0:N](not {error})",
    ),
    "a grant only after a request": ("grant -> O[2:N] req", "{grant} implies once[2:N]{req}"),
    "no error between": (
        "commit -> (!error S[0:N] req)",
        "{commit} implies ((not {error}) since[0:N] {req})",
    ),
    "a number": ("commit -> O[0:N](load > 990)", "{commit} implies once[0:N]{load > 990}"),
}


def random_columns(flags: list[str], numbers: list[str], share: float, steps: int) -> Columns:
    rng = np.random.default_rng(1)
    columns = {name: (rng.random(steps) < share).astype(int).tolist() for name in flags}
    return columns | {name: rng.integers(0, 1000, steps).tolist() for name in numbers}


def rows_of(columns: Columns) -> Iterator[dict[str, int]]:
    return (dict(zip(columns, row, strict=True)) for row in zip(*columns.values(), strict=True))


def write_csv(path: Path, columns: Columns) -> Path:
    with path.open("w") as file:
        file.write(",".join(columns) + "\n")
        file.writelines(",".join(map(str, row.values())) + "\n" for row in rows_of(columns))
    return path


def write_json_lines(path: Path, columns: Columns) -> Path:
    path.write_text("".join(json.dumps(row) + "\n" for row in rows_of(columns)))
    return path


def write_xes(path: Path, columns: Columns) -> Path:
    """Each trace has 50 events."""
    with path.open("w") as file:
        file.write("<log><trace>\n")
        for step, row in enumerate(rows_of(columns)):
            file.write("</trace><trace>\n" if step > 0 and step % 50 == 0 else "")
            values = "".join(f'<int key="{name}" value="{value}"/>' for name, value in row.items())
            file.write(f'<event><string key="concept:name" value="tick"/>{values}</event>\n')
        file.write("</trace></log>\n")
    return path


def write_waveform(path: Path, steps: int) -> Path:
    """20 signals of a design, and 200 others. About five of the former change in a step."""
    rng = np.random.default_rng(1)
    codes = [chr(35 + number % 90) + chr(35 + number // 90) for number in range(220)]
    declarations = [f"$var wire 8 {code} s{number} $end\n" for number, code in enumerate(codes)]
    head = f"$timescale 1ns $end\n$scope module top $end\n{''.join(declarations[20:])}"
    head += f"$scope module unit $end\n$var wire 1 ! clk $end\n{''.join(declarations[:20])}"
    head += "$upscope $end\n$upscope $end\n$enddefinitions $end\n"

    def some_changes() -> str:
        changed = [*rng.choice(20, 5, replace=False), rng.integers(20, 220)]
        return "".join(f"b{rng.integers(256):b} {codes[number]}\n" for number in changed)

    stock = [some_changes() for _ in range(100_003)]
    with path.open("w") as file:
        file.write(head)
        for step in range(steps):
            file.write(f"#{2 * step}\n0!\n{stock[step % len(stock)]}#{2 * step + 1}\n1!\n")
    return path


def seconds_of(*command: object, repeats: int = 5) -> float:
    def run() -> None:
        done = subprocess.run(list(map(str, command)), capture_output=True, text=True)
        if done.returncode not in (0, 1):
            raise RuntimeError(f"{command}: {done.stderr}")

    return median_seconds(run, repeats)


def megabytes_of(*command: object) -> int:
    done = subprocess.run(["time", "-f%M", *map(str, command)], capture_output=True, text=True)
    return int(done.stderr.split()[-1]) // 1024


def by_awk(file: Path) -> tuple[object, ...]:
    return "awk", "-F,", "{sum += $2} END {print sum}", file


def beside_reelay(scratch: Path, bound: int) -> Iterator[list[object]]:
    flags = ["req", "grant", "commit", "error"]
    columns = random_columns(flags, ["load"], 1 / bound, STEPS)
    log = write_csv(scratch / "log.csv", columns)
    parsed = [row | {flag: bool(row[flag]) for flag in flags} for row in rows_of(columns)]
    awk = seconds_of(*by_awk(log))
    for name, texts in DEMANDS.items():
        ours, theirs = (text.replace("N", str(bound)) for text in texts)
        update = reelay.discrete_timed_monitor(theirs, semantics="boolean", condense=False).update
        began = time.perf_counter()
        failures = sum(not update(row)["value"] for row in parsed)
        peer = time.perf_counter() - began
        arguments = ["check", "--json", "--positive", log, "-f", f"G({ours})"]
        if json.loads(dpainf(*arguments))["rules"][0]["broken"] != failures:
            raise RuntimeError(f"Reelay finds {failures} violations of {ours}")
        seconds = seconds_of(DPAINF, *arguments)
        yield [name, bound, f"{seconds:.3f} s", f"{peer:.2f} s", f"{awk:.3f} s"]


def many_rules(path: Path) -> Path:
    """500 rules on 80 flags and 20 numbers. A fifth of them have a flag with both signs."""
    shapes = [
        "G((f{0} & f{1}) -> F[0:40] f{2})",
        "G(f{0} -> (!f{1} S f{2}) | O[1:60] f{1})",
        "G(f{0} -> F f{1})",
        "G((f{0} & f{1}) -> n{3} + 2 * prev(n{4}) > 1)",
        "G((f{0} & !f{1}) -> X(f{0} | f{1} | F[0:20] f{2}))",
    ]
    rng = np.random.default_rng(2)
    rules = (
        shape.format(*rng.choice(80, 3, replace=False), *rng.choice(20, 2, replace=False))
        for shape in shapes * 100
    )
    path.write_text("\n".join(rules))
    return path


def in_python(scratch: Path, call: str) -> Callable[[], float]:
    """Times a `call` on the `rules`, in a process that has the release build of the module."""
    script = f"""import dpainf, statistics, timeit
rules = dpainf.Rules.read("../rules.ltl")
print(statistics.median(timeit.repeat(lambda: {call}, number=1, repeat=5)))"""
    return lambda: float(with_python_module(scratch, script))


def other_inputs(scratch: Path) -> Iterator[list[object]]:
    rules = scratch / "rules.ltl"

    def row(name: str, file: Path, peer: tuple[object, ...], *flags: str) -> list[object]:
        command = [DPAINF, "check", "--positive", file, rules, *flags]
        size = file.stat().st_size / 1e6
        repeats = 3 if size > 100 else 9
        ours, theirs = (seconds_of(*it, repeats=repeats) for it in (command, peer))
        peer_name = "awk" if peer[0] == "awk" else f"wellen, {megabytes_of(*peer)} MB"
        memory = f"{megabytes_of(*command)} MB"
        return [name, f"{size:.0f} MB", f"{ours:.3f} s", memory, f"{theirs:.3f} s ({peer_name})"]

    flags = ["req", "grant", "commit", "error"]
    columns = random_columns(flags, ["load"], 0.01, STEPS)
    rules.write_text("".join(f"G({it[0].replace('N', '100')})\n" for it in DEMANDS.values()))
    short = write_csv(scratch / "short.csv", {name: it[:10] for name, it in columns.items()})
    yield row("CSV, 10 steps", short, by_awk(short))
    log = write_csv(scratch / "log.csv", columns)
    yield row("CSV", log, by_awk(log))
    for name, call in [
        ("CSV, by `Rules.monitor` in Python", 'rules.monitor(positive="../log.csv")'),
        ("CSV, 10 steps, in Python", 'rules.monitor(positive="../short.csv")'),
    ]:
        yield [name, "", f"{in_python(scratch, call)():.4f} s", "", ""]
    lines = write_json_lines(scratch / "log.jsonl", columns)
    yield row("JSON Lines", lines, by_awk(lines))
    xes = write_xes(scratch / "log.xes", columns)
    yield row("XES, 20,000 traces", xes, by_awk(xes))

    names = [[f"{letter}{it}" for it in range(count)] for letter, count in (("f", 80), ("n", 20))]
    wide = write_csv(scratch / "log.csv", random_columns(names[0], names[1], 0.5, STEPS))
    many_rules(rules)
    yield row("CSV, 500 rules on 100 columns", wide, by_awk(wide))

    rules.write_text("".join(f"G(s{it} < 255 | s{it} != prev(s0, 2))\n" for it in range(20)))
    vcd = write_waveform(scratch / "wave.vcd", 10_000_000)
    fst = scratch / "wave.fst"
    subprocess.run(["vcd2fst", vcd, fst], check=True, capture_output=True)
    for name, file in ("VCD", vcd), ("FST", fst):
        peer = (RELEASE / "wellen-load", file, "unit")
        yield row(f"{name}, 10,000,000 cycles", file, peer, "--scope", "unit")
        file.unlink()


def suites(scratch: Path) -> None:
    rows = (row for bound in (10, 1000) for row in beside_reelay(scratch, bound))
    table(["rule", "bound", "dpainf", "Reelay", "awk"], rows)
    table(["input", "size", "time", "memory", "peer"], other_inputs(scratch))

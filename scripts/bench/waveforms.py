"""Mining and checking the waveforms of simulated hardware. It needs Icarus Verilog."""

from __future__ import annotations

import re
import subprocess
import time
from collections.abc import Iterator
from pathlib import Path

from logs import long_log
from measure import cost, dpainf, kernel, table

DESIGNS = sorted(Path(__file__).with_name("designs").glob("*.v"))
FAULTS = {"&&": "||", "||": "&&", "==": "!=", "!=": "==", " + ": " - ", ">=": ">", "if (": "if (!"}


def simulate(scratch: Path, design: str, seed: int, cycles: int) -> Path:
    """A comment after an input gives the percentage of cycles in which it is set."""
    name = design.partition("module ")[2].partition("(")[0]
    registers, ports, draws = "", "", ""
    for width, port, percent in re.findall(r"input (\S+\] )?(\w+),(?: +// (\d+)%)?", design)[1:]:
        registers += f"reg {width}{port} = 0;\n"
        ports += f", .{port}({port})"
        draw = f"{{$random(seed)}} % 100 < {percent}" if percent else "$random(seed) >> 4"
        draws += f"{port} <= {draw};\n"
    bench = f"""module top;
        reg clk = 0; integer seed = {seed}; {registers}
        {name} unit(.clk(clk){ports});
        always #1 clk = !clk;
        always @(posedge clk) begin {draws} end
        initial begin $dumpfile("wave.vcd"); $dumpvars(1, unit); #{2 * cycles} $finish; end
        endmodule"""
    (scratch / "top.v").write_text(design + bench)
    command = "iverilog -o top top.v && vvp top"
    subprocess.run(command, shell=True, check=True, cwd=scratch, capture_output=True)
    return scratch / "wave.vcd"


def faulty_versions(design: str) -> Iterator[str]:
    body = design.index(");")
    for right, wrong in FAULTS.items():
        for found in re.compile(re.escape(right)).finditer(design, body):
            faulty = design[: found.start()] + wrong + design[found.end() :]
            # Verilog has no double negation.
            yield faulty.replace("!!", "")


def changes(waveform: Path) -> str:
    return waveform.read_text().partition("$enddefinitions")[2]


def judged(scratch: Path, file: Path) -> list[object]:
    design = file.read_text()
    rules = scratch / "rules.ltl"
    training = simulate(scratch, design, 1, 10_000)
    began = time.perf_counter()
    dpainf("learn", "--mine", "--emit", "rules", "--positive", training, "-o", rules)
    seconds = time.perf_counter() - began
    count = sum(not line.startswith("#") for line in rules.read_text().splitlines())
    false = dpainf("check", "--positive", simulate(scratch, design, 2, 200_000), rules).count("\n")
    right = changes(simulate(scratch, design, 3, 5000))
    caught = []
    for faulty in faulty_versions(design):
        waveform = simulate(scratch, faulty, 3, 5000)
        if changes(waveform) != right:
            caught.append(bool(dpainf("check", "--positive", waveform, rules)))
    return [file.stem, count, false, f"{sum(caught)} of {len(caught)}", f"{seconds:.1f} s"]


def suites(scratch: Path) -> None:
    header = ["design", "rules", "false rules", "faults caught", "time"]
    table(header, (judged(scratch, file) for file in DESIGNS))

    def mined(cycles: int) -> list[object]:
        waveform = simulate(scratch, DESIGNS[0].read_text(), 1, cycles)
        arguments = ["learn", "--mine", "-q", "--emit", "ltl", "--positive", waveform]
        spent = cost(scratch / "rules.ltl", *arguments, repeats=1)
        return [f"mine {cycles:,} cycles", f"{spent.seconds:.1f} s", f"{spent.megabytes:.0f} MB"]

    table(["work", "time", "memory"], map(mined, (10_000, 100_000, 1_000_000)))

    (scratch / "log.csv").write_text(long_log(10_000))
    (scratch / "words").write_text(dpainf("convert", "--positive", scratch / "log.csv"))
    fast, plain = map(float, kernel("conditions", scratch / "words").split())
    speeds = [f"{fast:,.0f}", f"{plain:,.0f}", f"{fast / plain:.0f}×"]
    table(["in bit sets", "plain loop", "speed-up"], [[*speeds]])

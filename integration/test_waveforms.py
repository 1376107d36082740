"""Waveforms as real simulators write them, and learning from runs with numbers."""

import json
import random

import pytest
import spot

from harness import dpainf, needs, run, tool

DESIGN = """
module counter(input clk, input go, output reg [15:0] count = 0, output reg [7:0] late);
  always @(posedge clk) begin
    if (go) count <= count + 1;
    if (count > 5) late <= count[7:0];
  end
endmodule
module top;
  reg clk = 0, go = 0;
  reg [7:0] dice = 1;
  counter unit(.clk(clk), .go(go), .count(), .late());
  always #5 clk = !clk;
  always @(posedge clk) begin
    $display("%0d,%0d", unit.go, unit.count);
    dice <= {dice[6:0], dice[7] ^ dice[5] ^ dice[4] ^ dice[3]};
    go <= dice[0];
  end
  initial begin $dumpfile("w.vcd"); $dumpvars(0, top); #6002 $finish; end
endmodule
"""
SIMULATORS = {
    "iverilog": [["iverilog", "-o", "sim", "top.v"], ["vvp", "sim"]],
    "verilator": [
        ["verilator", "--binary", "--trace", "-Wno-WIDTH", "-MAKEFLAGS", "OPT_FAST=-O0", "top.v"],
        ["obj_dir/Vtop"],
    ],
}


@needs("iverilog", "verilator")
@pytest.mark.parametrize("simulator", SIMULATORS)
def test_the_steps_are_those_that_the_design_has_seen(simulator, tmp_path):
    (tmp_path / "top.v").write_text(DESIGN)
    said = [tool(*command, folder=tmp_path) for command in SIMULATORS[simulator]][-1]
    rows = [line for line in said.splitlines() if line[:2] in ("0,", "1,")]
    waveform = ["--positive", tmp_path / "w.vcd", "--scope", "unit"]
    printed = dpainf("convert", "--positive", "-", text="\n".join(["go,count", *rows]))
    chosen = dpainf("convert", *waveform, "--variables", "go,count")
    steps = [
        [set(step.split("&")) for step in text.splitlines()[1][2:].split("; ")]
        for text in (printed, chosen)
    ]
    assert len(rows) == 600 and steps[0] == steps[1]
    rules = dpainf("learn", "--mine", "--emit=rules", "--effort=0.05", "--inputs=go", *waveform)
    # The counter has not wrapped around yet, but its width says where it will.
    assert 'G((go & "count < 65535") -> X "count = prev(count) + 1")\n' in rules
    assert dpainf("check", *waveform, "-", text=rules) == ""


TYPED_DESIGN = """
module top;
  reg clk = 0, fired = 0;
  reg signed [7:0] trim = 3;
  reg [0:3] up = 0;
  reg [7:4] high = 0;
  reg [139:0] wide = 1;
  real volts = 0.0;
  event tick;
  always #5 clk = !clk;
  always @(posedge clk) begin
    trim <= trim - 1;
    up <= up + 1;
    high <= high + 1;
    wide <= {wide[138:0], 1'b0};
    volts <= volts + 0.25;
    fired <= up[3];
    `ifdef __ICARUS__ if (up[3]) -> tick; `endif
  end
  initial begin $dumpfile("w"); $dumpvars(0, top); #1352 $finish; end
endmodule
"""
VERILATE = ["verilator", "--binary", "-Wno-lint", "-MAKEFLAGS", "OPT_FAST=-O0 OPT_GLOBAL=-O0"]
DUMPS = {
    "icarus-vcd": [["iverilog", "-o", "sim", "top.v"], ["vvp", "sim"]],
    "icarus-fst": [["iverilog", "-o", "sim", "top.v"], ["vvp", "sim", "-fst"]],
    "verilator-vcd": [[*VERILATE, "--trace", "top.v"], ["obj_dir/Vtop"]],
    "verilator-fst": [[*VERILATE, "--trace-fst", "top.v"], ["obj_dir/Vtop"]],
}


@needs("iverilog", "verilator")
@pytest.mark.parametrize("dump", DUMPS)
def test_each_type_of_signal_has_its_declared_values(dump, tmp_path):
    (tmp_path / "top.v").write_text(TYPED_DESIGN)
    for command in DUMPS[dump]:
        tool(*command, folder=tmp_path)
    (path,) = tmp_path.glob("w*")
    rules = [
        'G("trim > -128" -> X "trim = prev(trim) - 1")',
        'G("up[0]" <-> "up >= 8") & G("high[4]" <-> "up[3]")',
        'X G "wide = prev(wide) + prev(wide)" & F "wide[134]"',
        'X G "volts - prev(volts) = 0.25"',
        *["G(tick <-> fired)"] * dump.startswith("icarus"),
    ]
    flags = ["check", "--signed=trim", "--positive", path]
    assert dpainf(*flags, "--strict", "-", text="\n".join(rules)) == ""
    assert "step 4: " in run(*flags, "-f", 'G "trim >= 0"').stdout
    whole = path.read_bytes()
    path.write_bytes(whole[: len(whole) * 2 // 3].rstrip(b"\n") + b"\nb1")
    done = run(*flags, "-f", "G(fired | !fired)")
    assert done.returncode == 2 and "panicked" not in done.stderr


def write_runs(path, count, row_of):
    lines = [f"{run},{row_of(step)}" for run in range(count) for step in range(30)]
    path.write_text("\n".join(["trace,fan,temperature", *lines]))
    return path


@pytest.mark.parametrize("digits", [0, 2])
@pytest.mark.parametrize("runs", [3, 60])
def test_a_threshold_tells_good_tables_from_bad_ones(digits, runs, tmp_path):
    rng = random.Random(runs)

    def row(is_hot):
        heat = rng.uniform(81, 95) if is_hot else rng.uniform(40, 79.4)
        return f"{rng.getrandbits(1)},{heat:.{digits}f}"

    good = write_runs(tmp_path / "good.csv", runs, lambda step: row(False))
    bad = write_runs(
        tmp_path / "bad.csv", runs, lambda step: row(step == 29 or rng.random() < 0.05)
    )
    files = ["--positive", good, "--negative", bad]
    for flags in ([], ["--mine"]):
        assert dpainf("learn", "--emit=ltl", *flags, *files) == 'G "temperature < 80"\n'
    automaton = dpainf("learn", *files)
    assert spot.are_equivalent(spot.automaton(automaton), spot.formula('G "temperature < 80"'))
    assert run("check", *files, "-", text=automaton).returncode == 0
    assert dpainf("classify", "-", bad, text=automaton).count("\n+ ") == 0


def test_runs_that_no_threshold_separates_stay_apart(tmp_path):
    rng = random.Random(0)
    files = []
    for sign in ("positive", "negative"):
        path = write_runs(tmp_path / f"{sign}.csv", 8, lambda _: f"1,{rng.random():.4f}")
        files += [f"--{sign}", path]
    for flags in ([], ["--emit=rules"]):
        answer = dpainf("learn", "--effort=0.05", *flags, *files)
        assert run("check", *files, "-", text=answer).returncode == 0


def test_an_automaton_with_comparisons_judges_short_and_unknown_rows(tmp_path):
    rng = random.Random(0)
    rows = []
    level = 0
    for _ in range(3000):
        push = rng.getrandbits(1)
        rows.append(f"{push},{level},{int(level == 5)}")
        level = max(0, min(5, level + 2 * push - 1))
    (tmp_path / "l.hoa").write_text(
        dpainf(
            "learn",
            "--mine",
            "--effort=0.05",
            "--positive",
            "-",
            text="\n".join(["push,level,full", *rows]),
        )
    )
    for table in (rows[:2], [rows[0][:-1] + "x", *rows[1:]]):
        done = run(
            "check",
            "--positive",
            "-",
            tmp_path / "l.hoa",
            text="\n".join(["push,level,full", *table]),
        )
        assert (done.returncode, done.stdout, done.stderr) == (0, "", "")

    wrong = next(step for step in range(1500, 3000) if rows[step].endswith("2,0"))
    rows[wrong] = rows[wrong][:-1] + "1"
    flags = ["--mine", "--noise", "--emit=ltl", "--effort=0.05", "--stats", "--positive", "-"]
    done = run("learn", *flags, text="\n".join(["push,level,full", *rows]))
    assert (
        f'G("level = 5" <-> full) holds except at\n  <stdin>:{wrong + 2}: step {wrong}'
        in done.stderr
    )
    parts = json.loads(done.stderr.splitlines()[-1])["parts"]
    assert {"file": "<stdin>", "line": wrong + 2, "step": wrong} in [
        exception for part in parts for exception in part["exceptions"]
    ]

"""One run has the same outcomes in every format, and they are those of the definitions."""

import json
import random
from decimal import Decimal
from fractions import Fraction
from xml.sax.saxutils import quoteattr

import pytest
from random_runs import Vector, outcome, random_atom, text_of

from harness import dpainf, needs, run, tool

VECTORS = [Vector("small", 4), Vector("trim", 8, is_signed=True), Vector("wide", 150)]
FLAGS = ["a", "b", "c"]
MODES = ["idle", "busy", "halt"]
NAMES = [*FLAGS, *(vector.name for vector in VECTORS), "price", "mode"]


def random_run(rng, share_unknown):
    def step(is_known):
        values = {flag: rng.getrandbits(1) for flag in FLAGS}
        values |= {vector.name: vector.draw(rng) for vector in VECTORS}
        values |= {"price": Fraction(rng.randrange(-999, 999), 100), "mode": rng.choice(MODES)}
        unknown = {name: None for name in NAMES if rng.random() < share_unknown}
        return values if is_known else values | unknown

    steps = [step(False) for _ in range(rng.randrange(2, 7))]
    steps.insert(rng.randrange(len(steps)), step(True))
    return steps


def random_rule(rng):
    """No proposition occurs twice in it, so Kleene's logic sees all that can be seen."""
    atoms = [*FLAGS, ("mode", rng.choice(MODES))]
    atoms += list({random_atom(rng, ["small", "trim", "wide", "price"]): 0 for _ in range(4)})
    rng.shuffle(atoms)

    def formula(depth, operators):
        # An equivalence with an `F` could both demand and forbid something.
        name = rng.choice([it for it in operators if it != "<->" or depth == 1])
        if depth == 0:
            return atoms.pop()
        arity = 1 if name in "!XF" else 2
        return (name, *(formula(depth - 1, operators) for _ in range(arity)))

    return formula(rng.randrange(2), ["!", "&", "|"]), formula(
        rng.randrange(3), ["!", "&", "|", "<->", "X", "F", "F"]
    )


def spelled(value, unknown=""):
    if isinstance(value, Fraction):
        return str(Decimal(value.numerator) / value.denominator)
    return unknown if value is None else str(value)


def as_csv(steps):
    rows = [[time, *(spelled(step[name]) for name in NAMES)] for time, step in enumerate(steps)]
    return "".join(",".join(map(str, row)) + "\n" for row in [["time", *NAMES], *rows])


def as_spreadsheet(steps):
    """With a title, semicolons, decimal commas, capitals and dates, the newest row first."""
    rows = [
        [f"{13 + day}.01.2024", *(spelled(step[name]).replace(".", ",") for name in NAMES)]
        for day, step in enumerate(steps)
    ]
    header = ["DATE", *(name.upper() for name in NAMES)]
    return "A run\r\n\r\n" + "".join(";".join(row) + "\r\n" for row in [header, *reversed(rows)])


def as_json_lines(steps):
    def member(name, value):
        is_text = isinstance(value, str) or name in FLAGS
        return f'"{name}": ' + (
            json.dumps(bool(value) if name in FLAGS else value) if is_text else spelled(value)
        )

    known = ([member(*item) for item in step.items() if item[1] is not None] for step in steps)
    return "".join("{" + ", ".join(members) + "}\n" for members in known)


def as_xes(steps):
    kinds = {int: "int", Fraction: "float", str: "string"}

    def event(step):
        values = {"concept:name": "tick"} | step
        return "".join(
            f"<{kinds[type(value)]} key='{name}' value={quoteattr(spelled(value))}/>"
            for name, value in values.items()
            if value is not None
        )

    events = "".join(f"<event>{event(step)}</event>\n" for step in steps)
    return f"<log><trace>{events}</trace></log>"


def as_vcd(steps):
    widths = dict.fromkeys(FLAGS, 1) | {vector.name: vector.width for vector in VECTORS}

    def change(name, value):
        if value is None:
            return f"bx {name}"
        if name in widths:
            return f"b{value % 2 ** widths[name]:b} {name}"
        return f"{'s' if name == 'mode' else 'r'}{spelled(value)} {name}"

    kinds = {"price": "real 64", "mode": "string 1"}
    lines = ["$scope module top $end", "$var reg 1 ! clk $end"]
    lines += [
        f"$var {kinds.get(name) or f'reg {widths[name]}'} {name} {name} $end" for name in NAMES
    ]
    lines += ["$upscope $end", "$enddefinitions $end"]
    for time, step in enumerate(steps):
        lines += [f"#{2 * time}", "0!", *(change(*item) for item in step.items())]
        lines += [f"#{2 * time + 1}", "1!"]
    return "\n".join(lines) + "\n"


def as_nusmv(steps):
    def value(name, value):
        return ["FALSE", "TRUE"][value] if name in FLAGS else spelled(value)

    return "".join(
        f"-> State: 1.{number} <-\n" + "".join(f"  {k} = {value(k, v)}\n" for k, v in step.items())
        for number, step in enumerate(steps, 1)
    )


def as_itf(steps):
    def value(name, value):
        if name in FLAGS:
            return bool(value)
        return {"#bigint": str(value)} if isinstance(value, int) else value

    states = [{name: value(name, step[name]) for name in NAMES} for step in steps]
    return json.dumps({"vars": NAMES, "states": states}, default=float, indent=1)


def outcomes(path, rules, *flags):
    done = run("check", "--json", *flags, "--positive", path, "-", text="\n".join(rules))
    assert done.returncode < 2, done.stderr
    found = json.loads(done.stdout)["rules"]
    return [(rule["outcome"], rule["tested"], rule["broken"]) for rule in found]


@needs("vcd2fst")
@pytest.mark.parametrize("seed", range(30))
def test_every_format_gives_the_outcomes_of_the_definitions(seed, tmp_path):
    rng = random.Random(seed)
    has_unknown_values = seed % 2 == 0
    steps = random_run(rng, 0.15 * has_unknown_values)
    parts = [random_rule(rng) for _ in range(40)]
    rules = [f"G({text_of(premise)} -> {text_of(effect)})" for premise, effect in parts]
    expected = [outcome(premise, effect, steps) for premise, effect in parts]
    files = {
        "csv": (as_csv, []),
        "txt": (as_spreadsheet, ["--time=date"]),
        "jsonl": (as_json_lines, []),
        "vcd": (as_vcd, ["--signed=trim"]),
    }
    if not has_unknown_values:
        files |= {"nusmv": (as_nusmv, ["--finite"]), "itf": (as_itf, ["--finite"])}
    # Comparing an unsigned vector with a negative number is refused, but a table has no vectors.
    is_refused = [
        "--signed"
        in run("check", "--signed=trim", "--positive", "-", "-f", rule, text=as_vcd(steps)).stderr
        for rule in rules
    ]
    rules = [rule for rule, refused in zip(rules, is_refused, strict=True) if not refused]
    expected = [it for it, refused in zip(expected, is_refused, strict=True) if not refused]
    assert len(rules) > 25
    for name, (writer, flags) in files.items():
        (tmp_path / f"run.{name}").write_text(writer(steps))
        found = outcomes(tmp_path / f"run.{name}", rules, *flags)
        assert list(zip(rules, found, strict=True)) == list(zip(rules, expected, strict=True)), name
    if not has_unknown_values:
        tool("vcd2fst", "run.vcd", "run.fst", folder=tmp_path)
        assert outcomes(tmp_path / "run.fst", rules, "--signed=trim") == expected
    # A log in XES has whole runs.
    (tmp_path / "run.xes").write_text(as_xes(steps))
    assert outcomes(tmp_path / "run.xes", rules) == outcomes(tmp_path / "run.csv", rules, "--ltlf")


def test_the_random_rules_have_all_four_outcomes():
    rng = random.Random(0)
    found = {outcome(*random_rule(rng), random_run(rng, 0.1))[0] for _ in range(200)}
    assert found == {"holds", "broken", "pending", "untested"}


def test_a_log_of_pm4py_means_the_same_as_xes_and_as_a_table(tmp_path):
    import pandas as pd
    import pm4py

    rng = random.Random(0)
    rows = [
        {
            "case:concept:name": f"case {case}",
            "concept:name": name,
            "time:timestamp": pd.Timestamp("2024-03-30", tz="Europe/Berlin")
            + pd.Timedelta(hours=case + 9.5 * place),
            "amount": case * 100.5 if name == "order" else None,
            "is urgent": case % 2 == 0,
            "case:channel": "web",
        }
        for case in range(8)
        for place, name in enumerate(["order", "Check (manual)", "pay, then ship"][: 3 - case // 7])
    ]
    rng.shuffle(rows)
    log = pd.DataFrame(rows)
    log.to_csv(tmp_path / "log.csv")
    pm4py.write_xes(log, str(tmp_path / "log.xes"))
    rules = {
        'G(order -> X[!] "Check (manual)")': ("holds", 8, 0),
        'G(order -> F "concept:name = pay, then ship")': ("broken", 8, 1),
        'G((order & "is urgent") -> "amount <= 502.5")': ("broken", 4, 1),
        'G("case:channel = shop" -> !order)': ("untested", 0, 0),
    }
    for name in ("log.csv", "log.xes"):
        assert outcomes(tmp_path / name, list(rules), "--ltlf") == list(rules.values()), name
    flags = ["--ltlf", "--activity=concept:name", "--positive"]
    words = [dpainf("convert", *flags, tmp_path / name) for name in ("log.csv", "log.xes")]
    assert words[0] == words[1]


@needs("vcd2fst")
def test_a_damaged_fst_file_is_an_error_and_no_crash(tmp_path):
    rng = random.Random(0)
    (tmp_path / "run.vcd").write_text(as_vcd(random_run(rng, 0)))
    tool("vcd2fst", "run.vcd", "run.fst", folder=tmp_path)
    whole = (tmp_path / "run.fst").read_bytes()
    errors = 0
    for _ in range(200):
        damaged = bytearray(whole)
        damaged[rng.randrange(330, len(whole))] = rng.randrange(256)
        (tmp_path / "run.fst").write_bytes(damaged)
        done = run("check", "--positive", tmp_path / "run.fst", "-f", "G(a | b)")
        assert done.returncode in (0, 1, 2) and "panicked" not in done.stderr
        errors += done.returncode == 2
    assert errors > 50

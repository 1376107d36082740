"""Other tools read what `--syntax` writes, and take it to mean the same."""

import json
import random
import re

import pyslang
import pytest
import spot
from random_runs import Vector, random_atom, text_of

from harness import dpainf, needs, run, tool


def random_formulas(count, priorities):
    drawn = spot.randltl(
        ["a", "b", "c"], count, seed=2, tree_size=(4, 11), ltl_priorities=priorities
    )
    return [str(formula) for formula in drawn]


def written(syntax, formula):
    return dpainf("convert", "--syntax", syntax, text=formula).splitlines()


@needs("spin")
def test_spin_makes_a_never_claim_for_the_same_language():
    # The usual build of SPIN has no `X`.
    for formula in random_formulas(40, "X=0"):
        joined = " && ".join(f"({line})" for line in written("spin", formula))
        claim = spot.automaton(tool("spin", "-f", joined))
        assert spot.are_equivalent(claim, spot.formula(formula)), (formula, joined)
    (line,) = written("spin", 'G(BUSY_U -> F("level + 1 >= limit" U "req[1]"))')
    claim = tool("spin", "-f", line)
    assert all(part in claim for part in ("(BUSY_U)", "(level + 1 >= limit)", "(req[1])"))


@pytest.mark.parametrize(
    ("syntax", "lacks"), [("owl", r"\["), ("nusmv", r"[\[WRM]|[FGX]{2}"), ("spin", r"[WRMFG]|\[\d")]
)
def test_spot_reads_the_same_from_a_syntax_that_lacks_operators(syntax, lacks):
    for formula in [*random_formulas(40, ""), "G(a -> F[1:3] b) W G[0:2] c", "X[7] a"]:
        joined = " & ".join(f"({line})" for line in written(syntax, formula))
        assert spot.are_equivalent(spot.formula(joined), spot.formula(formula)), joined
        assert not re.search(lacks, joined.replace("TRUE", "").replace("FALSE", "")), joined


@pytest.mark.parametrize(
    "formula",
    ["G(a -> O[1:3] b)", "G(c -> a S[2:$] b)", "G(c -> H[0:2](a T[1:2] b))", "G(a -> b U[1:3] c)"],
)
def test_nusmv_gets_bounds_spelled_out(formula):
    (line,) = written("nusmv", formula)
    assert "[" not in line
    assert run("equiv", "-f", formula, "-", text=line).returncode == 0


def test_spot_reads_a_bounded_until():
    (line,) = written("spot", "G(a -> b U[1:2] c)")
    assert spot.are_equivalent(spot.formula(line), "G(a -> b & X(c | (b & X c)))")


@pytest.mark.parametrize(
    ("syntax", "formula", "cause"),
    [
        ("spin", "G(a -> O b)", "no past operators"),
        ("owl", "G(a -> Y b)", "no past operators"),
        ("sva", "G(a -> O F b)", "cannot look ahead"),
        ("sva", "G(a / b < 2)", "cannot divide"),
        ("sva", "G(65536 * 65536 > 0)", "with numbers alone"),
        ("nusmv", 'G "a & b = 2"', "cannot compute `&`"),
        ("spin", "G(ones(a) < 2)", "cannot compute `ones`"),
    ],
)
def test_a_syntax_refuses_what_it_cannot_say(syntax, formula, cause):
    done = run("convert", "--syntax", syntax, text=formula)
    assert (done.returncode, done.stdout) == (2, "")
    assert cause in done.stderr


def test_no_conjunction_stands_bare_beside_an_arrow():
    """Owl's grammar binds `->` more tightly than `&` and `|`."""
    for formula in random_formulas(150, "implies=4,and=4,or=4"):
        for text in written("spot", formula):
            while "(" in text:
                inner = re.search(r"\(([^()]*)\)", text)
                assert not ("->" in inner[1] and re.search("[&|]", inner[1])), formula
                text = text.replace(inner[0], "p")
            assert not ("->" in text and re.search("[&|]", text)), formula


def test_slang_compiles_the_assertions():
    formulas = [*random_formulas(80, ""), "G(a -> F[2:4] b) & G(a -> G[0:2] X F[0:3] G c)"]
    formulas += [
        'G("n = prev(n) - m" | X "n[1] != prev(n[1])") & G("n - m < 5000000000" U matches)'
    ]
    assertions = dpainf("convert", "--syntax", "sva", text="\n".join(formulas))
    source = f"module m(input clk, a, b, c, \\matches , input [3:0] n, m);\n{assertions}endmodule"
    compilation = pyslang.ast.Compilation()
    compilation.addSyntaxTree(pyslang.syntax.SyntaxTree.fromText(source))
    errors = [found for found in compilation.getAllDiagnostics() if found.isError()]
    assert not errors, pyslang.DiagnosticEngine.reportAll(compilation.sourceManager, errors)


def test_no_weak_operator_is_negated():
    """The negation of a weak operator is strong, and would fail when the simulation ends."""
    for formula in [*random_formulas(80, "xor=2,equiv=2"), "G(a -> !F[0:2] b)", "G(XXa <-> b)"]:
        assert not re.search(r"\b(not|implies|iff)\b", "".join(written("sva", formula))), formula
    assert written("sva", "G(a -> !F[0:2] b)") == [
        "assert property (@(posedge clk) a |-> always [0:2] !b);"
    ]


VECTORS = [
    Vector("n", 4),
    Vector("s", 4, is_signed=True),
    Vector("u", 32),
    Vector("i", 32, is_signed=True),
    Vector("w", 70),
]
FLAGS = [Vector(name, 1) for name in "abc"]


def random_rule(rng):
    """It looks at most one step ahead, as Verilator needs it, and names no proposition twice."""
    atoms = [flag.name for flag in FLAGS] + ['"n[1]"']
    atoms += list({random_atom(rng, [vector.name for vector in VECTORS]): 0 for _ in range(6)})
    rng.shuffle(atoms)

    def formula(depth, may_look_ahead):
        name = rng.choice(["!", "&", "|", "->", "<->", *["X"] * 3 * may_look_ahead])
        if depth == 0:
            return atoms.pop()
        arity = 1 if name in "!X" else 2
        return (name, *(formula(depth - 1, may_look_ahead and name != "X") for _ in range(arity)))

    return f"G({text_of(formula(rng.randrange(4), True))})"


def random_past_rule(rng):
    """It tests the present alone, since a simulator does not see what the next step must bring."""

    def formula(depth):
        name = rng.choice("YZOHST!&|")
        if depth == 0:
            return rng.choice(["a", "b", "n[1]", "n > prev(n)"])
        first = rng.randrange(3)
        bounds = rng.choice(["", f"[{first}:$]", f"[{first}:{first + rng.randrange(3)}]"])
        symbol = name + bounds * (name in "OHST")
        left = f"({formula(rng.randrange(depth))}) " * (name in "ST&|")
        return f"{left}{symbol}({formula(depth - 1)})"

    return f"G(c -> ({formula(rng.randint(1, 3))}))"


OPERATIONS = [
    "G(s * i < u)",
    "G(w * w - 3 * n >= u * u)",
    "G(abs(s - n) < 9)",
    "G(i % 7 != s % 3)",
    "G(ones(n) != ones(u[9:4]))",
    "G(n != prev(n, 3) + 1)",
    "G(s * 0.5 < n)",
    'G "(n << 30) + (i >> 2) > u"',
    'G "s & 6 | n ^ 3 != 7"',
]


@needs("verilator")
def test_verilator_and_check_find_the_same_first_violation(tmp_path):
    """The design replays a table. Short runs show the first and the last cycle."""
    rng = random.Random(1)
    rules = [random_rule(rng) for _ in range(120)]
    rules += ["G(a -> (a W c))", 'G "n = prev(n)"', 'G "s != n"', 'G(a -> X "w != prev(w)")']
    rules += ['G "s + n > 2.5"', *(random_past_rule(rng) for _ in range(40)), *OPERATIONS]
    assertions = [
        re.sub(r"dpainf_(started|past)_0", rf"\1_{place}", line)[:-1]
        + f' else $display("broken {place} %0d", step);'
        for place, rule in enumerate(rules)
        for line in written("sva", rule)
    ]
    signals = FLAGS + VECTORS
    declarations = (
        f"wire {'signed' * signal.is_signed} [{signal.width - 1}:0] {signal.name};"
        for signal in signals
    )
    (tmp_path / "top.sv").write_text(f"""module top;
        reg clk = 0;
        reg [{sum(signal.width for signal in signals) - 1}:0] rows [0:9];
        integer step = 0, steps;
        {" ".join(declarations)}
        assign {{{", ".join(signal.name for signal in signals)}}} = rows[step];
        always @(negedge clk) step <= step + 1;
        initial begin
          $readmemb("rows", rows);
          if ($value$plusargs("steps=%d", steps)) repeat (2 * steps) #1 clk = !clk;
          $finish;
        end
        {chr(10).join(assertions)}
        endmodule""")
    flags = ["--binary", "--assert", "-Wno-lint", "-MAKEFLAGS", "OPT_FAST=-O0 OPT_GLOBAL=-O0"]
    tool("verilator", *flags, "top.sv", folder=tmp_path)
    verdicts = set()
    for steps in [1, 2, 3, 6] * 10:
        rows = [[signal.draw(rng) for signal in signals] for _ in range(steps)]
        bits = (
            "".join(
                f"{value % 2**it.width:0{it.width}b}"
                for value, it in zip(row, signals, strict=True)
            )
            for row in rows
        )
        (tmp_path / "rows").write_text("\n".join(bits) + "\n")
        said = tool(tmp_path / "obj_dir/Vtop", f"+steps={steps}", folder=tmp_path)
        failures = [tuple(map(int, found)) for found in re.findall(r"broken (\d+) (\d+)", said)]
        table = [[signal.name for signal in signals], *rows]
        (tmp_path / "run.csv").write_text("".join(",".join(map(str, row)) + "\n" for row in table))
        done = run(
            "check", "--json", "--positive", tmp_path / "run.csv", "-", text="\n".join(rules)
        )
        first_steps = {
            found["rule"]: found["step"] for found in json.loads(done.stdout)["violations"]
        }
        for place, rule in enumerate(rules):
            first = min((step for number, step in failures if number == place), default=None)
            assert first == first_steps.get(rule), (rule, rows)
            verdicts.add((rule, first is None))
    assert len(verdicts) > 1.7 * len(set(rules))

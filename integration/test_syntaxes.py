"""Other tools read what `--syntax` writes, and take it to mean the same."""

import random
import re

import pyslang
import pytest
import spot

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


RULES = [
    "G!(a & b & c)",
    "G(a -> X b)",
    "G((!a & X a) -> X(b | c))",
    "G(a <-> X b)",
    "G(c <-> (a & b))",
    "G(a -> (a W c))",
    'G(a -> X "n = prev(n)")',
    'G(b -> X "n = prev(n) + 1")',
    'G(c -> "n - m < 2")',
    'G(a -> X "n != prev(n) + prev(m)")',
    'G("n[1]" -> X "m > 1")',
]


@needs("verilator")
def test_verilator_fails_an_assertion_at_the_steps_that_check_counts(tmp_path):
    """The design replays a table. Its first run keeps all rules, and its second breaks each."""
    rng = random.Random(1)
    quiet = [(0, 0, 0, 1, 2)] * 20
    wild = [(*(rng.getrandbits(1) for _ in "abc"), *rng.choices(range(4), k=2)) for _ in range(300)]
    assertions = dpainf("convert", "--syntax", "sva", text="\n".join(RULES)).splitlines()
    reporting = (
        f'{line[:-1]} else $display("broken {place}");' for place, line in enumerate(assertions)
    )
    (tmp_path / "top.sv").write_text(f"""module top;
        reg clk = 0; reg [6:0] rows [0:299]; integer step = 0, steps;
        wire a, b, c; wire [1:0] n, m;
        assign {{a, b, c, n, m}} = rows[step];
        always @(posedge clk) step <= step + 1;
        initial begin
          $readmemb("rows", rows);
          if ($value$plusargs("steps=%d", steps)) repeat (2 * steps) #1 clk = !clk;
          $finish;
        end
        {chr(10).join(reporting)}
        endmodule""")
    tool(
        "verilator",
        "--binary",
        "--assert",
        "-Wno-WIDTH",
        "-MAKEFLAGS",
        "OPT_FAST=-O0",
        "top.sv",
        folder=tmp_path,
    )
    for rows in (quiet, wild):
        (tmp_path / "rows").write_text(
            "".join(f"{a}{b}{c}{n:02b}{m:02b}\n" for a, b, c, n, m in rows)
        )
        said = tool(tmp_path / "obj_dir/Vtop", f"+steps={len(rows)}", folder=tmp_path)
        table = "a,b,c,n,m\n" + "".join(",".join(map(str, row)) + "\n" for row in rows)
        for place, rule in enumerate(RULES):
            report = run("check", "--positive", "-", "-f", rule, text=table).stdout
            failures = said.count(f"broken {place}\n")
            assert bool(report) == bool(failures) == (rows is wild), rule
            assert " W " in rule or not report or f"broken {failures} times" in report, rule

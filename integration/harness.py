"""Runs the program under test, and lets Spot judge its answers."""

from __future__ import annotations

import os
import re
import shutil
import subprocess
from pathlib import Path

import pytest
import spot
import spot.gen

ROOT = Path(__file__).resolve().parent.parent
DPAINF = os.environ.get("DPAINF", str(ROOT / "target/release/dpainf"))
# Only there to turn a hang into a failure.
HANG_SECONDS = 300


def needs(*programs: str) -> pytest.MarkDecorator:
    """Skips a test unless these programs of other projects are installed."""
    missing = [program for program in programs if not shutil.which(program)]
    return pytest.mark.skipif(bool(missing), reason=f"needs {', '.join(missing)}")


def run(*arguments: str | Path, text: str = "") -> subprocess.CompletedProcess[str]:
    command = [DPAINF, *map(str, arguments)]
    return subprocess.run(command, input=text, capture_output=True, text=True, timeout=HANG_SECONDS)


def dpainf(*arguments: str | Path, text: str = "") -> str:
    """The output of a run that must succeed."""
    done = run(*arguments, text=text)
    if done.returncode != 0:
        raise AssertionError(f"{arguments} exited with {done.returncode}: {done.stderr}")
    return done.stdout


def tool(
    *command: str | Path, text: str = "", folder: Path | None = None, status: tuple[int, ...] = (0,)
) -> str:
    """The output of another project's program, which must exit with one of the given statuses."""
    done = subprocess.run(
        command, input=text, capture_output=True, text=True, cwd=folder, timeout=HANG_SECONDS
    )
    assert done.returncode in status, done.stderr
    return done.stdout


def parse(hoa: str) -> spot.twa_graph:
    """Reads with Spot, which here checks the claims under `properties:` rather than trust them."""
    return spot.automaton(hoa + "\n", trust_hoa=False)


def equivalent(left: str, right: str) -> bool:
    return bool(spot.are_equivalent(parse(left), parse(right)))


def state_counts(stream: str) -> list[int]:
    return [int(count) for count in re.findall(r"^States: (\d+)$", stream, re.MULTILINE)]


def body(hoa: str) -> str:
    return hoa.partition("--BODY--")[2]


def pattern_formulas() -> list[str]:
    """Spot's families of specification patterns, as far as they have at most 3 propositions."""
    families = ["DAC", "EH", "SB", "P", "HKRSS"]
    formulas = spot.gen.ltl_patterns(
        *(getattr(spot.gen, f"LTL_{name}_PATTERNS") for name in families)
    )
    small = (formula for formula in formulas if len(spot.atomic_prop_collect(formula)) <= 3)
    return sorted({str(spot.relabel(formula, spot.Pnn)) for formula in small})


def round_trip_fault(hoa: str, effort: str = "1") -> str | None:
    """What goes wrong in learning the language from its characteristic sample, if anything."""
    sample = dpainf("sample", "--characteristic", text=hoa)
    superset = sample + dpainf("sample", "--random", "40", text=hoa)
    learned = dpainf("learn", "--algorithm", "dpainf", text=sample)
    if not equivalent(learned, hoa):
        return "DPAInf learns another language"
    if state_counts(learned) > state_counts(dpainf("precise", text=hoa)):
        return "DPAInf's answer is larger than the precise DPA"
    if dpainf("learn", "--algorithm", "dpainf", text=superset) != learned:
        return "more words change DPAInf's answer"
    for words in (sample, superset):
        if not equivalent(dpainf("learn", "--effort", effort, text=words), hoa):
            return "the default learner learns another language"
    return None

"""Translating formulas beside Spot's `ltl2tgba`."""

from __future__ import annotations

import subprocess
import time
from pathlib import Path

from measure import DPAINF, states, table

FAMILIES = ["--dac-patterns", "--eh-patterns", "--hkrss-patterns", "--p-patterns", "--sb-patterns"]


def timed(*command: str | Path) -> tuple[int, float]:
    """The states of the automaton that a command writes, and its seconds."""
    began = time.perf_counter()
    automaton = subprocess.check_output(command, text=True)
    return states(automaton), time.perf_counter() - began


def beside_spot(scratch: Path) -> None:
    formulas = subprocess.check_output(["genltl", *FAMILIES], text=True).splitlines()

    def compared(flags: list[str]) -> list[object]:
        ours = [timed(DPAINF, "translate", *flags, "-f", formula) for formula in formulas]
        spots = [timed("ltl2tgba", "-D", "-P", *flags, "-f", formula) for formula in formulas]
        larger = sum(our[0] > their[0] for our, their in zip(ours, spots, strict=True))
        sizes = [sum(size for size, _ in side) for side in (ours, spots)]
        times = [f"{sum(seconds for _, seconds in side):.1f} s" for side in (ours, spots)]
        return [" ".join(flags) or "none", *sizes, f"{larger} of {len(formulas)}", *times]

    header = [
        "flags",
        "our states",
        "Spot's states",
        "larger than Spot's",
        "our time",
        "Spot's time",
    ]
    table(header, map(compared, ([], ["-S", "-C"])))

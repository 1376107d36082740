"""Has Spot judge our answers on a folder of automata (*.hoa, *.ehoa).

If the folder has an expected.tsv, sizes are compared with it. Its columns are file,
precise_states, leading_classes and progress_classes, with `?` for a size that is not known.
"""

from __future__ import annotations

import argparse
import csv
import json
import sys
import time
from dataclasses import dataclass, field
from pathlib import Path

import spot

from harness import body, dpainf, equivalent, parse, round_trip_fault, run, state_counts

SIZES = ("precise_states", "leading_classes", "progress_classes")
ROUND_TRIP_STATES = 30
ROUND_TRIP_LETTERS = 64


@dataclass
class Report:
    refused: bool = False
    faults: list[str] = field(default_factory=list)
    seconds: dict[str, float] = field(default_factory=dict)
    over_limit: list[str] = field(default_factory=list)

    def require(self, holds: bool, fault: str) -> None:
        if not holds:
            self.faults.append(fault)

    def construct(self, command: str, text: str) -> str | None:
        """The result, or None if the construction stopped at a limit."""
        began = time.perf_counter()
        done = run(command, text=text)
        self.seconds[command] = time.perf_counter() - began
        if done.returncode == 2 and "raises the limit" in done.stderr:
            self.over_limit.append(command)
            return None
        self.require(done.returncode == 0, f"{command} exits with {done.returncode}")
        return done.stdout


def judge(hoa: str, expected: list[int] | None, options: argparse.Namespace) -> Report:
    report = Report()
    normalized = run("normalize", text=hoa)
    if not spot.is_deterministic(parse(hoa)):
        report.refused = True
        report.require(normalized.returncode == 2, "not refused, though not deterministic")
        return report
    report.require(equivalent(normalized.stdout, hoa), "normalize changes the language")
    if expected is None and options.known_only:
        return report

    precise, forc = report.construct("precise", hoa), report.construct("forc", hoa)
    joined = forc and report.construct("forc2dpa", forc)
    if "forc2dpa" in report.seconds:
        report.seconds["forc | forc2dpa"] = report.seconds["forc"] + report.seconds.pop("forc2dpa")
    if not (precise and forc and joined):
        report.require(expected is None, "a construction of known size stops at a limit")
        return report
    report.require(equivalent(precise, hoa), "precise changes the language")
    report.require(body(joined) == body(precise), "forc | forc2dpa differs from precise")
    leading, *progress = state_counts(forc)
    sizes = [*state_counts(precise), leading, sum(progress)]
    report.require(expected in (None, sizes), f"sizes {sizes}, expected {expected}")

    if options.round_trip and sizes[0] <= ROUND_TRIP_STATES:
        too_many_letters = run("minimize", "--max-letters", str(ROUND_TRIP_LETTERS), text=hoa)
        if too_many_letters.returncode == 0:
            began = time.perf_counter()
            dpainf("learn", text=dpainf("sample", "--characteristic", text=hoa))
            report.seconds["round trip"] = time.perf_counter() - began
            fault = round_trip_fault(hoa)
            report.require(fault is None, f"round trip: {fault}")
    return report


def expected_sizes(folder: Path) -> dict[str, list[int]]:
    table = folder / "expected.tsv"
    rows = csv.DictReader(table.read_text().splitlines() if table.exists() else [], delimiter="\t")
    known = (row for row in rows if "?" not in row.values())
    return {row["file"]: [int(row[size]) for size in SIZES] for row in known}


def print_times(title: str, reports: dict[str, Report]) -> None:
    for step in ("precise", "forc", "forc | forc2dpa", "round trip"):
        times = {name: r.seconds[step] for name, r in reports.items() if step in r.seconds}
        if times:
            stopped = {
                name for name in times if set(step.split(" | ")) & set(reports[name].over_limit)
            }
            in_time = sum(seconds <= 10 and name not in stopped for name, seconds in times.items())
            slowest = max(times, key=times.__getitem__)
            print(
                f"{title}, {step}: {in_time} of {len(times)} within 10 s, {len(stopped)} stopped"
                f" at a limit; slowest {times[slowest]:.2f} s ({slowest})"
            )


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("folder", type=Path)
    parser.add_argument("--known-only", action="store_true", help="construct only known sizes")
    parser.add_argument("--round-trip", action="store_true", help="also learn the small languages")
    options = parser.parse_args()
    expected = expected_sizes(options.folder)
    files = sorted(path for path in options.folder.iterdir() if path.suffix in (".hoa", ".ehoa"))
    reports = {
        path.name: judge(path.read_text(), expected.get(path.name), options) for path in files
    }

    failed = {name: report.faults for name, report in reports.items() if report.faults}
    failed |= {name: ["listed in expected.tsv, but missing"] for name in expected.keys() - reports}
    for name, faults in failed.items():
        print(f"{name}: {json.dumps(faults)}")
    print_times("known sizes", {name: r for name, r in reports.items() if name in expected})
    print_times("unknown sizes", {name: r for name, r in reports.items() if name not in expected})
    print(f"{sum(report.refused for report in reports.values())} refused as not deterministic")
    print(f"corpus: {len(reports.keys() - failed)} passed, {len(failed)} failed")
    return int(bool(failed) or not reports)


if __name__ == "__main__":
    sys.exit(main())

"""Scores `learn --mine` on logs of the Process Discovery Contest 2019, beside a baseline.

The rules are mined from the good runs of a training log. They then judge the runs of a second
log, in which the attribute `pdc:isPos` says whether a run is good. The logs may be packed by gzip.
"""

from __future__ import annotations

import argparse
import gzip
import json
import statistics
import tempfile
import time
from pathlib import Path
from xml.etree import ElementTree

from baselines import Run, pairwise_rules
from measure import dpainf, table
from processes import share_accepted


def signed_runs(log: Path) -> list[tuple[bool, Run]]:
    def attribute(element: ElementTree.Element, key: str) -> str:
        return "".join(found.attrib["value"] for found in element.findall(f"*[@key='{key}']"))

    content = log.read_bytes()
    root = ElementTree.fromstring(gzip.decompress(content) if log.suffix == ".gz" else content)
    return [
        (
            attribute(trace, "pdc:isPos") == "true",
            [attribute(event, "concept:name") for event in trace.findall("{*}event")],
        )
        for trace in root.findall("{*}trace")
    ]


def scores(scratch: Path, training: Path, truth: Path) -> list[float]:
    """Our accuracy, that of the baseline, the nodes of our rules, and our seconds."""
    rules, stats = scratch / "rules.ltl", scratch / "stats"
    began = time.perf_counter()
    dpainf(
        "learn", "--mine", "--emit=rules", "--positive", training, "-o", rules, f"--stats={stats}"
    )
    seconds = time.perf_counter() - began
    good_runs = [run for _, run in signed_runs(training)]
    events = {event for run in good_runs for event in run}
    baseline = pairwise_rules(good_runs)

    def accepts(run: Run) -> bool:
        return events.issuperset(run) and share_accepted(scratch, [run], rules) == 1

    judged = signed_runs(truth)
    accuracies = [
        statistics.fmean(judge(run) == sign for sign, run in judged)
        for judge in (accepts, baseline)
    ]
    return [*accuracies, json.loads(stats.read_text())["nodes"], seconds]


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("logs", nargs="+", type=Path, metavar="TRAINING TRUTH")
    logs = parser.parse_args().logs
    with tempfile.TemporaryDirectory() as scratch:
        pairs = zip(logs[::2], logs[1::2], strict=True)
        rows = {training.name: scores(Path(scratch), training, truth) for training, truth in pairs}
    rows["mean"] = [statistics.fmean(column) for column in zip(*rows.values(), strict=True)]
    table(
        ["log", "accuracy", "baseline's accuracy", "nodes", "time"],
        (
            [name, f"{ours:.3f}", f"{baseline:.3f}", f"{nodes:.0f}", f"{seconds:.1f} s"]
            for name, (ours, baseline, nodes, seconds) in rows.items()
        ),
    )


if __name__ == "__main__":
    main()

"""What each member of the default learner adds."""

from __future__ import annotations

import os
import random
import statistics
from pathlib import Path
from unittest import mock

import inputs
from measure import dpainf, table
from quality import SEED, Task, make_task, outcomes, tasks
from realistic import specification_tasks, wide_tasks


def ablation(scratch: Path) -> None:
    rng = random.Random(SEED)
    large = [inputs.over_letters(inputs.random_table(rng, 40, 2, 3)) for _ in range(4)]
    characteristic = [make_task(scratch, hoa, 0) for hoa in large]
    for task in characteristic:
        task.train.write_text(dpainf("sample", "--characteristic", text=task.target))
    suites = {
        "100 words": tasks(scratch, 100),
        "1000 words": tasks(scratch, 1000),
        "12 propositions": wide_tasks(scratch),
        "specifications": specification_tasks(scratch),
        "40 states": [make_task(scratch, hoa, 20_000) for hoa in large],
        "characteristic": characteristic,
    }

    def cell(chosen: list[Task]) -> str:
        results = outcomes(chosen, "--effort", "0.1")
        accuracy = statistics.fmean(result.accuracy for result in results)
        return f"{sum(r.exact for r in results)}, {accuracy:.3f}, {sum(r.states for r in results)}"

    def row(member: str | None) -> list[object]:
        with mock.patch.dict(os.environ, {f"DPAINF_share_{member}": "0"}):
            return [member or "nothing", *map(cell, suites.values())]

    members = [None, "beam", "guards", "formulas", "gradient", "sprout", "dpainf"]
    table(
        ["left out", *(f"{name} ({len(chosen)})" for name, chosen in suites.items())],
        map(row, members),
    )

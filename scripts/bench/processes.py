"""Whole runs of random business processes, and words of both signs of random automata."""

from __future__ import annotations

import itertools
import json
import random
import statistics
import time
from dataclasses import dataclass
from pathlib import Path

from baselines import Judge, pairwise_rules, state_merging
from measure import cost, dpainf, states, table

Run = list[str]


@dataclass
class Process:
    """A process tree. Each event is at one leaf, so a run is judged by its projections."""

    operator: str
    parts: list[Process]
    events: set[str]

    def run(self, rng: random.Random) -> Run:
        if self.operator == "event":
            return list(self.events)
        if self.operator == "optional":
            return self.parts[0].run(rng) if rng.random() < 0.6 else []
        if self.operator == "choice":
            return rng.choice(self.parts).run(rng)
        if self.operator == "loop":
            body, back = self.parts
            run = body.run(rng)
            while rng.random() < 0.3:
                run += back.run(rng) + body.run(rng)
            return run
        runs = [part.run(rng) for part in self.parts]
        turns = [place for place, run in enumerate(runs) for _ in run]
        if self.operator == "parallel":
            rng.shuffle(turns)
        return [runs[place].pop(0) for place in turns]

    def accepts(self, run: Run) -> bool:
        if self.operator == "event":
            return run == list(self.events)
        if self.operator == "optional":
            return not run or self.parts[0].accepts(run)
        owners = [next(n for n, part in enumerate(self.parts) if e in part.events) for e in run]
        if self.operator == "choice":
            return any(part.events >= set(run) and part.accepts(run) for part in self.parts)
        if self.operator == "loop":
            groups = itertools.groupby(zip(owners, run, strict=True), lambda pair: pair[0])
            rounds = [self.parts[owner].accepts([e for _, e in group]) for owner, group in groups]
            return owners[:1] == owners[-1:] == [0] and all(rounds)
        projections = (part.accepts([e for e in run if e in part.events]) for part in self.parts)
        return all(projections) and (self.operator == "parallel" or owners == sorted(owners))


def random_process(rng: random.Random, events: list[str], may_be_empty: bool = False) -> Process:
    if may_be_empty and rng.random() < 0.15:
        return Process("optional", [random_process(rng, events)], set(events))
    if len(events) == 1:
        return Process("event", [], set(events))
    operator = rng.choices(["sequence", "choice", "parallel", "loop"], [5, 2, 2, 1])[0]
    count = 2 if operator == "loop" else rng.randint(2, min(4, len(events)))
    cuts = [0, *sorted(rng.sample(range(1, len(events)), count - 1)), len(events)]
    parts = [
        random_process(rng, events[start:end], start > 0 and operator in ("sequence", "parallel"))
        for start, end in itertools.pairwise(cuts)
    ]
    return Process(operator, parts, set(events))


def changed(rng: random.Random, run: Run, events: list[str]) -> Run:
    """With one event dropped, added or moved."""
    run = list(run)
    kind = rng.choice(["drop", "add", "move"])
    event = rng.choice(events) if kind == "add" else run.pop(rng.randrange(len(run)))
    if kind != "drop" or not run:
        run.insert(rng.randrange(len(run) + 1), event)
    return run


def write_log(path: Path, runs: list[Run]) -> Path:
    path.write_text("".join("\n".join([*run, "--\n"]) for run in runs))
    return path


def share_accepted(scratch: Path, runs: list[Run], specification: Path) -> float:
    log = write_log(scratch / "held-out", runs)
    report = json.loads(dpainf("check", "--ltlf", "--json", "--positive", log, specification))
    return float(1 - report["errors"] / report["words"])


def shares_right(judge: Judge, good: list[Run], bad: list[Run]) -> list[float]:
    return [statistics.fmean(map(judge, good)), 1 - statistics.fmean(map(judge, bad))]


def mined(scratch: Path, seed: int, size: int) -> list[float]:
    """The shares of good and of bad runs that we and the baseline get right, nodes and seconds."""
    rng = random.Random(seed)
    events = [f"e{number}" for number in range(size)]
    process = random_process(rng, events)
    runs = [process.run(rng) for _ in range(700)]
    log = write_log(scratch / "log", runs)
    rules = scratch / "rules"
    stats = scratch / "stats"
    flags = ["--mine", "--ltlf", "--emit", "rules", "--positive", log, "-o", rules]
    began = time.perf_counter()
    dpainf("learn", *flags, f"--stats={stats}")
    seconds = time.perf_counter() - began
    good = [process.run(rng) for _ in range(500)]
    bad = [other for run in good if not process.accepts(other := changed(rng, run, events))]
    ours = [share_accepted(scratch, good, rules), 1 - share_accepted(scratch, bad, rules)]
    baseline = shares_right(pairwise_rules(runs), good, bad)
    return [*ours, *baseline, json.loads(stats.read_text())["nodes"], seconds]


def signed_walks(size: int, letters: int) -> tuple[list[tuple[bool, Run]], list[Run], list[Run]]:
    """Walks of a random automaton in which a state has few edges, and slightly changed ones.

    Returns those to learn from with their signs, and the good and the bad ones that are held out.
    """
    rng = random.Random(size + letters)
    events = [f"e{number}" for number in range(letters)]
    edges = [
        {event: rng.randrange(size) for event in rng.sample(events, min(letters, 3))}
        for _ in range(size)
    ]
    is_final = [rng.random() < 0.5 for _ in range(size)]

    def verdict(run: Run) -> bool:
        state = 0
        for event in run:
            if event not in edges[state]:
                return False
            state = edges[state][event]
        return is_final[state]

    def draw() -> Run:
        state, run = 0, []
        for _ in range(rng.randint(1, 20)):
            run.append(rng.choice(list(edges[state])))
            state = edges[state][run[-1]]
        return changed(rng, run, events) if rng.random() < 0.3 else run

    runs = [draw() for _ in range(60 * size)]
    others = [draw() for _ in range(2000)]
    good = [run for run in others if verdict(run)]
    bad = [run for run in others if not verdict(run)]
    return [(verdict(run), run) for run in runs], good, bad


def flags_for(scratch: Path, signed: list[tuple[bool, Run]]) -> list[object]:
    flags: list[object] = ["--ltlf"]
    for sign, name in ((True, "positive"), (False, "negative")):
        runs = [run for verdict, run in signed if verdict == sign]
        flags += [f"--{name}", write_log(scratch / name, runs)]
    return flags


def of_both_signs(scratch: Path, size: int, letters: int) -> list[object]:
    signed, good, bad = signed_walks(size, letters)
    answer = scratch / "answer"
    spent = cost(answer, "learn", "-q", *flags_for(scratch, signed), repeats=1)
    ours = [share_accepted(scratch, good, answer), 1 - share_accepted(scratch, bad, answer)]
    baseline = shares_right(state_merging(signed), good, bad)
    figures = [*(f"{share:.3f}" for share in ours + baseline), states(answer.read_text())]
    return [f"{size} states, {letters} letters", *figures, f"{spent.seconds:.1f} s"]


def suites(scratch: Path) -> None:
    def summary(size: int) -> list[object]:
        outcomes = [mined(scratch, seed, size) for seed in range(12)]
        *columns, nodes, seconds = zip(*outcomes, strict=True)
        shares = [f"{statistics.fmean(shares):.3f}" for shares in columns]
        return [size, *shares, f"{statistics.median(nodes):.0f}", f"{max(seconds):.1f} s"]

    shares = ["good runs accepted", "bad runs rejected", "baseline: good", "baseline: bad"]
    table(["events", *shares, "median nodes", "longest"], map(summary, (10, 25, 50)))
    targets = [(50, 2), (50, 50), (200, 10)]
    rows = (of_both_signs(scratch, *target) for target in targets)
    table(["target", *shares, "states", "time"], rows)

    rng = random.Random(1)
    events = [f"e{number}" for number in range(200)]
    stages = [random_process(rng, events[start : start + 25]) for start in range(0, 200, 25)]
    runs = [Process("sequence", stages, set(events)).run(rng) for _ in range(100_000)]
    log = write_log(scratch / "log", runs)
    flags = ["--mine", "--ltlf", "--emit", "rules", "--positive", log]
    spent = cost(scratch / "rules", "learn", *flags, repeats=1)
    work = f"mine 100,000 runs with {sum(map(len, runs)):,} events of 200 kinds"
    row = [work, f"{spent.seconds:.1f} s", f"{spent.megabytes:.0f} MB"]
    table(["work", "time", "memory"], [[*row]])

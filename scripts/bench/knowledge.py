"""Using what the user knows: separators, assumptions, and lists of requirements."""

from __future__ import annotations

import itertools
import json
import random
import statistics
import subprocess
import time
from collections.abc import Callable, Iterator
from pathlib import Path

import spot

import inputs
from formulas import ASSUMPTIONS
from measure import DPAINF, autfilt, dpainf, states, table
from oracles import conjunction
from quality import SEED
from reduction import POSTPROCESS

TASKS = 12
DEMANDS = ["{0}", "{1} -> {0}", "{0} W {1}", "({1} -> {0}) W {2}", "{0} | X {0}", "F {0}"]
ORACLE_SECONDS = 30


def times(seconds: list[float]) -> list[str]:
    return [f"{statistics.median(seconds):.2f} s", f"{max(seconds):.1f} s"]


def check_between(hoa: str, lower: str, upper: str) -> None:
    answer = spot.automaton(hoa)
    if not spot.contains(answer, inputs.from_ltl(lower)):
        raise RuntimeError(f"the answer lacks a word of {lower}")
    if not spot.contains(inputs.from_ltl(upper), answer):
        raise RuntimeError(f"the answer has a word outside of {upper}")


def separators(rng: random.Random, guarantees: int) -> list[object]:
    """A planted conjunction lies between a stronger formula and a weaker one."""
    sizes, seconds = [], []
    for _ in range(TASKS):
        planted = conjunction(rng, guarantees)
        lower, upper = f"{planted} & {conjunction(rng, 2)}", f"{planted} | {conjunction(rng, 2)}"
        began = time.perf_counter()
        answer = dpainf("learn", "--at-least", lower, "--at-most", upper)
        seconds.append(time.perf_counter() - began)
        check_between(answer, lower, upper)
        others = [states(dpainf("translate", "-C", "-f", one)) for one in (lower, upper, planted)]
        sizes.append([*others, states(answer)])
    return [guarantees, *map(sum, zip(*sizes, strict=True)), *times(seconds)]


def under_assumptions(rng: random.Random) -> Iterator[list[object]]:
    def by_spot(given: str, hoa: str) -> str:
        simplified = autfilt("--given-formula", given, "--given-strategy=auto-small", text=hoa)
        return autfilt(*POSTPROCESS, text=simplified)

    methods: dict[str, Callable[[str, str], str]] = {
        "`dpainf reduce --given`": lambda given, hoa: dpainf("reduce", "--given", given, text=hoa),
        "`dpainf reduce`": lambda _, hoa: dpainf("reduce", text=hoa),
        "`autfilt --given-formula`": by_spot,
    }
    pairs = ((conjunction(rng, 2, ASSUMPTIONS), conjunction(rng, 3)) for _ in itertools.count())
    whole = ((*pair, inputs.from_ltl(" -> ".join(pair)).to_str() + "\n") for pair in pairs)
    tasks = list(itertools.islice((task for task in whole if 10 <= states(task[2]) <= 300), TASKS))
    for name, method in methods.items():
        total, seconds = 0, []
        for given, promised, hoa in tasks:
            began = time.perf_counter()
            answer = method(given, hoa)
            seconds.append(time.perf_counter() - began)
            check_between(answer, f"{given} & {promised}", f"{given} -> {promised}")
            total += states(answer)
        yield [name, sum(states(task[2]) for task in tasks), total, *times(seconds)]


def requirements(rng: random.Random, count: int) -> str:
    """Each says what an output must do whenever an input rises. Some word keeps them all."""

    def requirement() -> str:
        trigger, *others = (f"in{number}" for number in rng.sample(range(6), 3))
        demand = rng.choice(DEMANDS).format(
            f"{rng.choice(['', '!'])}out{rng.randrange(6)}", *others
        )
        return f"G((!{trigger} & X {trigger}) -> X({demand}))"

    return dpainf("translate", "--conjoin", text="\n".join(requirement() for _ in range(count)))


def queries_of_both_oracles(scratch: Path, target: str) -> int | None:
    reference, stats = scratch / "reference.hoa", scratch / "stats"
    reference.write_text(target)
    command = ["timeout", str(ORACLE_SECONDS), str(DPAINF), "learn", "-q", f"--stats={stats}"]
    command += ["--member", f"'{DPAINF}' classify '{reference}'"]
    command += ["--teacher", f"'{DPAINF}' equiv '{reference}'"]
    header = "AP: " + " ".join(map(str, spot.automaton(target).ap()))
    done = subprocess.run(command, input=header, text=True, capture_output=True)
    return None if done.returncode else int(json.loads(stats.read_text())["queries"])


def explained(scratch: Path, rng: random.Random, count: int) -> list[object]:
    targets = [requirements(rng, count) for _ in range(3)]
    exact, seconds = 0, []
    for target in targets:
        began = time.perf_counter()
        rules = dpainf("explain", "--emit", "rules", text=target)
        seconds.append(time.perf_counter() - began)
        if rules.strip():
            again = dpainf("translate", "--conjoin", text=rules)
            exact += spot.are_equivalent(spot.automaton(again), spot.automaton(target))
    queries = [queries_of_both_oracles(scratch, target) for target in targets]
    asked = ", ".join(f"{number:,}" if number else "none" for number in queries)
    sizes = ", ".join(str(states(target)) for target in targets)
    return [count, sizes, f"{exact} of {len(targets)}", f"{max(seconds):.1f} s", asked]


def suites(scratch: Path) -> None:
    rng = random.Random(SEED)
    header = ["guarantees", "lower bound", "upper bound", "planted", "answer"]
    table([*header, "median time", "longest"], (separators(rng, count) for count in (2, 4)))
    header = ["method", "states before", "states after", "median time", "longest"]
    table(header, under_assumptions(rng))
    header = ["requirements", "states", "explained", "longest", "queries with both oracles"]
    table(header, (explained(scratch, rng, count) for count in (4, 8, 12)))

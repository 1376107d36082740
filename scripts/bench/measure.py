"""Running and timing the programs, and printing tables."""

from __future__ import annotations

import shutil
import statistics
import subprocess
import sys
import time
from collections.abc import Callable, Iterable
from dataclasses import dataclass
from pathlib import Path

RELEASE = Path(__file__).resolve().parents[2] / "target/release"
DPAINF = RELEASE / "dpainf"
PEERS = RELEASE / "dpainf-peers"


def dpainf(*arguments: object, text: str = "") -> str:
    """The output of a run that ends in yes or no."""
    done = subprocess.run(
        [DPAINF, *map(str, arguments)], input=text, capture_output=True, text=True
    )
    if done.returncode not in (0, 1):
        raise RuntimeError(f"{arguments}: {done.stderr}")
    return done.stdout


def autfilt(*arguments: object, text: str = "", timeout: float | None = None) -> str:
    """The output of a run of Spot's program that ends in yes."""
    command = ["autfilt", *map(str, arguments)]
    return subprocess.check_output(command, input=text, text=True, timeout=timeout)


def kernel(name: str, sample: Path) -> str:
    """The speeds of a hot loop and of plain code for its job."""
    return subprocess.check_output([RELEASE / "kernels", name, sample], text=True)


def states(hoa: str) -> int:
    return int(hoa.partition("States:")[2].split(maxsplit=1)[0])


def median_seconds(work: Callable[[], object], repeats: int) -> float:
    def once() -> float:
        began = time.perf_counter()
        work()
        return time.perf_counter() - began

    return statistics.median(once() for _ in range(repeats))


@dataclass
class Cost:
    seconds: float
    megabytes: float


def cost(result: Path, *arguments: object, repeats: int = 3) -> Cost:
    """The median time and the peak memory of a whole process, whose output goes to `result`."""
    memory = result.with_suffix(".kb")
    command = ["time", "-f%M", "-o", str(memory), str(DPAINF), *map(str, arguments)]

    def run() -> None:
        with result.open("w") as output:
            subprocess.run(command, check=True, stdout=output)

    seconds = median_seconds(run, repeats)
    return Cost(seconds, int(memory.read_text()) / 1024)


def table(header: list[str], rows: Iterable[list[object]]) -> None:
    print("| " + " | ".join(header) + " |\n" + "|---" * len(header) + "|")
    for row in rows:
        print("| " + " | ".join(map(str, row)) + " |", flush=True)
    print()


def with_python_module(scratch: Path, script: str) -> str:
    """The output of a `script` that has the release build of the Python module."""
    package = scratch / "module/dpainf"
    shutil.copytree(RELEASE.parents[1] / "python/dpainf", package, dirs_exist_ok=True)
    shutil.copy(RELEASE / "lib_native.so", package / "_native.abi3.so")
    return subprocess.check_output([sys.executable, "-c", script], cwd=package.parent, text=True)

#!/usr/bin/env python3
"""Three threads that share a lock. Prints a table of steps: lock.py [SEED [STEPS]]."""

import random
import sys

THREADS = range(3)


def main(seed: int = 0, steps: int = 2000) -> None:
    rng = random.Random(seed)
    waits, holds = [False for _ in THREADS], [False for _ in THREADS]
    print(
        "step", *(f"{name}{thread}" for thread in THREADS for name in ("waits", "holds")), sep=","
    )
    for step in range(steps):
        print(step, *(int(flag[thread]) for thread in THREADS for flag in (waits, holds)), sep=",")
        thread = rng.choice(THREADS)
        if holds[thread]:
            holds[thread] = rng.random() < 0.3
        elif not waits[thread]:
            waits[thread] = rng.random() < 0.3
        elif not any(holds):
            waits[thread] = False
            holds[thread] = True


if __name__ == "__main__":
    main(*map(int, sys.argv[1:]))

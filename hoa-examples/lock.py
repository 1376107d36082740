#!/usr/bin/env python3
"""Three threads that share a lock. Prints a table of steps: lock.py [SEED [STEPS]]."""

import random
import sys

THREADS = range(3)


def main(seed: int = 0, steps: int = 2000) -> None:
    rng = random.Random(seed)
    waits, holds = [False for _ in THREADS], [False for _ in THREADS]
    print("step", *(f"{name}{own}" for own in THREADS for name in ("waits", "holds")), sep=",")
    for step in range(steps):
        print(step, *(int(flag[own]) for own in THREADS for flag in (waits, holds)), sep=",")
        own = rng.choice(THREADS)
        if holds[own]:
            holds[own] = rng.random() < 0.3
        elif not waits[own]:
            waits[own] = rng.random() < 0.3
        elif not any(holds):
            waits[own], holds[own] = False, True


if __name__ == "__main__":
    main(*map(int, sys.argv[1:]))

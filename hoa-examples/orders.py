#!/usr/bin/env python3
"""Logs the orders of a small shop, as a table with a row for each event.

With an argument, the shop is careless, and ships a few orders that nobody has paid for.
"""

import random
import sys


def events_of_order(rng: random.Random, is_careless: bool) -> list[str]:
    events = ["order"]
    while rng.random() < 0.2:
        events.append("change")
    if rng.random() < 0.15:
        return [*events, "cancel"]
    is_paid = not is_careless or rng.random() < 0.99
    preparations = ["pack", "pay"] if is_paid else ["pack"]
    rng.shuffle(preparations)
    complaint = ["return", "refund"] if rng.random() < 0.1 else []
    return [*events, *preparations, "ship", *complaint]


def main() -> None:
    rng = random.Random(len(sys.argv))
    print("number,event")
    for number in range(1, 501):
        for event in events_of_order(rng, is_careless=len(sys.argv) > 1):
            print(f"{number},{event}")


if __name__ == "__main__":
    main()

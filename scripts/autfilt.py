"""The part of `autfilt` that the examples use, by the same calls to the Spot library."""

from __future__ import annotations

import argparse
import sys

import spot


def main() -> int:
    parser = argparse.ArgumentParser(prog="autfilt", description=__doc__)
    parser.add_argument("--equivalent-to", required=True, metavar="FILE")
    parser.add_argument("-q", "--quiet", action="store_true")
    parser.add_argument("files", nargs="*", default=["/dev/stdin"])
    arguments = parser.parse_args()
    try:
        reference = spot.automaton(arguments.equivalent_to)
        automata = spot.automata(*arguments.files)
        matches = [each for each in automata if spot.are_equivalent(each, reference)]
    except (SyntaxError, RuntimeError) as error:
        print(f"autfilt: {error}", file=sys.stderr)
        return 2
    if not arguments.quiet:
        for automaton in matches:
            print(automaton.to_str())
    return 0 if matches else 1


if __name__ == "__main__":
    sys.exit(main())

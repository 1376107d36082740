#!/usr/bin/env python3
"""A teacher that is content with any assumption under which a specification is realizable.

It reads the hypothesis, and solves the game "the hypothesis implies the specification" on automata.
If the environment wins, it prints one of its plays, which the assumption must then rule out.
"""

import argparse
import sys
from pathlib import Path

import spot

ENVIRONMENT, CONTROLLER = False, True


def arena_of(assumption: spot.twa_graph, specification: spot.twa_graph) -> spot.twa_graph:
    """The parity game in which the environment sets the inputs, and the controller answers."""
    contract = spot.product_or(spot.dualize(assumption), specification)
    outputs = spot.get_synthesis_outputs(specification)
    return spot.split_2step(spot.acd_transform(contract, True), outputs, True)


def winning_plays(arena: spot.twa_graph) -> spot.twa_graph:
    """All plays of the environment's strategy in the solved `arena`, with inputs and outputs."""
    plays = spot.make_twa_graph(arena.get_dict())
    plays.copy_ap_of(arena)
    plays.new_states(arena.num_states())
    plays.set_init_state(arena.get_init_state_number())
    strategy = spot.get_strategy(arena)
    winners = spot.get_state_winners(arena)
    for state, player in enumerate(spot.get_state_players(arena)):
        if player == ENVIRONMENT and winners[state] == ENVIRONMENT:
            move = arena.edge_storage(strategy[state])
            for answer in arena.out(move.dst):
                plays.new_edge(state, answer.dst, move.cond & answer.cond)
    return plays


def must_be_allowed(bounds: list[str], samples: list[Path]) -> list[spot.twa_graph]:
    """An automaton for each lower bound, and for each positive lasso of the samples."""
    automata = [spot.translate(bound, "parity", "deterministic") for bound in bounds]
    lines = [line.strip() for sample in samples for line in sample.read_text().splitlines()]
    # A finite trace needs just some continuation, so no single play contradicts it.
    lassos = [line[1:].strip() for line in lines if line.startswith("+") and "cycle" in line]
    words = [spot.parse_word(lasso.partition("#")[0].strip()) for lasso in lassos]
    return [*automata, *(word.as_automaton() for word in words)]


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("specification", help="an automaton from `dpainf translate --outs`")
    parser.add_argument("--at-least", action="append", default=[], help="as for the learner")
    parser.add_argument("--sample", action="append", default=[], type=Path, help="its good traces")
    arguments = parser.parse_args()

    assumption = spot.automaton(sys.stdin.read())
    arena = arena_of(assumption, spot.automaton(arguments.specification))
    if spot.solve_game(arena) == CONTROLLER:
        return
    plays = winning_plays(arena)
    for allowed in must_be_allowed(arguments.at_least, arguments.sample):
        plays = spot.scc_filter(spot.product(plays, spot.complement(allowed)))
    if not (play := plays.accepting_word()):
        print(
            "no assumption helps: the environment wins within what it must allow", file=sys.stderr
        )
        sys.exit(2)
    print("-", play)


if __name__ == "__main__":
    main()

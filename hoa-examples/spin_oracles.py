#!/usr/bin/env python3
"""Lets SPIN answer both kinds of question about a system that is written in Promela.

The model has an `inline step()` that sets its outputs from its inputs. A word is good if it shows
just those outputs. To sign a word, SPIN runs the model on it. To check a hypothesis, SPIN searches
all words for one on which the two disagree.
"""

import argparse
import re
import subprocess
import sys
import tempfile
from dataclasses import dataclass
from multiprocessing.pool import ThreadPool
from pathlib import Path

# A loop is run this often, which is enough for a model with up to 32 states. With more, a sign may
# be wrong. The teacher's search is exact, so `learn` then ends with a contradiction.
LOOP_ROUNDS = 32
CYCLE_MARK = "<<<<<START OF CYCLE>>>>>"


@dataclass
class Model:
    text: str
    inputs: list[str]
    outputs: list[str]

    @property
    def names(self) -> list[str]:
        return self.inputs + self.outputs

    def with_observer(self) -> str:
        """Adds `follow()`, which takes one step of a word. `good` says if all steps so far fit."""
        declared = "".join(f"bool word_{name};\n" for name in self.names)
        driven = "".join(f"{name} = word_{name}; " for name in self.inputs)
        compared = "".join(f" && {name} == word_{name}" for name in self.outputs)
        follow = f"inline follow() {{ {driven}step(); good = good{compared} }}\n"
        return f"{self.text}\n{declared}bool good = true;\n{follow}"


def spin(folder: str, *arguments: str) -> str:
    command = ["spin", *arguments, "model.pml"]
    done = subprocess.run(command, cwd=folder, check=False, capture_output=True, text=True)
    if done.returncode != 0:
        raise RuntimeError(f"SPIN has failed:\n{done.stdout}{done.stderr}")
    return done.stdout


def steps_of(letters: str) -> str:
    """Promela for letters such as `a&!b; !a&!b`."""
    literal = re.compile(r"(!?)(\w+)")
    code = ""
    for letter in filter(str.strip, letters.split(";")):
        for negation, name in literal.findall(letter):
            code += f"word_{name} = {0 if negation else 1}; "
        code += "follow();\n"
    return code


def sign(model: Model, word: str) -> str:
    spoke, _, cycle = word.partition("cycle{")
    loop = f"for (round : 1 .. {LOOP_ROUNDS}) {{ {steps_of(cycle.strip().rstrip('}'))} }}"
    run = f'init {{ byte round; {steps_of(spoke)} {loop}; printf("good %d\\n", good) }}'
    with tempfile.TemporaryDirectory() as folder:
        Path(folder, "model.pml").write_text(model.with_observer() + run)
        is_good = re.findall(r"good (\d)", spin(folder))[0] == "1"
    return "+" if is_good else "-"


def member(model: Model) -> None:
    """The words of one batch arrive together, so they can be run side by side."""
    with ThreadPool() as pool:
        for answer in pool.imap(lambda word: sign(model, word), sys.stdin):
            print(answer, flush=True)


def transitions(hoa: str) -> str:
    """Promela for one step of a DPA as `dpainf` writes it. It sets `state` and `colour`."""
    header, body = hoa.split("--BODY--")
    names = re.findall(r'"(\w+)"', re.findall(r"^AP:.*", header, re.MULTILINE)[0])
    spelled = {"t": "true", "&": " && ", "|": " || "}
    spelled |= {str(number): f"word_{name}" for number, name in enumerate(names)}
    code = "if\n"
    for state in body.split("State: ")[1:]:
        for label, target, priority in re.findall(r"\[(.*)\] (\d+) \{(\d+)\}", state):
            guard = re.sub(r"\d+|[t&|]", lambda token: spelled[token[0]], label)
            code += f":: state == {state.split()[0]} && ({guard}) -> "
            code += f"state = {target}; colour = {priority}\n"
    # A letter without an edge leads to a rejecting sink.
    return code + ":: else -> state = -1; colour = 1\nfi"


def teacher(model: Model) -> None:
    """Prints a word that the hypothesis gets wrong, and nothing if SPIN proves it right."""
    hypothesis = transitions(sys.stdin.read())
    choices = "".join(f"if :: word_{name} = 0 :: word_{name} = 1 fi; " for name in model.names)
    values = ", ".join(f"word_{name}" for name in model.names)
    shown = f'printf("letter{" %d" * len(model.names)}\\n", {values})'
    # The search guesses the least colour that recurs. The hypothesis is wrong if that is odd for a
    # good word, or even for a bad one.
    search = f"""
        short state, colour, least = -1;
        bool recurs;
        init {{ do :: atomic {{
          {choices}{shown}; follow(); {hypothesis};
          if :: least < 0 -> least = colour :: skip fi;
          if
          :: least >= 0 && (colour < least || good != least % 2) -> recurs = false; break
          :: else -> recurs = colour == least
          fi
        }} od }}
        ltl right {{ <>[] !recurs }}
    """
    with tempfile.TemporaryDirectory() as folder:
        Path(folder, "model.pml").write_text(model.with_observer() + search)
        report = spin(folder, "-run", "-O0", "-DNOREDUCE", "-a", "-m1000000")
        if Path(folder, "model.pml.trail").exists():
            print(lasso(spin(folder, "-t"), model.names))
        elif "errors: 0" not in report or "too small" in report:
            print(f"SPIN has not decided the hypothesis:\n{report}", file=sys.stderr)
            sys.exit(2)


def lasso(replay: str, names: list[str]) -> str:
    def letter(values: str) -> str:
        pairs = zip(values.split(), names, strict=True)
        return "&".join(name if value == "1" else f"!{name}" for value, name in pairs)

    parts = replay.split(CYCLE_MARK)
    spoke, cycle = ([letter(it) for it in re.findall(r"letter (.*)", part)] for part in parts)
    return "; ".join([*spoke, "cycle{" + "; ".join(cycle) + "}"])


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("role", choices=["member", "teacher"])
    parser.add_argument("model", type=Path)
    parser.add_argument("--inputs", required=True, help="separated by commas")
    parser.add_argument("--outputs", required=True, help="separated by commas")
    given = parser.parse_args()
    model = Model(given.model.read_text(), given.inputs.split(","), given.outputs.split(","))
    {"member": member, "teacher": teacher}[given.role](model)


if __name__ == "__main__":
    main()

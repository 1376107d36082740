"""The keywords of the functions stay in step with the flags of the commands."""

import dataclasses
import inspect
import os
import re
import subprocess

import pytest

import dpainf
from dpainf import Automaton, Sample

# Flags about the terminal and the files of results, which have no counterpart in a call.
OF_THE_SHELL = {"output", "quiet", "verbose", "stats", "help", "version", "json"}
# Each of these is a method, a field of the result or a function of its own.
NO_KEYWORDS = {"split_edges", "emit", "outliers", "characteristic", "random"}
NO_KEYWORDS |= {"state_based", "complete", "syntax", "formula"}
# A command has its own progress line, and knows the propositions of its rules.
NO_FLAGS = {"limits", "progress", "propositions"}
# With these the command refuses `--emit questions`.
NOT_FOR_QUESTIONS = {"member", "teacher", "max_queries", "max_rounds", "save_sample"}
NOT_FOR_QUESTIONS |= {"leading", "last_hypothesis"}
NOT_FOR_FORMULAS = {"minimal", "algorithm", "leading"}
# All commands take these, but not all use them.
COMMON = {"threads", "valuations", "input_format", "encoding", "ltlf", "timeout"}


def flags(command):
    text = subprocess.check_output([os.environ["DPAINF"], command, "--help"], text=True)
    names = re.findall(r"^ {2,6}(?:-\w, )?--([\w-]+)", text, re.MULTILINE)
    return {name.replace("-", "_") for name in names} - OF_THE_SHELL - NO_KEYWORDS


def keywords(function):
    parameters = inspect.signature(function).parameters.values()
    names = {parameter.name for parameter in parameters if parameter.kind == parameter.KEYWORD_ONLY}
    limits = {field.name for field in dataclasses.fields(dpainf.Limits)}
    names |= limits if "limits" in names else set()
    return {"input_format" if name == "format" else name for name in names} - NO_FLAGS


@pytest.mark.parametrize(
    ("command", "functions", "left_out"),
    [
        ("learn", [dpainf.learn, Sample.read], set()),
        ("learn", [dpainf.questions, Sample.read], NOT_FOR_QUESTIONS),
        ("learn", [dpainf.learn_formula, Sample.read], NOT_FOR_FORMULAS),
        ("explain", [dpainf.explain], set()),
        ("reduce", [dpainf.reduce], set()),
        ("precise", [Automaton.precise], set()),
        ("forc", [Automaton.forc], set()),
        ("sample", [Automaton.random_sample], set()),
        ("convert", [Sample.read], {"to"}),
    ],
)
def test_flags_and_keywords_are_the_same(command, functions, left_out):
    taken = set().union(*map(keywords, functions))
    assert flags(command) - left_out - (COMMON - taken) == taken


def test_questions_take_their_options():
    sample = "+ (ab)^w\n- (a)^w"
    assert len(dpainf.questions(sample, top=2)) == 1 < len(dpainf.questions(sample, priorities=2))
    with pytest.raises(dpainf.InvalidError, match="priority 0 alone"):
        dpainf.questions(sample, priorities=1)

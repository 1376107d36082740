"""Learns deterministic parity automata from positive and negative lasso words.

>>> import dpainf
>>> sample = dpainf.Sample(positive=["(ab)^w"], negative=["(a)^w"])
>>> dpainf.learn(sample).automaton.accepts("a(ba)^w")
True

Long calls release the interpreter lock and stop on Ctrl-C. Spot is optional.
"""

from ._automata import Automaton, Edge, Forc, Mappings, Run
from ._errors import Error, InputError, InvalidError, LimitError, OracleError
from ._formulas import (
    Counting,
    Coverage,
    Explained,
    Formula,
    LearnedFormula,
    Part,
    explain,
    learn_formula,
)
from ._learning import Learned, Reduced, Rival, learn, questions, reduce
from ._options import Limits, Step
from ._oracles import InBatches
from ._reports import Place, Report, RuleReport, Violation
from ._rules import Rules
from ._samples import Sample
from ._words import Word

__all__ = [
    "Automaton",
    "Counting",
    "Coverage",
    "Edge",
    "Error",
    "Explained",
    "Forc",
    "Formula",
    "InBatches",
    "InputError",
    "InvalidError",
    "Learned",
    "LearnedFormula",
    "LimitError",
    "Limits",
    "Mappings",
    "OracleError",
    "Part",
    "Place",
    "Reduced",
    "Report",
    "Rival",
    "RuleReport",
    "Rules",
    "Run",
    "Sample",
    "Step",
    "Violation",
    "Word",
    "explain",
    "learn",
    "learn_formula",
    "questions",
    "reduce",
]

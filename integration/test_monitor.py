"""Terms have the values that Python gives them, and past operators those that Reelay does."""

import json
import random
from decimal import Decimal
from fractions import Fraction

import pytest
import reelay
from random_runs import RELATIONS

from harness import run

# The values of each column need other machine integers, or none suffices.
WIDTHS = {"bit": 1, "small": 5, "half": 31, "word": 64, "huge": 140}


def broken_counts(rules, columns, tmp_path):
    rows = [list(columns), *zip(*columns.values(), strict=True)]
    (tmp_path / "run.csv").write_text("".join(",".join(map(str, row)) + "\n" for row in rows))
    done = run("check", "--json", "--positive", tmp_path / "run.csv", "-", text="\n".join(rules))
    assert done.returncode < 2, done.stderr
    return [(rule["broken"], rule["unknown"]) for rule in json.loads(done.stdout)["rules"]]


def random_term(rng, depth, is_integer):
    """Its text for us and for Python, with no parentheses but those that are drawn."""
    name = rng.choice([*WIDTHS, "signed", *["price"] * (not is_integer)])
    if depth == 0:
        number, delay = rng.choice([0, 1, 3, 10, 2**40]), rng.randint(1, 3)
        leaves = [(name, f"at('{name}', 0)")] * 3
        leaves += [(f"prev({name}, {delay})", f"at('{name}', {delay})")]
        leaves += [(rng.choice([str, hex, bin])(number), f"exact({number})")]
        leaves += [("word[40:35]", "(at('word', 0) >> 35 & 63)")]
        return rng.choice(leaves)
    if rng.random() < 0.3:
        on_bits = is_integer or rng.random() < 0.3
        ours, theirs = random_term(rng, depth - 1, on_bits)
        forms = ["({})", "abs({})", "(-({}))", *["ones(abs({}))"] * on_bits]
        if on_bits:
            forms += [f"(({{}}) {shift} {rng.choice([0, 3, 70])})" for shift in ("<<", ">>")]
        form = rng.choice(forms)
        return form.format(ours), form.format(theirs)
    symbol = rng.choice("+-*%" + ("&|^" if is_integer else "//"))
    left, right = (random_term(rng, rng.randrange(depth), is_integer) for _ in range(2))
    return f"{left[0]} {symbol} {right[0]}", f"{left[1]} {symbol} {right[1]}"


class Exact(Fraction):
    """A fraction that has the operators on bits too, and that stays one."""

    def __rshift__(self, other):
        return Exact(int(self) >> int(other))

    def __lshift__(self, other):
        return Exact(int(self) << int(other))


for _name in ("and", "or", "xor"):
    _on_bits = getattr(int, f"__{_name}__")
    setattr(Exact, f"__{_name}__", lambda a, b, op=_on_bits: Exact(op(int(a), int(b))))
for _name in ("add", "sub", "mul", "truediv", "mod", "neg", "abs"):
    _on_fractions = getattr(Fraction, f"__{_name}__")
    setattr(Exact, f"__{_name}__", lambda *operands, op=_on_fractions: Exact(op(*operands)))


@pytest.mark.parametrize("steps", [9, 80])
def test_terms_are_exact_and_bind_as_in_python(steps, tmp_path):
    """A short run is evaluated step by step, and a longer one in blocks."""
    rng = random.Random(steps)
    columns = {name: [rng.getrandbits(bits) for _ in range(steps)] for name, bits in WIDTHS.items()}
    columns["signed"] = [rng.randint(-9, 9) for _ in range(steps)]
    columns["price"] = [
        Decimal(rng.randint(-999, 999)).scaleb(-rng.randrange(3)) for _ in range(steps)
    ]
    rules, expected = [], []
    for _ in range(400):
        left, right = (random_term(rng, rng.randrange(4), rng.random() < 0.5) for _ in range(2))
        relation = rng.choice(list(RELATIONS))
        rules.append(f'G "{left[0]} {relation} {right[0]}"')
        sides = compile(f"{left[1]}, {right[1]}", "sides", "eval")
        truths = []
        for step in range(steps):
            names = {
                "at": lambda name, delay, step=step: Exact(columns[name][max(0, step - delay)]),
                "exact": Exact,
                "ones": lambda value: Exact(int(value).bit_count()),
            }
            try:
                truths.append(RELATIONS[relation](*eval(sides, names)))
            except ZeroDivisionError:
                truths.append(None)
        expected.append((truths.count(False), truths.count(None)))
    found = broken_counts(rules, columns, tmp_path)
    assert list(zip(rules, found, strict=True)) == list(zip(rules, expected, strict=True))


def random_past_formula(rng, depth):
    """Its text for us and for Reelay."""
    if depth == 0:
        name = rng.choice("abc")
        return name, f"{{{name}}}"
    first = rng.choice([0, 0, 1, 70])
    bounds = rng.choice(["", f"[{first}:{first + rng.choice([2, 90, 3000])}]"])
    ours, theirs = rng.choice(
        [
            ("!({0})", "not ({0})"),
            ("Y({0})", "pre ({0})"),
            ("({0}) & ({1})", "({0}) and ({1})"),
            ("O{2}({0})", "once{2} ({0})"),
            ("H{2}({0})", "historically{2} ({0})"),
            ("({0}) S{2} ({1})", "({0}) since{2} ({1})"),
        ]
    )
    left, right = (random_past_formula(rng, depth - 1) for _ in range(2))
    return ours.format(left[0], right[0], bounds), theirs.format(left[1], right[1], bounds)


def test_reelay_finds_the_same_violations_in_a_long_run(tmp_path):
    """The run has several pieces and several blocks."""
    rng, steps = random.Random(1), 45_000
    shares = {"a": 0.001, "b": 0.5, "c": 0.995}
    columns = {name: [rng.random() < it for _ in range(steps)] for name, it in shares.items()}
    rows = [dict(zip(columns, row, strict=True)) for row in zip(*columns.values(), strict=True)]
    columns["on"] = [step >= 100 for step in range(steps)]
    formulas = [random_past_formula(rng, rng.randint(1, 2)) for _ in range(25)]
    found = broken_counts([f"G(on -> ({ours}))" for ours, _ in formulas], columns, tmp_path)
    for (ours, theirs), (broken, _) in zip(formulas, found, strict=True):
        monitor = reelay.discrete_timed_monitor(theirs, semantics="boolean", condense=False)
        values = [monitor.update(row)["value"] for row in rows]
        assert broken == values[100:].count(False), ours

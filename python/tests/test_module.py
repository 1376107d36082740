"""The Python module, as users call it."""

import multiprocessing
import os
import pickle
import signal
import subprocess
import sys
import threading
import time
from pathlib import Path

import nbclient
import nbformat
import pytest
import spot

import dpainf
import inputs
from dpainf import Automaton, Sample, Word

ROOT = Path(__file__).resolve().parents[2]
ABA = Automaton.read(ROOT / "hoa-examples/aba.hoa")
ABA_WORDS = ROOT / "hoa-examples/aba.txt"


def from_ltl(formula):
    return spot.translate(formula, "deterministic", "generic", "complete")


def python(*arguments, **options):
    return subprocess.run(
        [sys.executable, *map(str, arguments)], capture_output=True, text=True, **options
    )


def test_the_module_and_its_command_give_the_programs_answer():
    expected = subprocess.check_output([os.environ["DPAINF"], "learn", ABA_WORDS], text=True)
    assert str(dpainf.learn(Sample.read(ABA_WORDS)).automaton) == expected
    assert python("-m", "dpainf", "learn", ABA_WORDS).stdout == expected
    assert python("-m", "dpainf", "learn", input="+ (").returncode == 2


def test_samples_come_from_texts_lists_and_traces():
    text = "AP: a b\n- cycle{!a&!b}\n+ a&!b; cycle{a&b}\n"
    word = Word.of([{"a"}], [{"a", "b"}])
    assert (word.spoke, word.cycle) == (({"a"},), ({"a", "b"},))
    assert Sample.parse(text) == Sample([word], [spot.parse_word("cycle{!a & !b}")])
    assert Sample.parse(text) == Sample([word]) + Sample.parse(negative="cycle{!a&!b}")
    assert list(Sample([Word.of([], ["go", "stop"])])) == [(True, Word.of(["go"], ["stop", "go"]))]
    assert Sample.read(negative=ROOT / "fuzz/seeds/tlc.txt", variables=["req"]).names == ("req",)
    with pytest.raises(dpainf.InputError, match="finite"):
        Sample.parse("1,0;0,1\n---\n")
    with pytest.warns(UserWarning, match="unknown key") as told:
        Sample.parse('{"positive": ["(a)"], "meta": {}}')
    assert told[0].filename == __file__


def test_a_code_page_is_named_and_never_guessed(tmp_path):
    (tmp_path / "old").write_bytes(b"+ (\xe9)^w")
    with pytest.raises(dpainf.InvalidError, match="the option `encoding`"):
        Sample.read(tmp_path / "old")
    assert Sample.read(tmp_path / "old", encoding="latin1").names == ("é",)


def test_spot_is_both_oracles_and_confirms_the_answer():
    target = from_ltl("G(req -> F ack) & GF tick")
    learned = dpainf.learn(
        Sample(ap=["req", "ack", "tick"]),
        member=lambda word: word.to_spot().as_automaton().intersects(target),
        teacher=lambda guess: guess.to_spot().exclusive_word(target),
    )
    assert spot.are_equivalent(learned.automaton.to_spot(), target)
    assert learned.queries > 0 and learned.automaton.is_consistent_with(learned.sample)
    assert dpainf.reduce(target).lower_bound == learned.automaton.states


@pytest.mark.parametrize(
    "form", [lambda w: w, str, lambda w: [w], lambda w: f"{'+' if ABA.accepts(w) else '-'} {w}"]
)
def test_a_teacher_may_answer_in_any_form(form):
    def teacher(guess):
        word = ABA.counterexample(guess)
        return word and form(word)

    assert dpainf.learn("alphabet: a b", teacher=teacher).automaton.is_equivalent(ABA)


def test_a_word_with_both_signs_needs_noise():
    sample = Sample.parse(str(ABA.random_sample(200)) + "+ (b)^w\n- (b)^w\n")
    with pytest.raises(dpainf.InvalidError, match="equal"):
        dpainf.learn(sample)
    learned = dpainf.learn(sample, noise=True, effort=0.1)
    assert list(learned.outliers) == [(True, Word("(b)^w"))]
    assert learned.outliers.origins == [("<text>", 202)]


def test_the_papers_constructions_keep_the_language():
    forc = ABA.forc()
    for built in (
        ABA.precise(leading=ABA),
        forc.to_dpa(),
        forc.coloured().join(),
        ABA.mappings().join(),
    ):
        assert spot.are_equivalent(built.to_spot(), ABA.to_spot())
    edges, start = ABA.run("(aba)^w")
    assert set(edges) <= set(ABA.edges()) and min(e.priority for e in edges[start:]) == 0


def test_errors_have_their_place_and_callbacks_their_exception():
    with pytest.raises(dpainf.InputError) as caught:
        Sample(["(a)^w", "(c)^w"], alphabet="ab")
    assert (caught.value.file, caught.value.line) == ("<positive>", 2)
    assert "not declared" in pickle.loads(pickle.dumps(caught.value)).cause
    with pytest.raises(dpainf.InputError, match="nondeterministic"):
        Automaton(spot.translate("FGa"))
    with pytest.raises(dpainf.LimitError):
        ABA.precise(limits=dpainf.Limits(max_states=1))
    with pytest.raises(dpainf.InvalidError, match="one of parity"):
        dpainf.learn("+ (a)", acceptance="rabin")
    for callback in ("member", "teacher", "progress"):
        with pytest.raises(ZeroDivisionError):
            dpainf.learn(Sample.read(ABA_WORDS), **{callback: lambda _: 1 / 0})
    with pytest.raises(TypeError, match="True or False"):
        dpainf.learn(Sample.read(ABA_WORDS), member=lambda _: None)


@pytest.mark.filterwarnings("ignore:.*fork")
def test_objects_survive_pickling_and_a_fork():
    sample = Sample.read(ABA_WORDS)
    learned = dpainf.learn(sample, top=2)
    for value in (ABA, ABA.forc(), ABA.mappings(), sample, Sample(), Word("a; cycle{b}"), learned):
        assert pickle.loads(pickle.dumps(value)) == value
    with multiprocessing.get_context("fork").Pool(1) as pool:
        assert pool.apply_async(dpainf.learn, [sample]).get(120).automaton.is_equivalent(ABA)


@pytest.mark.parametrize("work", ["learn", "precise"])
def test_ctrl_c_ends_a_long_call_and_its_threads(work):
    def threads():
        return len(os.listdir("/proc/self/task"))

    fairness = Automaton(inputs.every_letter_recurs(20))
    noise = Sample(*([f"({n:b})^w" for n in range(512 + sign, 1024, 3)] for sign in (0, 1)))
    before = threads()
    # A test run in the background may have been started with the signal ignored.
    signal.signal(signal.SIGINT, signal.default_int_handler)
    # The timer runs only if the call has released the interpreter lock.
    threading.Timer(0.3, signal.raise_signal, [signal.SIGINT]).start()
    with pytest.raises(KeyboardInterrupt):
        fairness.precise() if work == "precise" else dpainf.learn(noise, noise=True, effort=1e6)
    for _ in range(600):
        if threads() <= before:
            return
        time.sleep(0.1)
    pytest.fail("the work goes on")


def test_without_spot_and_graphviz_objects_show_as_text():
    script = """
import sys; sys.modules["spot"] = None
import dpainf
automaton = dpainf.learn("+ cycle{a}\\n- cycle{!a}").automaton
for shown in automaton, automaton.forc(), automaton.mappings():
    assert shown._repr_svg_() is None
    print(shown._repr_mimebundle_()["text/plain"])
"""
    done = python("-c", script, env={**os.environ, "PATH": ""}, check=True)
    assert (
        "0 --[a]-->" in done.stdout and "progress 0" in done.stdout and "machine 0" in done.stdout
    )


def test_the_notebook_runs():
    notebook = nbformat.read(ROOT / "python/tour.ipynb", as_version=4)
    nbclient.NotebookClient(notebook, timeout=300).execute()
    shown = [
        output["data"]
        for cell in notebook.cells
        for output in cell.get("outputs", [])
        if "data" in output
    ]
    assert any("priority" in data["text/plain"] for data in shown)

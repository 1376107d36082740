"""Oracles in Python: their answers are kept, and the timeout is obeyed."""

import resource
import time
from pathlib import Path

import pytest

import dpainf
from dpainf import Automaton, Sample

ABA = Automaton.read(Path(__file__).resolve().parents[2] / "hoa-examples/aba.hoa")


def test_saved_answers_survive_an_exception_and_are_not_asked_again(tmp_path):
    asked, saved = [], tmp_path / "saved"

    def member(word):
        if len(asked) == 7 and fails:
            raise KeyError
        asked.append(word)
        return ABA.accepts(word)

    options = {"member": member, "teacher": ABA.counterexample, "save_sample": saved}
    fails = True
    with pytest.raises(KeyError):
        dpainf.learn("alphabet: a b", **options)
    assert {word for _, word in Sample.read(saved)} >= set(asked)
    fails = False
    learned = dpainf.learn("alphabet: a b", **options)
    assert learned.automaton.is_equivalent(ABA) and Sample.read(saved) == learned.sample
    assert len(set(asked)) == len(asked)
    with pytest.raises(dpainf.InvalidError, match="words that the sample lacks"):
        dpainf.learn("+ (a)^w\n- (b)^w", save_sample=saved)
    with pytest.raises(OSError):
        dpainf.learn("alphabet: a b", member=pytest.fail, save_sample=saved / "inside")


def test_a_slow_member_does_not_get_to_answer_its_whole_batch():
    def member(word):
        time.sleep(0.4)
        return True

    learned = dpainf.learn("alphabet: a b", member=member, timeout=1)
    assert learned.timed_out and learned.queries == len(learned.sample) <= 3


def test_a_teachers_log_confirms_only_what_it_has_decided():
    def learn(log):
        return dpainf.learn("AP: p", teacher=lambda _: log)

    assert learn("-- specification G p  is true").rounds == 1
    with pytest.warns(UserWarning, match="bound 4"):
        learn("-- no counterexample found with bound 4")
    with pytest.raises(dpainf.InputError, match="undecided"):
        learn("-- LTL specification G p  is unknown")


def test_one_sign_and_lacking_names_get_warnings():
    with pytest.warns(UserWarning, match="no negative word"):
        dpainf.learn("+ (a)^w")
    both = dpainf.learn("+ cycle{p&q}\n- cycle{p&!q}").automaton
    with pytest.warns(UserWarning, match="lacks the automaton's .'q'"):
        both.is_consistent_with(Sample.parse("AP: p\n- cycle{p}"))


def test_a_run_that_fails_keeps_a_hypothesis_that_fits_all_answers(tmp_path):
    answers = []

    def teacher(hypothesis):
        word = f"b({'a' * (len(answers) + 1)}b)^w"
        answers.append(f"{'+-'[hypothesis.accepts(word)]} {word}")
        return Sample.parse(answers[-1])

    with pytest.raises(dpainf.LimitError):
        dpainf.learn("alphabet: a b", teacher=teacher, max_rounds=3, last_hypothesis=tmp_path / "h")
    assert Automaton.read(tmp_path / "h").is_consistent_with(Sample.parse("\n".join(answers)))


def test_a_hypothesis_that_cannot_be_written_whole_leaves_the_old_file(tmp_path):
    (tmp_path / "h").write_text("old")
    limits = resource.getrlimit(resource.RLIMIT_FSIZE)

    def teacher(hypothesis):
        resource.setrlimit(resource.RLIMIT_FSIZE, (10, limits[1]))
        raise KeyError

    try:
        with pytest.raises(OSError, match="too large"):
            dpainf.learn("alphabet: a b", teacher=teacher, last_hypothesis=tmp_path / "h")
    finally:
        resource.setrlimit(resource.RLIMIT_FSIZE, limits)
    assert {file.name: file.read_text() for file in tmp_path.iterdir()} == {"h": "old"}


def test_a_bad_place_for_the_last_hypothesis_fails_before_the_first_question(tmp_path):
    for place, error in [(tmp_path, dpainf.InvalidError), (tmp_path / "missing/h", OSError)]:
        asked = []
        with pytest.raises(error):
            dpainf.learn("alphabet: a b", teacher=asked.append, last_hypothesis=place)
        assert not asked


def test_an_oracle_in_batches_gets_the_same_questions_as_one_for_single_words(tmp_path):
    target = dpainf.Formula("G(req -> F ack) & G(err -> X!ack)").to_automaton()
    batches = []

    def answers(words):
        batches.append(words)
        return map(target.accepts, words)

    options = {"sample": "AP: req ack err", "teacher": target.counterexample}
    saved = tmp_path / "saved"
    learned = dpainf.learn_formula(member=dpainf.InBatches(answers), save_sample=saved, **options)
    single = dpainf.learn_formula(member=target.accepts, **options)
    assert (str(learned.formula), learned.queries) == (str(single.formula), single.queries)
    assert learned.formula.to_automaton().counterexample(target) is None
    assert learned.batches == len(batches) < learned.queries == sum(map(len, batches))
    assert len(Sample.read(saved)) >= learned.queries
    with pytest.raises(dpainf.OracleError, match="gave 0 signs"):
        dpainf.learn(member=dpainf.InBatches(lambda _: []), **options)

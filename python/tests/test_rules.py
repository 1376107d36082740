"""Rules, reports, and automata and formulas for other tools."""

import pickle

import pytest

import dpainf

TABLE = "req,ack,level\n1,0,0\n0,1,1\n1,0,2\n0,0,7\n"


def test_a_report_names_the_rule_and_shows_the_steps():
    rules = dpainf.Rules(["G(req -> X ack)", dpainf.Formula('G "level < 9"')])
    report = rules.check(dpainf.Sample.parse(positive=TABLE))
    (found,) = report.violations
    assert (found.rule, found.line, found.step, found.count) == ("G(req -> X ack)", 5, 3, 1)
    assert not report.is_consistent and found.excerpt.splitlines()[-1].split() == list(">3500")
    automaton = rules.conjunction().to_automaton()
    assert automaton.check(dpainf.Sample.parse(positive=TABLE)).violations[0].line == 5
    assert pickle.loads(pickle.dumps(rules)) == rules and len(rules) == 2
    with pytest.raises(dpainf.InvalidError, match="no such variable"):
        dpainf.Rules("G akc").check(dpainf.Sample.parse(positive=TABLE))


def test_a_rules_file_has_lines_for_its_faults(tmp_path):
    (tmp_path / "r.ltl").write_text("# fine\nG a\nF(b\n")
    with pytest.raises(dpainf.InputError) as raised:
        dpainf.Rules.read(tmp_path / "r.ltl")
    assert raised.value.line == 3


def test_formulas_and_automata_for_other_tools():
    formula = dpainf.Formula.from_lbt("& G F p0 G ! p1")
    assert formula.to_syntax("spin") == "[]!p1 && []<>p0" and formula.to_rules() == "G!p1\nGF p0\n"
    trimmed = formula.to_automaton(timeout=60).trimmed()
    on_states = trimmed.state_based().completed()
    assert (trimmed.states, on_states.states, on_states.is_state_based) == (1, 3, True)
    assert pickle.loads(pickle.dumps(on_states)) == on_states


def test_learned_rules_come_with_their_evidence():
    sample = dpainf.Formula("G(req -> F ack)").to_automaton().random_sample(300)
    text = dpainf.learn_formula(sample, effort=0.1).to_rules()
    assert text.startswith("# alone decides 150 words\n")
    assert dpainf.Rules(text).check(sample).is_consistent


def test_a_list_of_lists_is_a_log_of_whole_runs():
    log = [["open", "read", "close"], ["open", "close"], ["open", "read", "read", "close"]] * 100
    learned = dpainf.learn_formula(log, mine=True)
    assert learned.formula.is_ltlf and all(part.runs and part.description for part in learned.parts)
    formula = pickle.loads(pickle.dumps(learned.formula))
    assert formula == learned.formula and not formula.accepts("open; read; ...")
    (violation,) = dpainf.Rules("G(open -> F close)").check([["open", "read"]]).violations
    assert violation.step == 1
    sample = pickle.loads(pickle.dumps(dpainf.Sample.from_log(log, [["open"], ["close"]])))
    assert sample.has_whole_runs and len(sample) == 5
    assert len(dpainf.learn(sample, effort=0.05).automaton.misclassified(sample)) == 0
    automaton = dpainf.Formula("G a", ltlf=True).to_automaton()
    assert str(dpainf.explain(automaton, ltlf=True, effort=0.1).formula) == "G a"


def test_mining_tells_how_far_each_variable_is_explained():
    rows = [f"{step % 7},{int(step % 7 == 3)}" for step in range(300)]
    table = dpainf.Sample.parse(positive="\n".join(["phase,tick", *rows]))
    learned = dpainf.learn_formula(table, mine=True, inputs=["phase"], effort=0.05)
    assert learned.variables == (("tick", 1.0),) and learned.parts[0].variable == "tick"


def test_a_report_has_the_outcome_of_each_rule():
    rules = dpainf.Rules(["G(req -> F ack)", "G(err -> ack)", "G!err", "G req"])
    table = "time,req,ack,err\n2,1,0,0\n0,0,0,\n1,0,1,0\n"
    sample = dpainf.Sample.parse(positive=table, time="time", propositions=rules.propositions)
    report = rules.check(pickle.loads(pickle.dumps(sample)))
    assert [rule.outcome for rule in report.rules] == ["pending", "untested", "holds", "broken"]
    assert report.rules[0].pending_since == (2, "<positive>", 2)
    assert (report.rules[2].unknown, report.rules[3].broken) == (1, 2)
    waiting = dpainf.Rules("G(req -> F ack)").check(sample)
    assert waiting.passes() and not waiting.passes(strict=True)


def test_runs_that_are_one_word_keep_their_attributes():
    event = '<event><string key="concept:name" value="pay"/><int key="amount" value="{}"/></event>'
    traces = "\n".join(f"<trace>{event.format(amount)}</trace>" for amount in (5, 10**40, 7))
    log = dpainf.Sample.parse(f"<log>{traces}</log>")
    report = dpainf.Rules('G "amount < 100"').check(pickle.loads(pickle.dumps(log)))
    (violation,) = report.violations
    assert (report.rules[0].tested, report.rules[0].broken) == (3, 1)
    assert len(log) == 1 and (violation.line, violation.word) == (2, 0)
    with pytest.raises(dpainf.InvalidError, match="`pay` does"):
        dpainf.Rules("G!pays").check(log)
    assert dpainf.Rules("G!pays").check(log.with_absent("pays")).passes()


def test_a_monitor_checks_files_while_it_reads_them(tmp_path):
    log = tmp_path / "log.csv"
    log.write_text("req;grant;load\n1;0;3\n" + "0;1;4\n" * 99_999 + "0;0;11\n")
    rules = dpainf.Rules(["G(grant -> O[0:9000] req)", "G(load <= 2 * prev(load) + 1)"])
    report = rules.monitor(positive=log, case="none")
    assert [(found.step, found.count) for found in report.violations] == [
        (9001, 90_999),
        (100_000, 1),
    ]
    whole = rules.check(dpainf.Sample.read(positive=log))
    assert (str(report), report.rules) == (str(whole), whole.rules)
    assert [found.step for found in rules.monitor(positive=log, fail_fast=True).violations] == [
        9001
    ]
    with pytest.raises(dpainf.Error, match="forgotten"):
        rules.check(report.misclassified)


def test_a_stored_formula_keeps_a_proposition_that_is_called_last():
    stored = dpainf.Formula.__new__(dpainf.Formula)
    stored.__setstate__(("F last", (["alive", "last"], False), True))
    assert stored.accepts("last; !last; ...") and not stored.accepts("!last; ...")
    assert pickle.loads(pickle.dumps(stored)) == stored
    assert dpainf.Formula("F last", ltlf=True).accepts("!last; ...")

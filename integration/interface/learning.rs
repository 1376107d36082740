//! Learning and mining in the library, from samples and from oracles.

use std::time::Instant;

use dpainf::{
    Acceptance, Algorithm, Automaton, Error, Limits, MembershipOracle, Oracles, Role, Sample,
    Taught, Teacher, Word,
};

use super::{target, with_effort};
use crate::{SECOND, THIRD};

#[test]
fn each_algorithm_learns_each_kind_with_the_fewest_states() -> Result<(), Error> {
    let words = [(true, vec![], vec![vec![0]]), (false, vec![], vec![vec![]])];
    let sample = Sample::over_propositions(&["p"], words)?;
    for algorithm in [Algorithm::Auto, Algorithm::DpaInf, Algorithm::Sprout] {
        for kind in [Acceptance::Parity, Acceptance::Buchi, Acceptance::CoBuchi, Acceptance::Weak] {
            let mut options = with_effort(0.5);
            options.algorithm = algorithm;
            options.acceptance = kind;
            options.minimal = true;
            options.priorities = Some(3);
            let learned = dpainf::learn(&sample, &options)?;
            assert!(learned.automaton.is_consistent_with(&sample) && !learned.timed_out);
            assert_eq!(learned.lower_bound, Some(learned.automaton.states()));
            assert!(!learned.learner.is_empty() && learned.steps[0].states > 0);
        }
    }
    Ok(())
}

#[test]
fn a_kind_that_the_sample_rules_out_is_an_error_of_its_own() -> Result<(), Error> {
    let mut options = with_effort(1.0);
    options.priorities = Some(1);
    assert!(matches!(dpainf::learn(&"- (a)^w".parse()?, &options), Err(Error::RuledOut(_))));
    Ok(())
}

#[test]
fn rivals_and_questions_come_with_the_answer() -> Result<(), Error> {
    let sample = SECOND.stored("saved.txt").parse()?;
    for kind in [Acceptance::Safety, Acceptance::Guarantee, Acceptance::Parity] {
        let mut options = with_effort(0.01);
        options.acceptance = kind;
        options.noise = Some(0.0);
        options.top = 1;
        let learned = dpainf::learn(&sample, &options)?;
        let rival = &learned.rivals[0];
        assert!(rival.automaton.is_consistent_with(&sample) && rival.bits >= 0.0);
        assert!(learned.outliers.is_empty());
    }
    assert!(!dpainf::questions(&sample, &with_effort(0.01))?.is_empty());
    Ok(())
}

#[test]
fn formulas_are_learned() -> Result<(), Error> {
    let sample = THIRD.stored("words.txt").parse()?;
    let learned = dpainf::learn_formula(&sample, &with_effort(0.05))?;
    assert!(learned.formula.misclassified(&sample).is_empty());
    assert_eq!(learned.parts[0].role, Role::Guarantee);
    Ok(())
}

#[test]
fn properties_are_mined() -> Result<(), Error> {
    let step = |step: usize| Vec::from_iter((step * step % 7 % 2 == 1).then_some(0));
    let run = Word::finite(&["a", "b"], false, (0..200).map(step).collect())?;
    let mut options = with_effort(0.05);
    options.mine = true;
    let learned = dpainf::learn(&Sample::from_words([(true, run)])?, &options)?;
    let evidence = learned.parts[0].evidence.unwrap();
    assert!(evidence.tests > 0 && evidence.bits > 0.0);
    Ok(())
}

struct Known(Automaton);

impl MembershipOracle for Known {
    fn answer(
        &mut self,
        words: &[Word],
        _: Option<Instant>,
        answers: &mut Vec<Option<bool>>,
    ) -> Result<(), Error> {
        answers.extend(words.iter().map(|word| Some(self.0.accepts(word))));
        Ok(())
    }
}

impl Teacher for Known {
    fn counterexamples(&mut self, hypothesis: &Automaton) -> Result<Option<Sample>, Error> {
        let word = self.0.counterexample(hypothesis, &Limits::default())?;
        word.map(|word| Sample::from_words([(self.0.accepts(&word), word)])).transpose()
    }
}

#[test]
fn oracles_are_types_or_closures() -> Result<(), Error> {
    let mut member = Known(target());
    let mut teacher = Known(target());
    let mut recorded = 0;
    let mut recorder = |sample: &Sample| {
        recorded = sample.len();
        Ok(())
    };
    let start = "alphabet: a b".parse()?;
    let mut oracles = Oracles::default();
    oracles.member = Some(&mut member);
    oracles.teacher = Some(&mut teacher);
    oracles.max_queries = Some(9999);
    oracles.max_rounds = 99;
    oracles.recorder = Some(&mut recorder);
    let Taught { learned, sample, rounds, queries, .. } =
        dpainf::learn_from(&start, oracles, &with_effort(0.01))?;
    assert!(learned.automaton.is_equivalent(&target(), &Limits::default())?);
    assert!(sample.len() == recorded && rounds > 0 && queries > 0);

    let mut member = |_: &Word| Err(Error::Oracle("down".into()));
    let mut teacher = |_: &Automaton| Ok(None);
    let mut oracles = Oracles::default();
    oracles.member = Some(&mut member);
    oracles.teacher = Some(&mut teacher);
    assert_eq!(
        dpainf::learn_from(&start, oracles, &with_effort(0.01)).unwrap_err(),
        Error::Oracle("down".into())
    );
    Ok(())
}

//! The learner that guesses: the passive search fits the answers so far, and queries go where its guess is in doubt.
//!
//! A list of nine requirements may have 400 states, and the exact learner pays for each. As a formula it has a few
//! hundred bits, and a good query gives one bit. A turn goes like this:
//!
//! 1. The search goes on from the last `guess`, on all known words.
//! 2. If the guess fits them, it is tested by `questions`. If it passes, the teacher sees it as a `proposal`.
//! 3. Variants of a word that it gets wrong are asked, wherever that word came from.
//!
//! Without queries, `hints` take their place. The `record` of the guesses decides how many turns follow.

mod guess;
mod hints;
mod proposal;
mod questions;
mod record;
mod words;

use automata::search::{Attempt, Control, Stop, if_done, on_threads};
use automata::{Automaton, Result};

use self::guess::{Form, Guess};
use self::hints::Hints;
pub(super) use self::proposal::Proposal;
use self::questions::Questions;
use self::record::Record;
use self::words::Candidate;
use super::knowledge::Knowledge;
use super::tuning::TUNING;
use crate::auto::{Builder, Team};
use crate::members::formulas::RuleList;
use crate::pipeline::{Request, best_hypotheses};
use crate::task::{Bounds, Hypothesis, Options, Standing, Task, Wanted};

/// The nanoseconds that each known word costs a turn outside the search.
const WORD_WORK: f64 = 3000.0;

#[derive(Default)]
pub(super) struct Guesser {
    questions: Questions,
    hints: Hints,
    record: Record,
    /// Whether the answer is to be a formula. The bits of an automaton then count twice.
    prefers_formulas: bool,
    /// In nanoseconds.
    pub work: f64,
}

/// What has come of a guess.
enum Outcome {
    Accepted(Box<Proposal>),
    /// It gets these words wrong. There are none if the teacher could not be shown it.
    Wrong(Vec<Candidate>),
}

impl Guesser {
    pub fn new(wanted: Wanted) -> Self {
        Self { prefers_formulas: wanted == Wanted::Formula, ..Self::default() }
    }

    /// Returns its guess if the teacher accepts it. Gives up if the teacher's words contradict each other, which the
    /// passive learner explains.
    pub fn turn(
        &mut self,
        knowledge: &mut Knowledge,
        team: &mut Team,
        options: &Options,
    ) -> Attempt<Option<Proposal>> {
        if knowledge.names.is_empty() {
            return Ok(None);
        }
        let sample = knowledge.sample_with_instances(&self.hints.words())?;
        sample.check_signs().map_err(|_| Stop::GaveUp)?;
        let request = Request::new(&sample, options, Wanted::Automaton, knowledge.bounds.as_ref())?;
        let bounds = request.bounds.map(Bounds::formulas).unwrap_or_default();
        let task = &Task { is_provisional: true, is_guess: true, bounds, ..request.goal()?.task() };
        // The steps of hundreds of searches are not worth keeping.
        let control = &knowledge.control.for_share(1.0);
        let best = self.search(task, team, knowledge.can_ask()?, options, control)?;
        knowledge.control.poll()?;
        let builder = Builder::new(task, &sample.alphabet, options.effort, control);
        let accepted = match Guess::new(&best, task, &builder, control)? {
            Some(guess) => self.follow(&guess, &builder, knowledge)?,
            None => None,
        };
        self.work += builder.work() + WORD_WORK * task.examples.len() as f64;
        Ok(accepted)
    }

    /// The price of its turns against those of the other learners.
    pub fn price(&self, knowledge: &Knowledge) -> Result<f64> {
        Ok(match knowledge.can_ask()? {
            true => self.record.price(knowledge.names.len(), self.work / 1e9),
            false => TUNING.teacher_price,
        })
    }

    /// The teacher has brought in new names, so the letters have other numbers.
    pub fn forget_words(&mut self) {
        self.hints = Hints::default();
    }

    fn search(
        &mut self,
        task: &Task,
        team: &mut Team,
        can_ask: bool,
        options: &Options,
        control: &Control,
    ) -> Result<Hypothesis> {
        let effort = options.effort * self.record.effort_share(can_ask);
        let (Standing { best, consistent, finalists, .. }, work) =
            on_threads(options.threads, || best_hypotheses(task, team, effort, control))?;
        self.work += work;
        let error_bits = self.record.error_bits(can_ask);
        // The exact learner finds a small automaton soon enough, so over many names a formula has more to gain.
        let surcharge = TUNING.automaton_surcharge * task.propositions.saturating_sub(4) as f32
            + f32::from(u8::from(self.prefers_formulas));
        let bits = |it: &Hypothesis| {
            let factor = if RuleList::of(it).is_some() { 1.0 } else { 1.0 + surcharge };
            factor * (it.bits + error_bits * it.errors as f32)
        };
        let all = best.iter().chain(&consistent).chain(&finalists);
        let chosen = all.min_by(|a, b| bits(a).total_cmp(&bits(b))).cloned();
        let chosen = chosen.unwrap_or_else(|| Hypothesis::constant(task));
        let close = finalists.iter().filter(|it| bits(it) < 1.3 * bits(&chosen) + 10.0);
        team.rest_losers(chosen.learner, &Vec::from_iter(close.map(|it| it.learner)));
        self.record.add(&chosen, task);
        Ok(chosen)
    }

    /// Finds a word that `guess` gets wrong, and asks about its variants.
    fn follow(
        &mut self,
        guess: &Guess,
        builder: &Builder,
        knowledge: &mut Knowledge,
    ) -> Attempt<Option<Proposal>> {
        let known_errors = guess.hypothesis.wrong_words(guess.task).into_iter();
        let mut wrong = Vec::from_iter(known_errors.map(|it| Candidate::of_task(it, guess.task)));
        if wrong.is_empty() && knowledge.can_ask()? {
            wrong = if_done(self.questions.failed_tests(guess, knowledge))?.unwrap_or_default();
        }
        if wrong.is_empty() {
            match self.show(guess, builder, knowledge)? {
                Outcome::Accepted(proposal) => return Ok(Some(*proposal)),
                Outcome::Wrong(words) => wrong = words,
            }
        }
        if !wrong.is_empty() && knowledge.can_ask()? {
            wrong.sort_by_key(|word| word.steps.len());
            // If the variants of the shortest word have not helped, those of another may.
            let word = wrong
                .swap_remove(self.record.wrong_in_a_row.saturating_sub(1) as usize % wrong.len());
            if_done(self.questions.explore(guess, word, knowledge))?;
        }
        Ok(None)
    }

    fn show(
        &mut self,
        guess: &Guess,
        builder: &Builder,
        knowledge: &mut Knowledge,
    ) -> Result<Outcome> {
        let Guess { hypothesis, task, form } = guess;
        let automaton = match form {
            Form::Automaton(automaton) => Some(Automaton::clone(automaton)),
            Form::Rules(_) => {
                builder.automaton_of(hypothesis, &knowledge.control.for_share(1.0))?
            }
        };
        let Some(automaton) = automaton else { return Ok(Outcome::Wrong(Vec::new())) };
        let proposal =
            Proposal { automaton, formula: hypothesis.formula(), learner: hypothesis.learner };
        let Some(proposal) = if_done(proposal.completed(&task.restriction, knowledge))?.flatten()
        else {
            return Ok(Outcome::Wrong(Vec::new()));
        };
        let Some(refutation) = knowledge.refutation(&proposal.automaton)? else {
            return Ok(Outcome::Accepted(Box::new(proposal)));
        };
        if refutation.is_from_teacher
            && !knowledge.can_ask()?
            && let Some(shortest) = refutation.words.iter().min_by_key(|word| word.letters().len())
        {
            self.hints.add(shortest, &proposal.automaton, knowledge);
        }
        let words = refutation.words.iter().map(|word| Candidate::of_known(word, knowledge));
        Ok(Outcome::Wrong(words.collect()))
    }
}

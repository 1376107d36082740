//! The best answers so far, by the bits of their description and of the words that they get wrong.

use std::sync::OnceLock;
use std::time::Instant;

use rayon::prelude::*;

use super::description::Describer;
use super::stuttering;
use super::working_set::WorkingSet;
use crate::automata::Dpa;
use crate::error::Result;
use crate::learn::guards::{self, Features, Machine, Word};
use crate::learn::problem::candidate::Candidate;
use crate::learn::problem::labels::with_unused_transitions_filled;
use crate::learn::problem::task::Task;
use crate::limits::Limits;
use crate::search::Control;
use crate::search::bits::subset_bits;
use crate::words::Example;

/// Up to this many classes of valuations, a table describes an answer better than rules do. Half or
/// twice finds as many in suite `small`.
const FEW_LETTERS: usize = 8;
/// This many words tell roughly how many of a large sample an answer gets wrong. Half or twice
/// finds as many in suite `large`.
const POLL: usize = 256;
/// For saying that some signs are wrong, and how many. Half or twice of this or the next two prices
/// finds 27 or 28 of 42 in suite `noisy`, against 27.
const NOISE_BITS: f32 = 6.0;
/// For each of them, since most signs are right. Without it, a rare sign is just taken for noise.
const ERROR_BITS: f32 = 2.0;
/// For each error beyond half the words of the rarer sign. Wrong signs fall on words of both, so an answer
/// with so many errors has more likely given up on that sign.
const RARE_SIGN_BITS: f32 = 4.0;
/// An answer this much longer than the best is no rival. Half, this and twice find 34, 31 and 32 of
/// 42 in suite `member`.
const RIVAL_BITS: f32 = 30.0;
/// Unless built otherwise, Spot refuses automata with more priorities.
const MAX_PRIORITIES: u32 = 32;
/// A smaller gain in bits is rounding.
const GAIN: f32 = 0.01;

/// About what it takes to describe one word. At 12, exceptions beat the true language on samples of
/// LTL formulas with a rare kind of word.
pub(super) const EXCEPTION_BITS: f32 = 30.0;
/// For an automaton that does not ignore stuttering. Of 243 samples of LTL patterns, 3 gave 156 exact
/// answers and 6 gave 163.
const STUTTER_BITS: f32 = 6.0;

/// An automaton as a search has it.
#[derive(Clone, PartialEq)]
pub(super) enum Form {
    /// Reduced.
    Table(Dpa),
    Rules(Machine),
}

#[derive(Clone)]
pub(super) struct Found {
    pub form: Form,
    pub bits: f32,
    /// The words of the whole sample that it gets wrong, once it is ranked.
    pub errors: usize,
    pub learner: &'static str,
}

impl Found {
    pub fn states(&self) -> usize {
        match &self.form {
            Form::Table(dpa) => dpa.states(),
            Form::Rules(machine) => machine.states(),
        }
    }
}

pub(super) struct Ranking<'a> {
    task: &'a Task,
    limits: Limits,
    /// The number of words with the rarer sign.
    rarer: usize,
    describer: Describer<'a>,
    features: OnceLock<Features>,
    /// The best answer, where each error has to be mended by an exception.
    pub best: Option<Found>,
    /// The simplest answer without errors.
    pub consistent: Option<Found>,
    /// The best answer if signs may be wrong.
    pub tolerant: Option<Found>,
    /// If rivals are wanted: the other answers that came close, in no order.
    pub others: Option<Vec<Found>>,
    pub max_states: usize,
    /// The language, if the sample has settled it.
    language: Option<Dpa>,
}

/// What became of an answer.
pub(super) enum Verdict {
    /// It is no better than those before it.
    Beaten,
    /// It gets these words wrong, among others, and may or may not rank.
    Wrong(Vec<usize>),
    /// It fits the sample, but is not for the settled language, as this word shows.
    Refuted(Example),
    Right,
}

fn stutter_bits(dpa: &Dpa) -> f32 {
    if stuttering::is_ignored_by(dpa) { 0.0 } else { STUTTER_BITS }
}

impl<'a> Ranking<'a> {
    pub fn new(task: &'a Task, limits: Limits) -> Self {
        let positive = task.examples.iter().filter(|example| example.positive).count();
        Self {
            task,
            limits,
            rarer: positive.min(task.examples.len() - positive),
            describer: Describer::new(task),
            features: OnceLock::new(),
            best: None,
            consistent: None,
            tolerant: None,
            others: None,
            max_states: usize::MAX,
            language: None,
        }
    }

    pub fn features(&self) -> &Features {
        let some_words = || WorkingSet::new(&self.task.examples, 2000, 20);
        self.features.get_or_init(|| Features::new(self.task, some_words().examples()))
    }

    /// Makes the features the propositions, so that they mean the same in another task. False if
    /// letters are plain or there are too many.
    pub fn fix_features(&mut self) -> bool {
        Features::of_propositions(self.task)
            .is_some_and(|features| self.features.set(features).is_ok())
    }

    /// The states of the simplest consistent answer, or `usize::MAX`.
    pub fn consistent_states(&self) -> usize {
        self.consistent.as_ref().map_or(usize::MAX, Found::states)
    }

    /// Records the step `name`, which has taken `rounds` rounds so far.
    pub fn report(&self, name: &'static str, began: Instant, rounds: u64, control: &Control) {
        if let Some(best @ Found { bits, errors, learner, .. }) = &self.best {
            let remark =
                format!("{bits:.0} bits and {errors} errors by {learner} after {rounds} rounds");
            control.record(name, began, best.states(), &remark);
        }
    }

    /// Whether answers are described by their rules rather than by their tables.
    pub fn prefers_rules(&self) -> bool {
        self.task.valuations.is_some()
            && self.task.letters.len() > FEW_LETTERS
            && self.language.is_none()
    }

    /// The bits of `found` and of a list of its errors.
    pub fn with_errors_listed(&self, found: &Found) -> f32 {
        let words = self.task.examples.len();
        let errors = found.errors.min(words / 2);
        found.bits
            + subset_bits(errors as u32, (words - errors) as u32)
            + (found.errors - errors) as f32
            + RARE_SIGN_BITS * errors.saturating_sub((self.rarer / 2).max(1)) as f32
            + if errors > 0 { NOISE_BITS + ERROR_BITS * errors as f32 } else { 0.0 }
    }

    /// What answers are ranked by. Each error beyond those tolerated takes an exception.
    pub fn score(&self, found: &Found) -> f32 {
        let exceptions = found.errors.saturating_sub(self.task.tolerance.unwrap_or(0));
        self.with_errors_listed(found) + EXCEPTION_BITS * exceptions as f32
    }

    /// Whether `found` is hardly shorter than a list of the signs, or needs very many exceptions. A
    /// few bits can be chance either way, and a settled language is known to be right.
    pub fn memorizes(&self, found: &Found) -> bool {
        const FEW_BITS: f32 = 64.0;
        let words = self.task.examples.len();
        let signs = subset_bits(self.rarer as u32, (words - self.rarer) as u32);
        let is_long = self.with_errors_listed(found) > (0.75 * signs).max(FEW_BITS);
        let exceptions = found.errors.saturating_sub(self.task.tolerance.unwrap_or(0));
        let is_noisy = self.task.tolerance.is_some() && found.errors > 0;
        let is_long = if is_noisy {
            found.bits > (0.3 * signs).max(FEW_BITS) || 3 * found.errors > words
        } else {
            is_long
        };
        self.language.is_none() && (is_long || (exceptions > 8 && 10 * exceptions > words))
    }

    /// An answer that gets a few words wrong, if it is much simpler than the best, or is the best.
    pub fn simpler(&self) -> Option<&Found> {
        let (best, tolerant) = (self.best.as_ref()?, self.tolerant.as_ref()?);
        let is_few = (1..=(self.task.examples.len() / 10).max(1)).contains(&tolerant.errors);
        let is_simpler = tolerant.states() < best.states() || 3.0 * tolerant.bits < 2.0 * best.bits;
        (self.task.tolerance.is_none() && is_few && (best.errors > 0 || is_simpler))
            .then_some(tolerant)
    }

    /// How many times the bits that list an error it costs in [`Self::score`], roughly.
    pub fn error_weight(&self) -> f32 {
        match self.task.tolerance {
            None => 4.0,
            Some(_) if 8 * self.rarer < self.task.examples.len() => 2.5,
            Some(_) => 1.3,
        }
    }

    /// Transitions that none of the `words` takes are filled in as simply as can be.
    pub fn table(&mut self, dpa: Dpa, words: &[Example], learner: &'static str) -> Found {
        let dpa = with_unused_transitions_filled(dpa, self.task, words).reduced_further();
        let bits = self.describer.bits_of(&dpa) + stutter_bits(&dpa);
        Found { bits, form: Form::Table(dpa), errors: 0, learner }
    }

    pub fn machine(&mut self, machine: &Machine, learner: &'static str) -> Found {
        if self.prefers_rules() {
            let table = stuttering::letters_of(machine).map(|letters| machine.table(&letters, 0));
            let bits = guards::bits_of(machine, self.features().len())
                + table.as_ref().map_or(STUTTER_BITS, stutter_bits);
            return Found { bits, form: Form::Rules(machine.clone()), errors: 0, learner };
        }
        let least = self.task.restriction.priorities.start;
        self.table(machine.table(&self.features().of_letter, least), &[], learner)
    }

    /// Takes a consistent answer of another learner as a rival.
    pub fn offer(&mut self, candidate: Candidate) -> Result<()> {
        let found = self.table(candidate.dpa, &[], candidate.learner);
        self.consider(found).map(drop)
    }

    /// From now on, only answers with the language of `settled` count.
    pub fn settle(&mut self, Candidate { dpa, learner }: Candidate) -> Result<()> {
        (self.language, self.max_states) = (Some(dpa.clone()), dpa.states());
        let earlier = self.consistent.take();
        let found = self.table(dpa, &[], learner);
        (self.best, self.consistent) = (Some(found.clone()), Some(found));
        self.tolerant = None;
        let earlier = earlier.map(|found| match &found.form {
            Form::Rules(machine) => self.machine(machine, found.learner),
            Form::Table(_) => found,
        });
        earlier.map_or(Ok(()), |earlier| self.consider(earlier).map(drop))
    }

    fn is_wrong(&self, form: &Form, word: usize) -> bool {
        let example = self.task.examples.get(word);
        match form {
            Form::Table(dpa) => dpa.misclassifies(&example),
            Form::Rules(machine) => {
                let word = Word::new(&example, self.features());
                machine.run(word.spoke(), word.cycle(), drop) != word.positive
            }
        }
    }

    /// The first words that `answer` gets wrong, if a poll of a large sample shows that it cannot rank.
    fn errors_by_poll(&self, found: &Found) -> Option<Vec<usize>> {
        let words = self.task.examples.len();
        let spacing = Some(words / POLL).filter(|&spacing| spacing > 1)?;
        let is_wrong = |&word: &usize| self.is_wrong(&found.form, word);
        let polled = (0..words).step_by(spacing).filter(is_wrong).count();
        let at_least = polled.saturating_sub(2 * polled.isqrt() + 1) * spacing + polled.min(1);
        let could_rank = self.could_rank(&Found { errors: at_least, ..found.clone() });
        (!could_rank.contains(&true)).then(|| (0..words).filter(is_wrong).take(POLL / 4).collect())
    }

    /// Whether `found` would rank with the errors that it has so far.
    fn could_rank(&self, found: &Found) -> [bool; 3] {
        let beats = |rival: &Option<Found>, bits: &dyn Fn(&Found) -> f32| {
            rival.as_ref().is_none_or(|rival| bits(found) < bits(rival) - GAIN)
        };
        let may_err = self.language.is_none() && self.max_states == usize::MAX;
        let is_readable =
            !matches!(&found.form, Form::Table(dpa) if dpa.max_priority() >= MAX_PRIORITIES);
        let admitted = (is_readable || self.max_states < usize::MAX)
            && found.states() <= self.max_states
            && (found.errors == 0 || may_err);
        [
            beats(&self.best, &|found| self.score(found)),
            found.errors == 0 && beats(&self.consistent, &|found| found.bits),
            beats(&self.tolerant, &|found| self.with_errors_listed(found)),
        ]
        .map(|is_better| is_better && admitted)
    }

    /// `found` in the form that ignores stuttering, if it has another.
    fn hastened(&mut self, found: &Found) -> Option<Found> {
        let machine = match &found.form {
            Form::Table(dpa) => {
                return Some(self.table(stuttering::hastened(dpa)?, &[], found.learner));
            }
            Form::Rules(machine) => machine,
        };
        let letters = stuttering::letters_of(machine)?;
        let dpa =
            stuttering::hastened(&machine.table(&letters, self.task.restriction.priorities.start))?;
        let letters: Vec<_> = letters.into_iter().map(|letter| machine.extended(letter)).collect();
        let fitted = Machine::fitted(&dpa, &letters, machine.atoms(), machine.terms)?;
        Some(self.machine(&fitted, found.learner))
    }

    /// Ranks `found`, and its form that ignores stuttering.
    pub fn consider(&mut self, found: Found) -> Result<Verdict> {
        let is_close = self
            .best
            .as_ref()
            .is_none_or(|best| self.score(&found) < self.score(best) + 2.0 * STUTTER_BITS);
        let other = is_close.then(|| self.hastened(&found)).flatten();
        let verdict = self.check(found)?;
        let is_admitted = |other: &Found| match &other.form {
            Form::Table(dpa) => self.task.restriction.admits(dpa),
            Form::Rules(_) => !self.task.restriction.weak,
        };
        other.filter(is_admitted).map(|other| self.check(other)).transpose()?;
        Ok(verdict)
    }

    /// Checks `found` on the whole sample, unless the errors that it is known to have rule it out.
    fn check(&mut self, mut found: Found) -> Result<Verdict> {
        let margin = self.best.as_ref().map_or(0.0, |best| self.score(&found) - self.score(best));
        if let Some(others) = self
            .others
            .as_mut()
            .filter(|others| margin < RIVAL_BITS && !others.iter().any(|o| o.form == found.form))
        {
            others.push(found.clone());
        }
        if !self.could_rank(&found).contains(&true) {
            return Ok(Verdict::Beaten);
        }
        if let Some(wrong) = self.errors_by_poll(&found) {
            return Ok(Verdict::Wrong(wrong));
        }
        let words = (0..self.task.examples.len()).into_par_iter().with_min_len(1024);
        let wrong: Vec<usize> = words.filter(|&word| self.is_wrong(&found.form, word)).collect();
        found.errors = wrong.len();
        if let (Some(language), Form::Table(dpa), 0) = (&self.language, &found.form, found.errors)
            && let Some(word) = language.difference(dpa, &self.limits)?
        {
            return Ok(Verdict::Refuted(Example { positive: language.accepts(&word), word }));
        }
        let ranks = self.could_rank(&found);
        for (place, ranks) in
            [&mut self.best, &mut self.consistent, &mut self.tolerant].into_iter().zip(ranks)
        {
            if ranks {
                *place = Some(found.clone());
            }
        }
        Ok(if wrong.is_empty() { Verdict::Right } else { Verdict::Wrong(wrong) })
    }
}

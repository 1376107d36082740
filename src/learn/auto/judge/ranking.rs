//! The best hypotheses so far, by their description length.
//!
//! Four hypotheses are kept: the best of all, the best without errors, the best if errors were tolerated, and the best
//! of each member. Checking a hypothesis on a large sample is costly, so errors are counted in steps: first the errors
//! that its member knows, then those in an evenly spaced subset, then all. The check ends as soon as the hypothesis has
//! too many errors to replace any of the four.

use super::building::TRANSLATION_UNIT;
use crate::task::{
    Form, Hypothesis, Judge, STUTTER_BITS, Standing, TableCode, Task, Verdict, stuttering,
    with_unused_transitions_filled,
};
use automata::search::Control;
use automata::words::Example;
use automata::{Dpa, Residuals, Result};
use rustc_hash::FxHashSet;

/// This many words tell roughly how many of a large sample a hypothesis gets wrong.
const POLL: usize = 256;
/// In a large sample, this many words are looked at first. If they show the next number of errors
/// or more, the errors are estimated instead of counted.
const ESTIMATE_WORDS: usize = 2048;
const ESTIMATE_ERRORS: usize = 8;
/// A hypothesis this much longer than the best is no rival.
const RIVAL_BITS: f32 = 30.0;
/// Unless built otherwise, Spot refuses automata with more priorities.
const MAX_PRIORITIES: usize = 32;
/// A smaller gain in bits is rounding.
const GAIN: f32 = 0.01;
/// A hypothesis with errors has found a pattern if it takes at most this share of the bits that list the signs.
const PATTERN_SHARE: f32 = 0.3;
/// The work on a formula's automaton, if only that can show its kind.
const KIND_WORK: u64 = 20_000_000;

pub(crate) struct Ranking<'a> {
    pub task: &'a Task,
    control: &'a Control,
    code: TableCode<'a>,
    pub standing: Standing,
    /// The name of the member whose turn it is.
    pub learner: &'static str,
    /// The [precedence](Hypothesis::precedence) of that member's hypotheses.
    pub precedence: usize,
    /// The fingerprints of the formulas that are not of the kind asked for. Members offer them again and again.
    refused: FxHashSet<u64>,
    /// The best if errors need no repairer.
    tolerant: Option<Hypothesis>,
    /// If rivals are wanted, this has the other hypotheses that came close to the best, in no
    /// order.
    pub others: Option<Vec<Hypothesis>>,
    /// Whether the best has the settled language and the fewest states.
    pub is_final: bool,
    /// Estimated nanoseconds spent on checking hypotheses. The scheduler charges them to the current member,
    /// and resets this.
    pub work: u64,
}

impl Judge for Ranking<'_> {
    fn standing(&self) -> &Standing {
        &self.standing
    }

    fn describe(&mut self, dpa: Dpa, words: &[Example]) -> Hypothesis {
        let dpa = with_unused_transitions_filled(dpa, self.task, words).reduced_further();
        let bits = self.code.bits_of(&dpa);
        Hypothesis::new(Form::Table(dpa), bits)
    }

    /// A table is also tried in the form that ignores stuttering.
    fn consider(&mut self, hypothesis: Hypothesis) -> Result<Verdict> {
        let is_close =
            self.task.score(&hypothesis) < self.standing.score(self.task) + 2.0 * STUTTER_BITS;
        let destuttered = hypothesis.table().filter(|_| is_close).and_then(stuttering::destuttered);
        let verdict = self.check(self.attributed(hypothesis))?;
        if let Some(dpa) = destuttered {
            let other = self.describe(dpa, &[]);
            self.check(self.attributed(other))?;
        }
        Ok(verdict)
    }

    fn settle(&mut self, dpa: Dpa) -> Result<()> {
        if !self.task.restriction.admits(&dpa) {
            return Ok(());
        }
        // Blocks are numbered without gaps, so this says that each state has a language of its own.
        self.is_final =
            Residuals::of(&dpa, &self.control.limits)?.block_of.contains(&(dpa.states() - 1));
        let described = self.describe(dpa.clone(), &[]);
        let hypothesis = self.attributed(described);
        let earlier = self.standing.consistent.take().filter(|earlier| earlier.table().is_some());
        self.tolerant = None;
        self.standing = Standing {
            best: Some(hypothesis.clone()),
            finalists: vec![hypothesis.clone()],
            consistent: Some(hypothesis),
            max_states: dpa.states(),
            settled: Some(dpa),
        };
        earlier.map_or(Ok(()), |earlier| self.check(earlier).map(drop))
    }
}

impl<'a> Ranking<'a> {
    pub fn new(task: &'a Task, control: &'a Control) -> Self {
        Self {
            task,
            control,
            code: TableCode::new(task),
            standing: Standing {
                best: None,
                consistent: None,
                finalists: Vec::new(),
                max_states: usize::MAX,
                settled: None,
            },
            learner: "",
            precedence: 0,
            refused: FxHashSet::default(),
            tolerant: None,
            others: None,
            is_final: false,
            work: 0,
        }
    }

    /// `hypothesis` as an offer of the member whose turn it is.
    fn attributed(&self, hypothesis: Hypothesis) -> Hypothesis {
        Hypothesis { learner: self.learner, precedence: self.precedence, ..hypothesis }
    }

    /// Whether the language of `hypothesis` is of the kind asked for. Where neither a table nor a formula shows
    /// that, its automaton is checked when it is built.
    fn is_of_kind(&mut self, hypothesis: &Hypothesis) -> Result<bool> {
        let symbolic = match &hypothesis.form {
            Form::Table(dpa) => return Ok(self.task.restriction.admits(dpa)),
            Form::Symbolic(symbolic) => symbolic,
        };
        if self.refused.contains(&symbolic.fingerprint()) {
            return Ok(false);
        }
        let Some(formula) = symbolic.formula() else { return Ok(true) };
        let budget = &mut self.control.budget(KIND_WORK);
        let is_admitted = self.task.admits_formula_within(&formula, budget)?;
        self.work += TRANSLATION_UNIT * (KIND_WORK - budget.left());
        if !is_admitted {
            self.refused.insert(symbolic.fingerprint());
        }
        Ok(is_admitted)
    }

    pub fn finalist_of(&self, learner: &str) -> Option<&Hypothesis> {
        self.standing.finalists.iter().find(|finalist| finalist.learner == learner)
    }

    /// Whether `hypothesis` is longer than a list of the signs, or needs very many exceptions. A
    /// few bits can be chance either way, and a settled language is known to be right.
    pub fn memorizes(&self, hypothesis: &Hypothesis) -> bool {
        const FEW_BITS: f32 = 64.0;
        /// Even the right answer for a small sample is often longer than a list of its signs.
        const HEAD_START: f32 = 24.0;
        let task = self.task;
        let words = self.task.examples.len();
        let signs = task.bits_of_signs();
        let exceptions = task.exceptions(hypothesis.errors);
        let is_long = match task.tolerance.is_some() && hypothesis.errors > 0 {
            true => {
                hypothesis.bits > (PATTERN_SHARE * signs).max(FEW_BITS)
                    || 3 * hypothesis.errors > words
            }
            false => task.with_errors_listed(hypothesis) > (signs + HEAD_START).max(FEW_BITS),
        };
        self.standing.settled.is_none() && (is_long || (exceptions > 8 && 10 * exceptions > words))
    }

    /// A hypothesis that gets a few words wrong, if the signs of those words are likely to be wrong. It is either much
    /// simpler than `best`, or `best` itself.
    pub fn simpler_than(&self, best: &Hypothesis) -> Option<&Hypothesis> {
        /// A rare case of the true language saves fewer bits than this, for each word that shows it.
        const BITS_PER_WORD: f32 = 8.0;
        /// With more errors, the hypothesis must also be short. It may else just approximate a large automaton.
        const STRAY_ERRORS: usize = 3;
        let task = self.task;
        let tolerant = self.tolerant.as_ref().filter(|_| task.tolerance.is_none())?;
        let bits = task.with_errors_listed(tolerant);
        let is_few = (1..=(task.examples.len() / 10).max(1)).contains(&tolerant.errors);
        let saves_much = task.score(best) - bits >= BITS_PER_WORD * tolerant.errors as f32;
        let explains = tolerant.errors <= STRAY_ERRORS
            || tolerant.bits <= PATTERN_SHARE * task.bits_of_signs();
        (is_few && saves_much && explains).then_some(tolerant)
    }

    /// Whether `hypothesis`, with the errors known so far, would become each of these: the best,
    /// the best without errors, the best if errors were tolerated, and the best of its member.
    fn would_rank(&self, hypothesis: &Hypothesis) -> [bool; 4] {
        let task = self.task;
        let Standing { best, consistent, max_states, .. } = &self.standing;
        let beats = |rival: Option<&Hypothesis>, bits: &dyn Fn(&Hypothesis) -> f32| {
            rival.is_none_or(|rival| {
                let wins_ties = hypothesis.precedence < rival.precedence;
                bits(hypothesis) < bits(rival) + if wins_ties { GAIN } else { -GAIN }
            })
        };
        let is_admitted = match (*max_states, hypothesis.table()) {
            (usize::MAX, table) => {
                table.is_none_or(|dpa| (dpa.max_priority().value() as usize) < MAX_PRIORITIES)
            }
            (most, table) => {
                hypothesis.errors == 0 && table.is_some_and(|dpa| dpa.states() <= most)
            }
        };
        [
            beats(best.as_ref(), &|rival| task.score(rival)),
            hypothesis.errors == 0 && beats(consistent.as_ref(), &|rival| rival.bits),
            beats(self.tolerant.as_ref(), &|rival| task.with_errors_listed(rival)),
            beats(self.finalist_of(hypothesis.learner), &|rival| task.score(rival)),
        ]
        .map(|is_better| is_better && is_admitted)
    }

    /// The first words that `hypothesis` gets wrong, if a poll of a large sample shows that it cannot rank.
    fn errors_by_poll(&self, hypothesis: &Hypothesis) -> Option<Vec<usize>> {
        let words = self.task.examples.len();
        let spacing = Some(words / POLL).filter(|&spacing| spacing > 1)?;
        let polled = hypothesis.wrong_among((0..words).step_by(spacing), self.task).len();
        let errors = polled.saturating_sub(2 * polled.isqrt() + 1) * spacing + polled.min(1);
        let could_rank =
            self.would_rank(&Hypothesis { errors, ..hypothesis.clone() }).contains(&true);
        let wrong = self
            .task
            .batches(POLL)
            .into_iter()
            .flat_map(|batch| hypothesis.wrong_among(batch, self.task));
        (!could_rank).then(|| wrong.take(POLL / 4).collect())
    }

    /// Words that `hypothesis` gets wrong, and their number in the whole sample. Many errors in a large
    /// sample are estimated, unless they are tolerated and so may decide between close hypotheses.
    fn errors_of(&mut self, hypothesis: &Hypothesis) -> (Vec<usize>, usize) {
        let task = self.task;
        let words = self.task.examples.len();
        let per_letter = if hypothesis.table().is_some() { 8 } else { 30 };
        let spacing = words / ESTIMATE_WORDS;
        let work = (per_letter * task.examples.bytes()) as u64;
        if spacing >= 4 && task.tolerance.is_none() {
            let wrong = hypothesis.wrong_among((0..words).step_by(spacing), task);
            self.work += work / spacing as u64;
            if wrong.len() >= ESTIMATE_ERRORS {
                let errors = (wrong.len() * spacing).min(words);
                return (wrong, errors);
            }
        }
        let wrong = hypothesis.wrong_words(task);
        let errors = wrong.len();
        self.work += work;
        (wrong, errors)
    }

    /// Checks `hypothesis` on the whole sample, unless the errors that it is known to have rule it out.
    fn check(&mut self, mut hypothesis: Hypothesis) -> Result<Verdict> {
        let is_close = self.task.score(&hypothesis) < self.standing.score(self.task) + RIVAL_BITS;
        if let Some(others) = &mut self.others
            && is_close
            && !others.iter().any(|other| other.has_form_of(&hypothesis))
        {
            others.push(hypothesis.clone());
        }
        if !self.would_rank(&hypothesis).contains(&true) {
            return Ok(Verdict::Beaten);
        }
        if let Some(wrong) = self.errors_by_poll(&hypothesis) {
            return Ok(Verdict::Wrong(wrong));
        }
        let wrong;
        (wrong, hypothesis.errors) = self.errors_of(&hypothesis);
        if let (Some(language), Some(dpa), 0) =
            (&self.standing.settled, hypothesis.table(), wrong.len())
            && let Some(word) = language.difference(dpa, &self.control.limits)?
        {
            return Ok(Verdict::Refuted(Example { positive: language.accepts(&word), word }));
        }
        let mut ranks = self.would_rank(&hypothesis);
        if ranks.contains(&true) && !self.is_of_kind(&hypothesis)? {
            ranks.fill(false);
        }
        let places = [&mut self.standing.best, &mut self.standing.consistent, &mut self.tolerant];
        places
            .into_iter()
            .zip(ranks)
            .filter(|pair| pair.1)
            .for_each(|pair| *pair.0 = Some(hypothesis.clone()));
        if ranks[3] {
            self.standing.finalists.retain(|finalist| finalist.learner != hypothesis.learner);
            self.standing.finalists.push(hypothesis);
        }
        Ok(if wrong.is_empty() { Verdict::Right } else { Verdict::Wrong(wrong) })
    }
}

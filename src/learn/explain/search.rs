//! The search for formulas, with the automaton as its teacher.
//!
//! Each round goes on from the rules of the last. Its formula is first tried on random words, which is
//! cheap, and if it passes, is translated and compared. What refutes it joins the words.

use std::time::Instant;

use automata::search::{Attempt, Budget, Control, optional};
use automata::words::Word;
use ltl::{Ltl, Written};
use samples::Sample;

use super::probes::Probes;
use super::question::Question;
use crate::auto::Team;
use crate::members::formulas::{Scorer, pruned, with_exceptions};
use crate::pipeline::{best_hypotheses, shortened};
use crate::task::{Hypothesis, Task, Wanted};

/// The effort of a round's search. It doubles while the words are not fitted, up to the most.
const LEAST_EFFORT: f64 = 0.02;
const MOST_EFFORT: f64 = 0.3;
/// The budget of one translation, and the nanoseconds that a unit of it counts for.
pub(super) const TRANSLATING: u64 = 400_000_000;
const UNIT: f64 = 12.0;
/// A sign with fewer words cannot pay for rules, so the search would take them all for exceptions.
const FEW_WORDS: usize = 12;

pub(super) struct Search<'a> {
    question: &'a Question,
    probes: Probes<'a>,
    team: Team,
    /// A factor on the effort of each round.
    effort: f64,
    share: f64,
    /// The shortest formula that has been proved right.
    pub best: Option<Ltl>,
    /// The work so far, in nanoseconds of one core. Work that cannot run in parallel counts twice.
    pub work: f64,
}

/// How a round has ended.
#[derive(Clone, Copy, PartialEq)]
enum Verdict {
    MissesWords,
    NoShorter,
    FailsOnRandomWords,
    Differs,
    TooLarge,
    Equivalent,
    /// It is equivalent, and no formula with fewer nodes is.
    Shortest,
}

pub(super) fn nodes(formula: &Ltl) -> usize {
    Written::shortest(formula).nodes()
}

impl<'a> Search<'a> {
    pub fn new(question: &'a Question, effort: f64, control: &Control) -> Attempt<Self> {
        Ok(Self {
            question,
            probes: Probes::new(question, control)?,
            team: Team::default(),
            effort: effort.min(1.0),
            share: LEAST_EFFORT,
            best: question.constant().map(Ltl::Constant),
            work: 0.0,
        })
    }

    /// Goes on until it has a formula, or has done so much more `work`.
    pub fn find(&mut self, work: f64, control: &Control) -> Attempt<()> {
        let end = self.work + work;
        while self.best.is_none() && self.work < end {
            if self.round(control)? == Verdict::Shortest {
                self.share = 0.0;
            }
        }
        Ok(())
    }

    /// Looks for a shorter formula than the best, by a longer search of up to so much `work`.
    pub fn shorten(&mut self, work: f64, control: &Control) -> Attempt<()> {
        if self.share == 0.0 || self.best.as_ref().is_none_or(|best| nodes(best) == 1) {
            return Ok(());
        }
        let end = self.work + work;
        self.share = MOST_EFFORT;
        while self.work < end {
            if let Verdict::NoShorter | Verdict::Equivalent | Verdict::Shortest =
                self.round(control)?
            {
                break;
            }
        }
        Ok(())
    }

    /// Whether `formula` is right on all words so far.
    pub fn fits(&self, formula: &Ltl) -> bool {
        Scorer::new(&task_for(&self.probes.sample())).mistakes(formula).count() == 0
    }

    /// Drops parts of the `right` formula that the words do not need, until the rest is proved right as well, or
    /// so much more `work` is done. Each failure adds words, so the next try keeps more.
    pub fn pruned(&mut self, right: &Ltl, work: f64, control: &Control) -> Attempt<Option<Ltl>> {
        let end = self.work + work;
        while self.best.is_none() && self.work < end {
            let began = Instant::now();
            let sample = self.probes.sample();
            let scorer = &mut Scorer::new(&task_for(&sample));
            let shorter = pruned(right.clone(), scorer, (end - self.work) as u64, control)?;
            if self.judged(&shorter.polished(), &[], scorer, began, control)? == Verdict::TooLarge {
                break;
            }
        }
        Ok(self.best.take())
    }

    fn round(&mut self, control: &Control) -> Attempt<Verdict> {
        let began = Instant::now();
        let sample = self.probes.sample();
        let task = task_for(&sample);
        let (standing, work) =
            best_hypotheses(&task, &mut self.team, self.share * self.effort, control)?;
        control.poll()?;
        let scorer = &mut Scorer::new(&task);
        let mut found =
            standing.best.as_ref().and_then(Hypothesis::formula).unwrap_or(Ltl::Constant(false));
        if task.rarer < FEW_WORDS && scorer.mistakes(&found).count() > 0 {
            found = by_exceptions(&task, scorer, control)?;
        }
        let fits = scorer.mistakes(&found).count() == 0;
        let (formula, is_shortest) =
            shortened(found, &task, scorer, if fits { 2.0 * self.share } else { 0.0 }, control)?;
        let formula = formula.polished();
        let mistakes = scorer.mistakes(&formula);
        let as_word = |word: usize| Word::over(&sample.alphabet, &sample.examples.get(word).word);
        let wrong = Vec::from_iter(scorer.words_of(&mistakes).into_iter().map(as_word));
        self.work += work;
        Ok(match self.judged(&formula, &wrong, scorer, began, control)? {
            Verdict::Equivalent if is_shortest => Verdict::Shortest,
            other => other,
        })
    }

    /// Ends a round that `began` then: judges its `formula`, counts the work, and tells the observer.
    fn judged(
        &mut self,
        formula: &Ltl,
        wrong: &[Word],
        scorer: &Scorer,
        began: Instant,
        control: &Control,
    ) -> Attempt<Verdict> {
        let words = self.probes.len();
        let budget = &mut control.budget(TRANSLATING);
        let verdict = self.judge(formula, wrong, budget)?;
        self.work += 2.0 * (scorer.work() + self.probes.take_work()) as f64
            + UNIT * (TRANSLATING - budget.left()) as f64;
        let remark =
            format!("{words} words: a formula of {} nodes {}", nodes(formula), verdict.text());
        control.record("explain", began, 0, &remark);
        Ok(verdict)
    }

    /// Holds `formula` against the question, and learns from the outcome. It gets the `wrong` words wrong.
    fn judge(&mut self, formula: &Ltl, wrong: &[Word], budget: &mut Budget) -> Attempt<Verdict> {
        if !wrong.is_empty() {
            self.probes.add_around(wrong, formula);
            self.share = (2.0 * self.share).min(MOST_EFFORT);
            return Ok(Verdict::MissesWords);
        } else if self.best.as_ref().is_some_and(|best| nodes(best) <= nodes(formula)) {
            return Ok(Verdict::NoShorter);
        } else if self.probes.refute(&self.question.target, formula, budget.control)? {
            return Ok(Verdict::FailsOnRandomWords);
        }
        let compare = |budget: &mut Budget| {
            let automaton = self.question.automaton_of(formula, budget)?;
            Ok((self.question.difference(&automaton, budget)?, automaton))
        };
        let Some((difference, automaton)) = optional(compare(budget))? else {
            self.share = MOST_EFFORT;
            return Ok(Verdict::TooLarge);
        };
        self.work +=
            UNIT * 100.0 * (automaton.edges.len() + self.question.target.edges.len()) as f64;
        let Some(difference) = difference else {
            self.best = Some(formula.clone());
            return Ok(Verdict::Equivalent);
        };
        self.probes.add_difference(&difference, formula);
        self.probes.refute(&automaton, formula, budget.control)?;
        Ok(Verdict::Differs)
    }
}

fn task_for(sample: &Sample) -> Task {
    Task { wanted: Wanted::Formula, is_provisional: true, ..Task::new(sample, false) }
}

/// A formula that tells each word of the more frequent sign from the few others, by a few of its letters.
fn by_exceptions(task: &Task, scorer: &mut Scorer, control: &Control) -> Attempt<Ltl> {
    let constant = Ltl::Constant(2 * task.examples.count_positive() < task.examples.len());
    let mistakes = scorer.mistakes(&constant);
    Ok(with_exceptions(constant, &scorer.words_of(&mistakes), task, &control.limits)?)
}

impl Verdict {
    fn text(self) -> &'static str {
        match self {
            Self::MissesWords => "misses some words",
            Self::NoShorter => "is no shorter",
            Self::FailsOnRandomWords => "fails on random words",
            Self::Differs => "differs",
            Self::TooLarge => "is too large to compare",
            Self::Equivalent | Self::Shortest => "is equivalent",
        }
    }
}

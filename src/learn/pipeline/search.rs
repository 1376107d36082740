//! The search for the hypothesis that best meets a goal whose letters are not open.
//!
//! By default the members compete in `auto`, and the best hypothesis whose automaton can be built wins. If DPAInf or Sprout
//! is asked for, it runs alone, just as it is defined.

use automata::search::{Attempt, Control, Stop};
use automata::{Automaton, Dpa, Result};
use samples::AutomatonVerdicts;

use super::instances::first_instances;
use super::request::Goal;
use super::rivals::Contenders;
use crate::auto::{Builder, Ranking, Team, best_automaton, certified_in_any_order};
use crate::consistency::separating_tree;
use crate::dpainf::DpaInf;
use crate::sprout;
use crate::task::{Algorithm, Answer, Form, Hypothesis, Judge, Standing, Task, Wanted, labelled};

/// What a search has come to.
pub(super) struct Found {
    /// `None` if no member has offered anything.
    pub best: Option<Hypothesis>,
    /// The automaton of `best`, if the goal is an automaton.
    automaton: Option<Automaton>,
    pub memorizes: bool,
    /// Whether some signs are likely to be wrong.
    pub doubts_signs: bool,
    /// An automaton that is much simpler, but gets a few words wrong.
    simpler: Option<Automaton>,
    /// If rivals are wanted, the other hypotheses that came close.
    others: Vec<Hypothesis>,
}

pub(super) fn search(
    goal: &Goal,
    task: &Task,
    team: &mut Team,
    control: &Control,
) -> Result<Found> {
    if goal.algorithm != Algorithm::Auto {
        return by_one_learner(goal, task, control);
    }
    let mut ranking = Ranking::new(task, control);
    ranking.others = (goal.top > 1).then(Vec::new);
    team.compete(&mut ranking, goal.effort, control)?;
    Found::of(ranking, goal, control)
}

/// The best hypotheses of the `team` for a `task` that will get more words, and the work that it has taken.
pub(crate) fn best_hypotheses(
    task: &Task,
    team: &mut Team,
    effort: f64,
    control: &Control,
) -> Result<(Standing, f64)> {
    let mut ranking = Ranking::new(task, control);
    let work = team.compete(&mut ranking, effort, control)?;
    Ok((ranking.standing, work))
}

/// The simplest automaton found that has no more states than `smallest`.
pub(super) fn simplified(
    smallest: Dpa,
    goal: &Goal,
    task: &Task,
    control: &Control,
) -> Result<Found> {
    /// Little effort is needed, since the number of states is settled.
    const EFFORT_SHARE: f64 = 0.02;
    let mut ranking = Ranking::new(task, control);
    let hypothesis = ranking.describe(smallest, &[]);
    ranking.learner = "exact";
    ranking.standing.max_states = hypothesis.states();
    ranking.consider(hypothesis)?;
    Team::default().compete(&mut ranking, EFFORT_SHARE * goal.effort, control)?;
    Found::of(ranking, goal, control)
}

impl Found {
    fn of(mut ranking: Ranking, goal: &Goal, control: &Control) -> Result<Self> {
        let task = ranking.task;
        let others = ranking.others.take().unwrap_or_default();
        if goal.wanted != Wanted::Automaton {
            let best = ranking.standing.best.clone();
            let memorizes = best.as_ref().is_some_and(|best| ranking.memorizes(best));
            let doubts_signs = best.as_ref().and_then(|best| ranking.simpler_than(best)).is_some();
            return Ok(Self {
                best,
                automaton: None,
                memorizes,
                doubts_signs,
                simpler: None,
                others,
            });
        }
        let builder = Builder::new(task, &goal.lines.alphabet, goal.effort, control);
        let (mut best, automaton) = match best_automaton(&ranking, &builder, control)? {
            // If all words have the same sign, the constant makes no error, so it beats an automaton with errors.
            Some((best, automaton)) if best.errors == 0 || task.rarer > 0 => (best, automaton),
            _ => {
                let automaton = labelled(task.constant(), task, &goal.lines.alphabet)?;
                (Hypothesis::constant(task), automaton)
            }
        };
        // The judge may have estimated the errors, and only the automaton shows whether a finite trace has an
        // accepted continuation.
        if best.errors > 0 || task.finite > 0 {
            best.errors = automaton.misclassified_indices(&goal.lines).len();
        }
        let simpler = ranking.simpler_than(&best);
        Ok(Self {
            memorizes: ranking.memorizes(&best),
            doubts_signs: simpler.is_some(),
            simpler: simpler.map_or(Ok(None), |simpler| builder.automaton_of(simpler, control))?,
            best: Some(best),
            automaton: Some(automaton),
            others,
        })
    }

    /// The automaton as it was found. The goal must be an automaton.
    pub fn answer(&self, task: &Task) -> Answer {
        let (best, automaton) =
            self.best.as_ref().zip(self.automaton.clone()).expect("the goal is an automaton");
        Answer {
            bits: task.score(best),
            memorizes: self.memorizes,
            simpler: self.simpler.clone(),
            ..Answer::new(automaton, best.learner)
        }
    }

    /// Whether it is an automaton that needs no repair. That saves a pass over a large sample.
    pub fn is_known_to_fit(&self, goal: &Goal) -> bool {
        self.automaton.is_some()
            && self.best.as_ref().is_some_and(|best| best.errors <= goal.tolerance)
    }

    pub fn contenders(&self) -> Contenders<'_> {
        Contenders { best: self.best.as_ref().zip(self.automaton.as_ref()), others: &self.others }
    }
}

/// The answer of DPAInf or Sprout, just as the algorithm defines it. After a timeout it is a prefix tree.
fn by_one_learner(goal: &Goal, task: &Task, control: &Control) -> Result<Found> {
    let (dpa, learner) = match table_of_one_learner(goal, task, control) {
        Ok(found) => found,
        Err(Stop::Failed(error)) => return Err(error),
        Err(Stop::GaveUp | Stop::TimedOut) => (separating_tree(task, control)?, "tree"),
    };
    Ok(Found {
        automaton: Some(labelled(dpa.clone(), task, &goal.lines.alphabet)?),
        best: Some(Hypothesis { learner, ..Hypothesis::new(Form::Table(dpa), 0.0) }),
        memorizes: false,
        doubts_signs: false,
        simpler: None,
        others: Vec::new(),
    })
}

fn table_of_one_learner(
    goal: &Goal,
    task: &Task,
    control: &Control,
) -> Attempt<(Dpa, &'static str)> {
    control.poll()?;
    if goal.algorithm == Algorithm::DpaInf {
        // If headers disagree on the order of the letters, one for which the sample is characteristic counts.
        let certified = match task.other_letter_orders.is_empty() || goal.leading.is_some() {
            true => None,
            false => certified_in_any_order(task, usize::MAX, goal.effort, control)?,
        };
        let dpa = match certified {
            Some(dpa) => dpa,
            None => {
                let examples = task.examples.to_vec();
                let dpainf = DpaInf::new(&examples, task.letters.len(), control);
                dpainf.with_leading(goal.leading.as_deref(), &goal.lines.alphabet)?.dpa()?.reduced()
            }
        };
        if task.restriction.admits(&dpa) {
            return Ok((dpa, "dpainf"));
        }
    }
    Ok((sprout::learn(task, &mut control.unlimited())?, "sprout"))
}

/// An automaton whose description is far shorter than that of the formula in `answer`. The language may then
/// count, which no formula can.
pub(super) fn simpler_automaton(
    answer: &Answer,
    goal: &Goal,
    control: &Control,
) -> Result<Option<Automaton>> {
    /// An automaton that is far simpler is found soon.
    const EFFORT_SHARE: f64 = 0.1;
    /// A description of this length is simple enough, and one that is longer by less is no worse.
    const FEW_BITS: f32 = 30.0;
    if answer.bits < 2.0 * FEW_BITS || !control.has_time()? {
        return Ok(None);
    }
    let instances =
        goal.lines.has_open_letters().then(|| first_instances(&goal.lines)).transpose()?;
    let words = instances.as_ref().unwrap_or(&goal.lines);
    let task = Goal { wanted: Wanted::Automaton, ..goal.for_words(words) }.task();
    let team = &mut Team::without_formulas();
    let (Standing { best, .. }, _) =
        best_hypotheses(&task, team, EFFORT_SHARE * goal.effort, control)?;
    let most_bits = (0.6 * answer.bits).min(answer.bits - FEW_BITS);
    let Some(best) = best.filter(|best| task.score(best) < most_bits) else {
        return Ok(None);
    };
    Builder::new(&task, &words.alphabet, 1.0, control).automaton_of(&best, control)
}

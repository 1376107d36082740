//! The default learner: the hypothesis with the shortest description, of several members.
//!
//! It learns every language in the limit, because DPAInf does. If the sample contains the
//! characteristic sample of DPAInf's answer, that settles the language, and the other members may
//! only offer a simpler automaton for it.

mod building;
mod certificate;
mod finish;
mod phrasing;
mod questions;
mod ranking;
mod rivals;
mod schedule;
mod team;

pub(super) use self::building::Builder;
use self::finish::Finisher;
pub(super) use self::phrasing::{MOST_NODES, Phrased, phrased, searched, shortened};
pub(super) use self::questions::{USUAL_RIVALS, telling_words};
use self::ranking::Ranking;
#[cfg(test)]
pub(super) use self::schedule::SCHEDULE;
pub(super) use self::team::Team;
use super::problem::{Answer, Judge, Options, Task};
use crate::automata::Dpa;
use crate::error::Result;
use crate::search::Control;
use crate::words::Sample;

/// The share of the effort for simplifying an automaton whose size is settled.
const SIMPLIFYING: f64 = 0.02;

pub(super) fn learn(
    sample: &Sample,
    task: &Task,
    options: &Options,
    team: &mut Team,
    control: &Control,
) -> Result<Answer> {
    let mut ranking = Ranking::new(task, control.limits);
    ranking.others = (options.top > 1).then(Vec::new);
    team.compete(&mut ranking, options.effort, control)?;
    let finisher = Finisher::new(ranking, sample, options.effort, control)?;
    let mut answer = finisher.answer()?;
    answer.rivals = rivals::best(&finisher, &answer.automaton, options, control)?;
    Ok(answer)
}

/// The simplest automaton found that has no more states than the exact search's `dpa`.
pub(super) fn simplified(
    sample: &Sample,
    task: &Task,
    dpa: Dpa,
    effort: f64,
    control: &Control,
) -> Result<Answer> {
    let mut ranking = Ranking::new(task, control.limits);
    let hypothesis = ranking.describe(dpa, &[]);
    (ranking.learner, ranking.standing.max_states) = ("exact", hypothesis.states());
    ranking.consider(hypothesis)?;
    Team::of(|name| name == "beam").compete(&mut ranking, SIMPLIFYING * effort, control)?;
    Finisher::new(ranking, sample, effort, control)?.answer()
}

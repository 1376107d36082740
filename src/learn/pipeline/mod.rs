//! The one path that every request takes, for automata and formulas alike:
//!
//! 1. The `request` is checked, and becomes a goal.
//! 2. The members `search` for hypotheses,
//! 3. which the judge admits and ranks.
//! 4. The best one gets a `repair`, so that it satisfies the goal.
//! 5. The answer must pass `verify`. Only then can a caller get it.
//!
//! Some goals take stages 2 to 4 more than once, each time for a smaller goal: open letters by their
//! `instances`, bounds by words from `between` them, and wrong signs for a second opinion on the `noise`.

mod between;
mod fewest_states;
pub(super) mod instances;
mod noise;
mod repair;
mod request;
mod rivals;
mod search;
mod verify;
mod whole_runs;

use automata::Result;
use automata::search::{Control, on_threads};
use samples::{Sample, with_comparisons};

use self::between::Drawn;
use self::fewest_states::Proof;
pub use self::instances::refined;
pub(crate) use self::instances::wrong_instances;
#[cfg(test)]
pub(crate) use self::repair::Repairer;
pub(crate) use self::repair::shortened;
pub use self::repair::{constant, repaired, rewritten};
use self::repair::{phrased, polished};
pub(crate) use self::request::bounds_of;
pub use self::request::{Feature, Goal, Request, check_combination};
pub(crate) use self::rivals::Languages;
pub use self::rivals::rivals_of_formula;
pub(crate) use self::search::best_hypotheses;
use self::search::{Found, search};
pub use self::verify::{Context, Verified, verify};
pub use self::whole_runs::learnable_runs;
use crate::auto::Team;
use crate::task::{Answer, Bounds, Options, Solution, Task, Wanted, without_ignored};

/// What a search keeps for the next one, when more words of the same language will follow.
#[derive(Default)]
pub(crate) struct Memory {
    pub team: Team,
    bounds: Option<Bounds>,
    drawn: Drawn,
}

impl Memory {
    pub fn of_team(team: Team) -> Self {
        Self { team, ..Self::default() }
    }
}

/// With a `memory`, the search goes on from the earlier ones. Its words are from oracles, so none is ignored.
pub(super) fn solve(
    sample: &Sample,
    options: &Options,
    wanted: Wanted,
    memory: Option<&mut Memory>,
) -> Result<Verified> {
    let control = options.search().control();
    let is_provisional = memory.is_some();
    let mut fresh = Memory::default();
    let Memory { team, bounds, drawn } = memory.unwrap_or(&mut fresh);
    on_threads(options.threads, || {
        let shorter = learnable_runs(sample, options, wanted)?;
        let sample = shorter.as_ref().unwrap_or(sample);
        let assumed = (!options.given.is_empty() && !is_provisional)
            .then(|| without_ignored(sample, &options.given, &control))
            .transpose()?;
        let sample = assumed.as_ref().map_or(sample, |[kept, _]| kept);
        let spelled = with_comparisons(sample, options.noise.is_some(), &control)?;
        let sample = spelled.as_ref().unwrap_or(sample);
        if bounds.is_none() {
            *bounds = bounds_of(sample, options, wanted, &control)?;
        }
        let request = Request::new(sample, options, wanted, bounds.as_ref())?;
        let goal = Goal { is_provisional, ..request.goal()? };
        let mut for_goal = |goal: &Goal| answer(goal, team, &control);
        let answer = match request.bounds {
            Some(bounds) => between::within(&goal, bounds, drawn, for_goal, &control)?,
            None => for_goal(&goal)?,
        };
        let mut answer = polished(answer, &goal, &control)?;
        if wanted == Wanted::Formula && request.bounds.is_none() && !is_provisional {
            answer.simpler = search::simpler_automaton(&answer, &goal, &control)?;
        }
        let mut verified = verify(answer, &request, &control)?;
        if let Some([_, ignored]) = &assumed {
            verified.context.ignored = ignored.clone();
        }
        Ok(verified)
    })
}

/// An answer for a `goal` that another operation has set, before its polishing and its final check.
pub fn answer_for(goal: &Goal, control: &Control) -> Result<Answer> {
    answer(goal, &mut Team::default(), control)
}

/// The stages from the search to the repair.
fn answer(goal: &Goal, team: &mut Team, control: &Control) -> Result<Answer> {
    if goal.restriction.levels() == 1 {
        return repair::constant(goal);
    }
    if goal.lines.has_open_letters() {
        if let Some(over_classes) = instances::widened(goal, control)? {
            return answer(&goal.for_words(&over_classes), team, control);
        }
        let for_instances = |instances: &Goal| answer(instances, team, control);
        return repair::repaired(instances::refined(goal, for_instances, control)?, goal, control);
    }
    let for_smaller_goal = |smaller: &Goal| answer_for(smaller, control);
    let task = goal.task();
    let mut found = search(goal, &task, team, control)?;
    let mut answer = match goal.wanted {
        Wanted::Automaton => found.answer(&task),
        Wanted::Formula => Answer {
            memorizes: found.memorizes,
            doubts_signs: found.doubts_signs,
            ..phrased(found.best.as_ref(), goal, &task, control)?
        },
    };
    if !found.is_known_to_fit(goal) {
        answer = repair::repaired(answer, goal, control)?;
    }
    if let Some(other) = noise::second_opinion(&answer, goal, &task, for_smaller_goal, control)? {
        return Ok(other);
    }
    if goal.minimal {
        (found, answer) = with_fewest_states(found, answer, goal, &task, control)?;
    }
    if goal.top > 1 {
        answer.rivals = rivals::of(&answer, &found.contenders(), goal, &task, control)?;
    }
    Ok(answer)
}

/// Proves that the automaton of `answer` has the fewest states, or finds one that has.
fn with_fewest_states(
    found: Found,
    answer: Answer,
    goal: &Goal,
    task: &Task,
    control: &Control,
) -> Result<(Found, Answer)> {
    let Solution::Automaton(automaton) = &answer.solution else { return Ok((found, answer)) };
    let Proof { smaller, lower_bound } =
        fewest_states::fewest_states(task, automaton.states(), control)?;
    let lower_bound = Some(lower_bound);
    let Some(smallest) = smaller else { return Ok((found, Answer { lower_bound, ..answer })) };
    let found = search::simplified(smallest, goal, task, control)?;
    let answer = Answer { lower_bound, ..found.answer(task) };
    Ok((found, answer))
}

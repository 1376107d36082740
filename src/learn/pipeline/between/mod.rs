//! Learning between two bounds.
//!
//! The searches see words that are drawn from the bounds, beside the lines of the sample. Their answer is checked
//! against the whole bounds, words that it gets wrong join the others, and the search goes on. An answer that
//! still misses a bound after some rounds is repaired with the bound itself.
//!
//! If an answer is larger than the bounds themselves, the search has had too little work, and gets more.

mod fallback;
mod words;

use automata::search::Control;
use automata::{Automaton, Error, Result, tuning};

use self::fallback::{bounds_as_answers, repaired};
pub(crate) use self::words::Drawn;
use self::words::{missed_words, most_plausible_states, with_drawn};
use super::request::Goal;
use crate::task::{Answer, Bounds, Solution};

tuning! { "between":
    /// The words of each sign to begin with. More take longer, and save rounds.
    first_words: usize = 300,
    /// The words that a round adds for each bound that it misses. More outweigh the others.
    new_words: usize = 50,
    /// The share of the effort for the first search, and for each round that goes on from it.
    first_share: f64 = 0.15,
    later_share: f64 = 0.05,
    /// The share for the search that follows the first answer between the bounds, and may find a simpler one.
    confirming_share: f64 = 0.15,
    rounds: usize = 16,
    /// The search ends after this many answers that are larger than the bounds.
    oversized_answers: usize = 4,
}

/// An exact search needs a round for each way in which a smaller automaton fails.
const EXACT_ROUNDS: usize = 400;
/// Each answer that is larger than the bounds doubles the work of later rounds, up to this factor.
const MOST_WORK_FACTOR: f64 = 4.0;

/// The simplest answer found that fits the lines of the `goal`, and lies between the `bounds`.
pub(super) fn within(
    goal: &Goal,
    bounds: &Bounds,
    drawn: &mut Drawn,
    mut solve: impl FnMut(&Goal) -> Result<Answer>,
    control: &Control,
) -> Result<Answer> {
    if drawn.is_empty() {
        for positive in [false, true] {
            let required = &bounds.side(positive).required;
            // An exact search is far quicker on few words.
            let count = if goal.minimal { 4 } else { TUNING.first_words };
            let words = bounds.words_of(required, count, 0, control)?;
            drawn.extend(words.into_iter().map(|word| (positive, word)));
        }
    }
    let has_own_words = !goal.lines.is_empty();
    let mut share = TUNING.first_share * if has_own_words { 3.0 } else { 1.0 };
    let mut fitting = Vec::new();
    let mut round = 0;
    let mut oversized_answers = 0;
    let mut work_factor = 1.0;
    let last = loop {
        round += 1;
        let words = with_drawn(&goal.lines, bounds, drawn)?;
        let effort = goal.effort * share * work_factor;
        let mut answer = solve(&Goal { effort, is_provisional: true, ..goal.for_words(&words) })?;
        answer.restate_for_lines(goal.lines.len());
        let known = drawn.len();
        let count = if goal.minimal { 2 } else { TUNING.new_words };
        let missed = missed_words(&answer.solution, bounds, count, round as u64, control)?;
        let lies_between = missed.as_ref().is_some_and(Vec::is_empty);
        drawn.extend(missed.into_iter().flatten());
        let has_new_words = drawn.len() > known;
        let states = answer.solution.automaton(control)?.map_or(0, Automaton::states);
        let verdict = if lies_between { "lies between the bounds" } else { "misses a bound" };
        control.announce(
            "bounds",
            states,
            format!("the answer for {} words {verdict}", words.len()),
        );
        let most_rounds = if goal.minimal { EXACT_ROUNDS } else { TUNING.rounds };
        // The lines of a sample may well need more states than the bounds.
        let is_oversized = !has_own_words && states > most_plausible_states(bounds);
        oversized_answers += usize::from(is_oversized);
        let must_end = round == most_rounds
            || oversized_answers == TUNING.oversized_answers
            || !control.has_time()?;
        if !lies_between {
            if must_end || (!has_new_words && share == TUNING.confirming_share) {
                break Some(answer);
            }
            if is_oversized {
                work_factor = MOST_WORK_FACTOR.min(2.0 * work_factor);
            }
            let is_stuck = is_oversized || !has_new_words;
            share = if is_stuck { TUNING.confirming_share } else { TUNING.later_share };
            continue;
        }
        let is_settled = goal.minimal || goal.is_provisional || answer.is_shortest;
        fitting.push(answer);
        if must_end || is_settled || fitting.len() == 2 {
            break None;
        }
        share = TUNING.confirming_share;
        work_factor = 1.0;
    };
    let overtime = control.overtime(goal.lines.examples.bytes());
    // A later answer has seen more words, so it wins a tie.
    fitting.reverse();
    if let Some(last) = last.filter(|_| fitting.is_empty()) {
        let lower_bound = last.lower_bound;
        let of_bounds = bounds_as_answers(goal, bounds, &overtime)?;
        // The repair takes long, and hardly ever makes an answer smaller.
        if of_bounds.iter().all(|bound| size(&last.solution) <= size(&bound.solution)) {
            fitting.extend(repaired(last, goal, bounds, &overtime)?);
        }
        fitting.extend(of_bounds);
        fitting.iter_mut().for_each(|answer| answer.lower_bound = lower_bound);
    } else if !goal.minimal && goal.top <= 1 {
        fitting.extend(bounds_as_answers(goal, bounds, &overtime)?);
    }
    let simplest = fitting.into_iter().min_by_key(|answer| size(&answer.solution));
    simplest.ok_or_else(|| {
        Error::Limit(
            "no answer of the kind asked for was found between the bounds; there may be none, or a higher effort may help".into(),
        )
    })
}

fn size(solution: &Solution) -> usize {
    match solution {
        Solution::Automaton(automaton) => automaton.states(),
        Solution::Formula(formula, _) => formula.nodes(),
    }
}

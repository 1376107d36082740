//! Learning between two bounds.
//!
//! The searches see words that are drawn from the bounds, beside the lines of the sample. Their answer is checked
//! against the whole bounds, words that it gets wrong join the others, and the search goes on. An answer that
//! still misses a bound after some rounds is repaired with the bound itself.
//!
//! If an answer is larger than the bounds themselves, the search has had too little work, and gets more.

use std::borrow::Cow;

use crate::automata::Automaton;
use crate::error::{Error, Result};
use crate::learn::problem::{Answer, Bounds, KNOWING, Purpose, Solution};
use crate::learn::repair;
use crate::learn::request::Goal;
use crate::ltl::{Formula, Ltl};
use crate::reduce::reduced_under;
use crate::search::{Control, if_done, tuning};
use crate::words::{Numbering, Sample, Word};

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
    /// After so many answers that are larger than the bounds, a small one is no longer expected.
    oversized_answers: usize = 4,
}

/// An exact search needs a round for each way in which a smaller automaton fails.
const EXACT_ROUNDS: usize = 400;
/// The work of one check against the bounds, which is about a second.
const CHECKING: u64 = 200_000_000;
/// Each answer that is larger than the bounds doubles the work of later rounds, up to this factor.
const MOST_BOOST: f64 = 4.0;

/// The signed words that have been drawn from the bounds.
pub(in crate::learn) type Drawn = Numbering<(bool, Word)>;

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
    let mut boost = 1.0;
    let last = loop {
        round += 1;
        let words = with_drawn(&goal.lines, bounds, drawn)?;
        let effort = goal.effort * share * boost;
        let mut answer = solve(&Goal { effort, is_provisional: true, ..goal.for_words(&words) })?;
        // These speak of the drawn words, and not of the lines.
        answer.simpler = None;
        answer.exceptions = answer.exceptions.min(goal.lines.len());
        let known = drawn.len();
        let count = if goal.minimal { 2 } else { TUNING.new_words };
        let missed = missed_words(&answer.solution, bounds, count, round as u64, control)?;
        let lies_between = missed.as_ref().is_some_and(Vec::is_empty);
        drawn.extend(missed.into_iter().flatten());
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
            if must_end || (drawn.len() == known && share == TUNING.confirming_share) {
                break Some(answer);
            }
            if is_oversized {
                boost = MOST_BOOST.min(2.0 * boost);
            }
            let is_stuck = is_oversized || drawn.len() == known;
            share = if is_stuck { TUNING.confirming_share } else { TUNING.later_share };
            continue;
        }
        let is_settled = goal.minimal || goal.is_provisional || answer.is_shortest;
        fitting.push(answer);
        if must_end || is_settled || fitting.len() == 2 {
            break None;
        }
        share = TUNING.confirming_share;
        boost = 1.0;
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

/// An answer with more states has only fitted the drawn words.
fn most_plausible_states(bounds: &Bounds) -> usize {
    /// A small bound may not be of the kind asked for, so the answer may need more states.
    const FEW_STATES: usize = 50;
    bounds.states().max(FEW_STATES)
}

fn size(solution: &Solution) -> usize {
    match solution {
        Solution::Automaton(automaton) => automaton.states(),
        Solution::Formula(formula, _) => formula.nodes(),
    }
}

fn with_drawn(lines: &Sample, bounds: &Bounds, drawn: &Drawn) -> Result<Sample> {
    // The comparisons that the bounds speak of have values in a table, and are false in any other word.
    let spelled = match lines.is_tabular() && !lines.has_open_letters() {
        true => Cow::Owned(lines.spelled_with(&bounds.names)),
        false => Cow::Borrowed(lines),
    };
    let names = Sample::of_names(&bounds.names, bounds.is_plain);
    let drawn = Sample::gathered(Vec::from_iter(drawn.iter().cloned()))?;
    let all = Sample::united(&[&names, &spelled, &drawn])?;
    if lines.has_whole_runs() { all.into_whole_runs() } else { Ok(all) }
}

/// Up to `count` words for each bound that `solution` misses. `None` if it is too large to be checked.
fn missed_words(
    solution: &Solution,
    bounds: &Bounds,
    count: usize,
    seed: u64,
    control: &Control,
) -> Result<Option<Vec<(bool, Word)>>> {
    let overtime = control.overtime(0);
    let Some(automaton) = solution.automaton(&overtime)? else { return Ok(None) };
    // A large answer has a costly product with the bounds, and is usually wrong on random words.
    if automaton.states() > most_plausible_states(bounds) {
        let words = missed_random_words(automaton, bounds, count, seed, control)?;
        if !words.is_empty() {
            return Ok(Some(words));
        }
    }
    let mut words = Vec::new();
    for positive in [false, true] {
        let budget = &mut overtime.budget(CHECKING);
        let Some(missed) = if_done(bounds.missed_by(automaton, positive, budget))? else {
            return Ok(None);
        };
        let of_sign = bounds.words_of(&missed, count, seed, control)?;
        words.extend(of_sign.into_iter().map(|word| (positive, word)));
    }
    Ok(Some(words))
}

/// Up to `count` words of each bound that `automaton` gets wrong, among some that are drawn from the whole bound.
fn missed_random_words(
    automaton: &Automaton,
    bounds: &Bounds,
    count: usize,
    seed: u64,
    control: &Control,
) -> Result<Vec<(bool, Word)>> {
    const DRAWS_PER_WORD: usize = 20;
    let mut missed = Vec::new();
    for positive in [false, true] {
        let required = &bounds.side(positive).required;
        let words = bounds.words_of(required, DRAWS_PER_WORD * count, seed, control)?;
        let wrong = words.into_iter().filter(|word| automaton.accepts(word) != positive);
        missed.extend(wrong.take(count).map(|word| (positive, word)));
    }
    Ok(missed)
}

/// Those of the bounds that would do as an answer themselves.
fn bounds_as_answers(goal: &Goal, bounds: &Bounds, control: &Control) -> Result<Vec<Answer>> {
    let mut answers = Vec::new();
    for positive in [true, false] {
        let bound = bounds.side(positive);
        let solutions = match goal.purpose {
            Purpose::Automaton => {
                let within_assumption =
                    if positive { bound.required.clone() } else { bound.required.complement()? };
                vec![bound.language.clone().into(), within_assumption.into()]
            }
            _ => Vec::from_iter(bound.formula.as_ref().map(|ltl| formula_over(ltl, bounds))),
        };
        for solution in solutions {
            let solution = if_it_fits(solution, goal, bounds, control)?;
            answers.extend(solution.map(|solution| Answer::new(solution, "bounds")));
        }
    }
    Ok(answers)
}

fn formula_over(ltl: &Ltl, bounds: &Bounds) -> Solution {
    Formula::new(ltl, &bounds.names, bounds.is_plain).into()
}

/// `solution` in the form of an answer, if it satisfies the `goal` and lies between the `bounds`.
fn if_it_fits(
    mut solution: Solution,
    goal: &Goal,
    bounds: &Bounds,
    control: &Control,
) -> Result<Option<Solution>> {
    /// The work of the reduction, for each edge.
    const REDUCING: usize = 5000;
    if let Solution::Automaton(automaton) = &mut solution
        && bounds.is_plain
    {
        *automaton = automaton.renumbered()?.over_plain_letters()?;
    }
    if solution.mistakes(&goal.lines, control)?.lines.len() > goal.tolerance
        || !solution.is_of_kind(&goal.restriction, control)?
    {
        return Ok(None);
    }
    let budget = &mut control.budget(KNOWING);
    let Some(automaton) = solution.automaton(control)? else { return Ok(None) };
    if if_done(bounds.admit(automaton, budget))? != Some(true) {
        return Ok(None);
    }
    let Solution::Automaton(mut automaton) = solution else { return Ok(Some(solution)) };
    if !bounds.is_plain {
        let work = (REDUCING * automaton.edges.len()).min(CHECKING as usize / 8) as u64;
        automaton = if_done(reduced_under(&automaton, work, budget))?.unwrap_or(automaton);
    }
    Ok(Some(goal.restriction.tidied(automaton)?.into()))
}

/// `answer` with all words of the lower bound, and with only words of the upper bound. `None` if the result does
/// not satisfy the `goal`.
fn repaired(
    answer: Answer,
    goal: &Goal,
    bounds: &Bounds,
    control: &Control,
) -> Result<Option<Answer>> {
    let [upper, lower] = [false, true].map(|positive| bounds.side(positive));
    let answer = with_continuations(answer, goal, bounds, control)?;
    let solution = match &answer.solution {
        Solution::Automaton(automaton) => {
            let budget = &mut control.budget(KNOWING);
            let widened = if_done(lower.required.or(automaton, budget))?;
            let Some(widened) = widened else { return Ok(None) };
            if_done(widened.without(&upper.required, budget))?.map(Solution::from)
        }
        Solution::Formula(formula, _) => {
            let found = formula.over(&bounds.names, bounds.is_plain)?.outline.formula();
            // An automaton cannot be part of a formula, but its bound may hold without it.
            let least = lower.formula.clone().unwrap_or(Ltl::Constant(false));
            let most = upper.formula.clone().unwrap_or(Ltl::Constant(true));
            Some(formula_over(&Ltl::and([Ltl::or([found, least]), most]), bounds))
        }
    };
    let Some(solution) = solution else { return Ok(None) };
    let solution = if_it_fits(solution, goal, bounds, control)?;
    Ok(solution.map(|solution| Answer {
        solution,
        is_shortest: false,
        rivals: Vec::new(),
        ..answer
    }))
}

/// A positive finite trace needs a continuation that the upper bound allows. So `answer` gets one for each.
fn with_continuations(
    answer: Answer,
    goal: &Goal,
    bounds: &Bounds,
    control: &Control,
) -> Result<Answer> {
    if goal.lines.examples.count_finite() == 0 || goal.tolerance > 0 {
        return Ok(answer);
    }
    let lines = with_drawn(&goal.lines, bounds, &Drawn::default())?;
    let negative = lines.select((0..lines.len()).filter(|&it| !lines.examples.is_positive(it)));
    // The greatest answer has all words that neither the upper bound nor a negative line rules out.
    let everything = Answer::new(Automaton::constant(&bounds.names, true), "bounds");
    let negative_goal = Goal { purpose: Purpose::Automaton, ..goal.for_words(&negative) };
    let all_others = repair::repaired(everything, &negative_goal, control)?.solution;
    let budget = &mut control.budget(KNOWING);
    let allowed = all_others.into_automaton().without(&bounds.side(false).required, budget);
    let Some(allowed) = if_done(allowed)? else { return Ok(answer) };
    let mut continued = Drawn::default();
    for (_, trace) in lines.words().filter(|(positive, word)| *positive && word.is_finite()) {
        let word = allowed.continuation(&trace, &control.limits)?;
        continued.extend(word.map(|word| (true, word)));
    }
    let lines = with_drawn(&goal.lines, bounds, &continued)?;
    repair::repaired(answer, &goal.for_words(&lines), control)
}

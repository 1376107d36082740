//! From an automaton to a formula: the search for formulas, with the automaton as its teacher.
//!
//! Each round goes on from the rules of the last. Its formula is first tried on random words, which is
//! cheap, and if it passes, is translated and compared. What refutes it joins the words.

mod options;
mod probes;

use std::time::Instant;

pub use self::options::{ExplainOptions, Explained};
use self::probes::Probes;
use super::auto::{Team, searched, shortened};
use super::formulas::{Marker, Specification};
use super::problem::{Options, Task};
use crate::automata::Automaton;
use crate::error::Result;
use crate::ltl::{Finish, Formula, Ltl, Written, translate};
use crate::search::{Attempt, Control, Stop, check_effort, on_threads, optional};
use crate::words::Word;

/// All rounds' work, in nanoseconds of one core. What only one core can do counts twice.
const WORK: f64 = 36e9;
/// The effort of a round's search. It doubles while the words are not fitted, up to the most.
const LEAST_EFFORT: f64 = 0.02;
const MOST_EFFORT: f64 = 0.3;
/// The budget of one translation, and the nanoseconds that a unit of it counts for.
const TRANSLATING: u64 = 400_000_000;
const UNIT: f64 = 12.0;
/// The budget of the search for a proof that the language counts.
const COUNTING: u64 = 100_000_000;

/// A short LTL formula with the language of `automaton`, if one is found. It is proved equivalent.
///
/// If the automaton is over plain letters, the formula ends by saying that just one holds at a time.
///
/// ```
/// let automaton: dpainf::Automaton = include_str!("../../../hoa-examples/response.hoa").parse()?;
/// let explained = dpainf::explain(&automaton, &Default::default())?;
/// assert_eq!(explained.formula.unwrap().to_string(), "G(req -> F ack)");
/// # Ok::<(), dpainf::Error>(())
/// ```
///
/// # Errors
/// The run is cancelled, the effort is no number from 0 up, or a label outgrows its limit.
pub fn explain(automaton: &Automaton, options: &ExplainOptions) -> Result<Explained> {
    check_effort(options.effort)?;
    let (control, is_plain) = (options.control(), automaton.is_plain());
    let complete =
        automaton.with_sink()?.as_ref().unwrap_or(automaton).with_least_priorities_and_sinks()?;
    let target = if is_plain { complete.over_plain_letters()? } else { complete };
    let (mut best, mut counts) = (None, false);
    on_threads(options.threads, || {
        let mut run = || {
            counts =
                optional(target.counted_word(&mut control.budget(COUNTING)))?.flatten().is_some();
            if counts {
                Ok(())
            } else {
                search(&target, is_plain, options.effort, &mut best, &control)
            }
        };
        if let Err(Stop::Failed(error)) = run() { Err(error) } else { Ok(()) }
    })?;
    let names = automaton.propositions();
    let formula = best.map(|ltl| {
        let mut formula = Formula::new(&ltl, names, false);
        if is_plain && ltl != Ltl::Constant(false) {
            formula.outline = formula.outline.followed_by(one_at_a_time(names.len()));
        }
        formula
    });
    Ok(Explained { formula, counts, timed_out: control.timed_out(), steps: control.steps() })
}

fn one_at_a_time(letters: usize) -> Ltl {
    let only = |letter| Ltl::and((0..letters).map(|name| Ltl::literal(name, name == letter)));
    match letters {
        2 => Ltl::iff(Ltl::literal(0, true), Ltl::literal(1, false)).globally(),
        _ => Ltl::or((0..letters).map(only)).globally(),
    }
}

/// Keeps the shortest formula that it has proved in `best`.
fn search(
    target: &Automaton,
    is_plain: bool,
    effort: f64,
    best: &mut Option<Ltl>,
    control: &Control,
) -> Attempt<()> {
    if let [rejects, accepts] = target.reachable_signs()[target.start]
        && rejects != accepts
    {
        *best = Some(Ltl::Constant(accepts));
        return Ok(());
    }
    let (mut probes, mut team) = (Probes::new(target, is_plain), Team::of_formulas());
    let (mut left, mut share, nodes) =
        (effort * WORK, LEAST_EFFORT, |own: &Ltl| Written::shortest(own).nodes());
    let mut proofs = 0;
    while left > 0.0 && proofs < 2 {
        let (began, sample) = (Instant::now(), probes.sample());
        let mut task = Task::new(&sample, &Options::default(), false)?;
        task.is_provisional = true;
        let (found, work) = searched(&task, &mut team, share * effort.min(1.0), control)?;
        control.poll()?;
        let Some(specification) = found.as_ref().and_then(Specification::of) else { break };
        let marker = &mut Marker::new(&task);
        let fits = marker.mistakes(&specification.formula()).count() == 0;
        let (formula, is_shortest) = shortened(
            specification.formula(),
            &task,
            marker,
            if fits { 2.0 * share } else { 0.0 },
            control,
        )?;
        let mistakes = marker.mistakes(&formula);
        let wrong = Vec::from_iter(
            marker
                .words_of(&mistakes)
                .into_iter()
                .map(|word| Word::over(&sample.alphabet, &sample.examples.get(word).word)),
        );
        let budget = &mut control.budget(TRANSLATING);
        let verdict = if !wrong.is_empty() {
            probes.add_around(&wrong, &formula);
            share = (2.0 * share).min(MOST_EFFORT);
            "misses some words"
        } else if best.as_ref().is_some_and(|best| nodes(best) <= nodes(&formula)) {
            proofs = 2;
            "is no shorter"
        } else if probes.refute(target, &formula) {
            "fails on random words"
        } else if let Some(own) =
            optional(translate(&formula, &target.propositions, is_plain, Finish::Rough, budget))?
        {
            budget.spend(0)?;
            left -= UNIT * 100.0 * (own.edges.len() + target.edges.len()) as f64;
            if let Some(difference) =
                optional(target.difference(&own, is_plain, &control.limits).map_err(Stop::from))?
            {
                if let Some(difference) = difference {
                    probes.add_difference(&difference, &formula);
                    probes.refute(&own, &formula);
                    "differs"
                } else {
                    // One longer search follows, for a shorter formula.
                    (*best, proofs, share) =
                        (Some(formula.clone()), proofs + 1 + usize::from(is_shortest), MOST_EFFORT);
                    left = left.min(effort * WORK / 5.0);
                    "is equivalent"
                }
            } else {
                "is too large to compare"
            }
        } else {
            share = MOST_EFFORT;
            "is too large to translate"
        };
        left -= work
            + 2.0 * (marker.work() + probes.take_work()) as f64
            + UNIT * (TRANSLATING - budget.left()) as f64;
        control.record(
            "explain",
            began,
            0,
            &format!("{} words: a formula of {} nodes {verdict}", sample.len(), nodes(&formula)),
        );
    }
    Ok(())
}

//! A formula for an automaton.

use automata::Result;
use automata::search::Step;
use learn::{ExplainOptions, Explanation, explanation};

use super::automaton::Automaton;
use super::formula::Formula;
use super::word::Word;

/// A formula for an automaton, or why there is none.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Explained {
    /// A formula with the automaton's language, or `None` if none was found.
    pub formula: Option<Formula>,
    /// Words which show that the language counts repeats, as no LTL formula can.
    pub counting: Option<Counting>,
    /// Whether [`ExplainOptions::timeout`] cut the work short.
    pub timed_out: bool,
    /// The rounds.
    pub steps: Vec<Step>,
}

/// Words that show that a language counts, so that no LTL formula has it.
///
/// The two words differ by one more copy of `repeated`. With ever more copies, the verdict keeps changing.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Counting {
    /// A finite trace.
    pub repeated: Word,
    /// A word of the language.
    pub accepted: Word,
    /// A word that is not in the language.
    pub rejected: Word,
}

/// A short LTL formula with the language of `automaton`, if one is found. It is proved equivalent.
///
/// If the automaton is over plain letters, the formula ends by saying that just one holds at a time.
///
/// ```
/// let automaton: dpainf::Automaton = include_str!("../../hoa-examples/response.hoa").parse()?;
/// let explained = dpainf::explain(&automaton, &Default::default())?;
/// assert_eq!(explained.formula.unwrap().to_string(), "G(req -> F ack)");
/// # Ok::<(), dpainf::Error>(())
/// ```
///
/// # Errors
/// The run is cancelled, the effort is no number from 0 up, or a label outgrows its limit.
pub fn explain(automaton: &Automaton, options: &ExplainOptions) -> Result<Explained> {
    let Explanation { formula, counting, timed_out, steps } = explanation(&automaton.0, options)?;
    let counting = counting.map(|words| Counting {
        repeated: Word(words.repeated),
        accepted: Word(words.accepted),
        rejected: Word(words.rejected),
    });
    Ok(Explained { formula: formula.map(Formula), counting, timed_out, steps })
}

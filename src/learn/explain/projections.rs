//! Explains a list of requirements one by one.
//!
//! Each requirement speaks of few propositions. The projection of the language on those is a small automaton, for
//! which the search finds a formula at once. A word that the parts so far still accept wrongly shows which
//! propositions to take next: the fewest on which the word is wrong already.
//!
//! That explains the safety closure of the language. What must happen in the end is then one more question, in
//! which only the words of the closure matter.

use std::sync::Arc;

use super::conjuncts::{Conjunct, without_implied};
use super::question::Question;
use super::search::Search;
use automata::search::{Attempt, Budget, Control, Stop, optional};
use automata::words::{Valuation, Word};
use automata::{AcceptedWords, Automaton};
use fastrand::Rng;
use ltl::Ltl;

/// A projection has a letter for each valuation of its propositions.
const MOST_PROPOSITIONS: usize = 8;
/// A projection with more states is no easier than the whole.
const MOST_STATES: usize = 2000;
/// The prefixes from which the next propositions are chosen, and the words that are drawn to get them. More find
/// a smaller set.
const BAD_PREFIXES: usize = 40;
const DRAWS: usize = 2000;
/// The work on all products, which is about ten seconds.
const MULTIPLYING: f64 = 2e9;
/// The share of the remaining work for each question. A question that needs more is no easier than the whole
/// language.
const QUESTION_SHARE: f64 = 1.0 / 3.0;

/// A formula for the complete `target` on the words of `care`. The searches get so much `work` together.
pub(super) fn explained(
    target: &Automaton,
    care: Option<&Automaton>,
    effort: f64,
    mut work: f64,
    control: &Control,
) -> Attempt<Ltl> {
    let budget = &mut control.budget((MULTIPLYING * effort.max(1.0)) as u64);
    let names = target.propositions();
    let closure = target.safety_closure()?;
    let live = closure.trimmed()?;
    let mut conjuncts = Vec::new();
    let mut so_far = Automaton::constant(names, true);
    let mut answer = |question: &Question| {
        let mut search = Search::new(question, effort, control)?;
        search.find(QUESTION_SHARE * work, control)?;
        work -= search.work;
        search.best.ok_or(Stop::GaveUp)
    };
    while let Some(kept) = next_propositions(&so_far, care, &live, conjuncts.len() as u64, budget)?
    {
        let mut limits = control.limits;
        limits.max_states = MOST_STATES.min(limits.max_states);
        let projection = live.projection(&kept, &limits)?;
        // What the parts so far say about these propositions need not be said again.
        let known = optional(so_far.trimmed()?.projection(&kept, &limits).map_err(Stop::from))?;
        let about = Vec::from_iter(kept.iter().map(|&name| &*names[name])).join(", ");
        control.announce("projection", projection.states(), format!("on {about}"));
        let formula = answer(&Question::new(&projection, known, false, None, budget)?)?;
        for conjunct in Conjunct::all_of(&formula.renamed(&kept), names, control)? {
            so_far = so_far.and(&conjunct.automaton, budget)?;
            conjuncts.push(conjunct);
        }
    }
    let assumed = care.map_or(Ok(so_far.clone()), |care| so_far.and(care, budget))?;
    let rest = Question::new(target, Some(assumed), false, None, budget)?;
    for conjunct in Conjunct::all_of(&answer(&rest)?, names, control)? {
        so_far = so_far.and(&conjunct.automaton, budget)?;
        conjuncts.push(conjunct);
    }
    // Each part has been proved on its own. This proves that they were put together rightly.
    let whole = Question::new(target, care.cloned(), false, None, budget)?;
    if whole.difference(&so_far, budget)?.is_some() {
        return Err(Stop::GaveUp);
    }
    Ok(Ltl::and(without_implied(conjuncts, &whole, budget)?))
}

/// Few propositions that show some word of `so_far` to have a prefix which `live` cannot read. `None` if no word
/// that matters has one.
fn next_propositions(
    so_far: &Automaton,
    care: Option<&Automaton>,
    live: &Automaton,
    seed: u64,
    budget: &mut Budget,
) -> Attempt<Option<Vec<usize>>> {
    let mut random = Rng::with_seed(seed);
    // While a whole requirement is missing, random words break it, and they cost far less than a product.
    let mut prefixes = bad_prefixes(so_far, care, live, random.fork());
    if prefixes.len() < BAD_PREFIXES / 4 {
        let mut wrong = so_far.without(live, budget)?;
        if let Some(care) = care {
            wrong = wrong.and(care, budget)?;
        }
        prefixes = bad_prefixes(&wrong, None, live, random.fork());
    }
    let names = live.propositions.len();
    let mut fewest: Option<Vec<usize>> = None;
    for prefix in prefixes {
        let mut known = Valuation::new(0..names);
        let first = random.u32(..names as u32) as usize;
        for name in (first..names).chain(0..first) {
            known.set(name, false);
            let is_needed = live.may_read(&prefix, &known);
            known.set(name, is_needed);
        }
        budget.spend(names * prefix.len() * live.edges.len() / 16)?;
        let kept = Vec::from_iter(known.true_propositions());
        if fewest.as_ref().is_none_or(|fewest| kept.len() < fewest.len()) {
            fewest = Some(kept);
        }
    }
    match fewest {
        Some(kept) if kept.len() > MOST_PROPOSITIONS => Err(Stop::GaveUp),
        other => Ok(other),
    }
}

/// Prefixes that `live` cannot read, of random words that `source` and `care` accept.
fn bad_prefixes(
    source: &Automaton,
    care: Option<&Automaton>,
    live: &Automaton,
    random: Rng,
) -> Vec<Vec<Valuation>> {
    let names = Arc::from(source.propositions());
    let matters = |(letters, spoke): &(Vec<Valuation>, usize)| {
        let word = || Word::of_letters(Arc::clone(&names), false, letters, *spoke);
        care.is_none_or(|care| care.accepts(&word()))
    };
    let bad_prefix = |(mut letters, _): (Vec<Valuation>, usize)| {
        let mut state = live.start;
        let last = letters.iter().position(|letter| {
            live.read(state, letter).map(|(target, _)| state = target).is_none()
        })?;
        letters.truncate(last + 1);
        Some(letters)
    };
    let mut drawer = AcceptedWords::new(source, random);
    let words = std::iter::from_fn(|| drawer.lasso()).take(DRAWS);
    words.filter(matters).filter_map(bad_prefix).take(BAD_PREFIXES).collect()
}

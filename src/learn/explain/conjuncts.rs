//! Drops each conjunct of a formula that the others imply.
//!
//! A word that breaks just one conjunct shows that this one is needed. Near misses of accepted words are such
//! witnesses for most conjuncts. Only the rest are decided by products of automata, which are costly.

use automata::Automaton;
use automata::search::{Attempt, Budget, Control, optional};
use ltl::{Finish, Ltl, translate};

use super::probes::Probes;
use super::question::Question;
use super::search::{TRANSLATING, nodes};

/// The near misses that are tried as witnesses.
const NEAR_MISSES: usize = 5000;

pub(super) struct Conjunct {
    formula: Ltl,
    pub automaton: Automaton,
}

impl Conjunct {
    pub fn all_of(formula: &Ltl, names: &[String], control: &Control) -> Attempt<Vec<Self>> {
        let translated = |formula: Ltl| {
            let budget = &mut control.budget(TRANSLATING);
            let automaton = translate(&formula, names, false, Finish::Rough, budget)?;
            Ok(Self { formula, automaton })
        };
        formula.conjuncts().into_iter().map(translated).collect()
    }
}

/// The `conjuncts` answer the `question` together. Returns those that are needed for that. If the budget runs out,
/// the undecided ones stay.
pub(super) fn without_implied(
    conjuncts: Vec<Conjunct>,
    question: &Question,
    budget: &mut Budget,
) -> Attempt<Vec<Ltl>> {
    let has_witness = witnessed(&conjuncts, question);
    let mut needed = Vec::new();
    let mut doubtful = Vec::new();
    for (conjunct, has_witness) in conjuncts.into_iter().zip(has_witness) {
        if has_witness { &mut needed } else { &mut doubtful }.push(conjunct);
    }
    // Long conjuncts are the first to go.
    doubtful.sort_by_cached_key(|conjunct| nodes(&conjunct.formula));
    optional(drop_implied(&mut doubtful, &needed, question, budget))?;
    Ok(needed.into_iter().chain(doubtful).map(|conjunct| conjunct.formula).collect())
}

/// For each conjunct, whether a word was found that matters and breaks only this one.
fn witnessed(conjuncts: &[Conjunct], question: &Question) -> Vec<bool> {
    let mut has_witness = vec![false; conjuncts.len()];
    let mut probes = Probes::without_words(question);
    for word in (0..NEAR_MISSES).filter_map(|_| probes.rejected_near_miss()) {
        let is_broken = |&place: &usize| !conjuncts[place].automaton.accepts(&word);
        if let [only] = Vec::from_iter((0..conjuncts.len()).filter(is_broken).take(2))[..] {
            has_witness[only] = true;
        }
    }
    has_witness
}

/// Goes through the `doubtful` conjuncts from the last to the first.
fn drop_implied(
    doubtful: &mut Vec<Conjunct>,
    needed: &[Conjunct],
    question: &Question,
    budget: &mut Budget,
) -> Attempt<()> {
    if doubtful.is_empty() {
        return Ok(());
    }
    let everything = || Automaton::constant(question.target.propositions(), true);
    let mut certain = question.care.clone().unwrap_or_else(everything);
    for conjunct in needed {
        certain = certain.and(&conjunct.automaton, budget)?;
    }
    for place in (0..doubtful.len()).rev() {
        let mut witnesses = certain.without(&doubtful[place].automaton, budget)?;
        for other in (0..doubtful.len()).filter(|&other| other != place) {
            if !witnesses.is_empty() {
                witnesses = witnesses.and(&doubtful[other].automaton, budget)?;
            }
        }
        if witnesses.is_empty() {
            doubtful.remove(place);
        }
    }
    Ok(())
}

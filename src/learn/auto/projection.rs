//! The beam search on the small alphabet that a machine's guards make.
//!
//! Annealing is good at finding the conditions that matter, and the beam at finding many states.

use rustc_hash::FxHashMap;

use crate::learn::beam::{self, Plan};
use crate::learn::guards::{Atoms, Features, Machine, members};
use crate::learn::problem::labels::with_unused_transitions_filled;
use crate::learn::problem::task::Task;
use crate::search::{Attempt, Control};
use crate::words::{Example, Lasso, Numbering, Valuation};

/// The beam needs few letters. Half or twice finds as many in suite `rules`.
const MAX_LETTERS: usize = 32;

/// Machines that fit `examples` as far as the atoms of `model` tell them apart.
pub(super) fn search(
    model: &Machine,
    (full, features): (&Task, &Features),
    examples: &[Example],
    plan: Plan,
    control: &Control,
) -> Attempt<Vec<Machine>> {
    let Some((letters, projected)) = projection(model, features, examples) else {
        return Ok(Vec::new());
    };
    let atoms = model.atoms();
    let valuation = |&letter: &Atoms| {
        Valuation::new(
            members(atoms).enumerate().filter(|(_, a)| letter >> a & 1 == 1).map(|(p, _)| p),
        )
    };
    let task = Task {
        examples: Default::default(),
        letters: (0..letters.len()).collect(),
        valuations: Some(letters.iter().map(valuation).collect()),
        propositions: atoms.count_ones() as usize,
        tolerance: None,
        restriction: full.restriction.clone(),
    };
    let fitted = |dpa| {
        let dpa = with_unused_transitions_filled(dpa, &task, &projected);
        Machine::fitted(&task.restriction.imposed_on(dpa.reduced()), &letters, atoms, model.terms)
    };
    Ok(beam::search(&task, &projected, plan, control)?
        .answers
        .into_iter()
        .filter_map(fitted)
        .collect())
}

/// The letters that the atoms of `model` make, and the distinct words over them. `None` if the letters
/// are too many, or a word gets both signs.
fn projection(
    model: &Machine,
    features: &Features,
    examples: &[Example],
) -> Option<(Vec<Atoms>, Vec<Example>)> {
    let (atoms, mut letters) = (model.atoms(), Numbering::default());
    let mut projected = Vec::new();
    for Example { word, positive } in examples {
        let mut visible = |part| {
            Vec::from_iter(
                features.of(part).map(|a| letters.insert_full(model.extended(a) & atoms).0),
            )
        };
        let word = Lasso::new(&visible(word.spoke()), &visible(word.cycle()));
        projected.push(Example { word, positive: *positive });
        if letters.len() > MAX_LETTERS {
            return None;
        }
    }
    let mut signs = FxHashMap::default();
    if projected.iter().any(|e| *signs.entry(e.word.clone()).or_insert(e.positive) != e.positive) {
        return None;
    }
    projected.retain(|example| signs.remove(&example.word).is_some());
    Some((Vec::from_iter(letters), projected))
}

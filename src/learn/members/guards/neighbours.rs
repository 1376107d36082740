//! Machines next to a given one that fit the words as well, and differ on a word that is not there.
//!
//! That word is made up from the sample's. A repair then treats it as if it had the other sign.

use std::sync::Arc;

use super::description::bits_of;
use super::evaluator::Evaluator;
use super::features::Features;
use super::guarded::Guarded;
use super::machine::{Atoms, Machine};
use super::moves::Editor;
use super::rounds::working_set;
use super::slices::Slices;
use crate::task::{Form, Hypothesis, Restriction, Task};
use automata::Automaton;
use automata::search::lanes::Lanes;
use automata::search::{Attempt, Control, Stop};
use automata::words::Alphabet;
use fastrand::Rng;
use rayon::prelude::*;
use rustc_hash::FxHashMap;

/// This many of the best neighbours get half the work again, to find their own neighbours.
const CENTRES: usize = 4;

/// Hypotheses near `base`, found within this much `work`. The bits of each are the difference to
/// the bits of `base`.
pub(crate) fn neighbours(
    base: &Automaton,
    task: &Task,
    alphabet: &Alphabet,
    work: u64,
    control: &Control,
) -> Attempt<Vec<Hypothesis>> {
    let features = Arc::new(Features::of_names(task, alphabet, base));
    let is_plain = alphabet.is_plain();
    let centre = Machine::of_automaton(base, &features, is_plain).filter(|_| features.len() > 0);
    let centre = centre.ok_or(Stop::GaveUp)?;
    let slices = Slices::new(working_set(task).examples(), &features);
    let hood = Neighbourhood { slices: &slices, restriction: &task.restriction, is_plain, control };
    let mut found = hood.around(&centre, work, 0)?;
    let further = |(seed, (machine, _)): (usize, &(Machine, f32))| {
        hood.around(machine, work / 2, seed as u64 + 1)
    };
    let more: Vec<_> =
        found.par_iter().take(CENTRES).enumerate().map(further).collect::<Attempt<_>>()?;
    found.extend(more.into_iter().flatten());
    let centre_bits = bits_of(&centre, features.len());
    let hypothesis = |(machine, bits)| {
        Hypothesis::new(
            Form::Symbolic(Arc::new(Guarded { machine, features: Arc::clone(&features) })),
            bits - centre_bits,
        )
    };
    Ok(found.into_iter().map(hypothesis).collect())
}

struct Neighbourhood<'a> {
    pub slices: &'a Slices,
    pub restriction: &'a Restriction,
    /// Whether each letter has just one feature.
    pub is_plain: bool,
    pub control: &'a Control,
}

impl Neighbourhood<'_> {
    /// Neighbours of `centre` with their bits, the shortest first. They get no word wrong that
    /// `centre` gets right. A timeout only makes them fewer.
    fn around(&self, centre: &Machine, work: u64, seed: u64) -> Attempt<Vec<(Machine, f32)>> {
        let mut random = Rng::with_seed(seed);
        let mut evaluator = Evaluator::default();
        let mut tally = vec![[0; 2]; 256];
        let mut errors_of = |machine: &Machine, known: &[Lanes], evaluator: &mut Evaluator| {
            evaluator.load(machine);
            tally.fill([0; 2]);
            let within = |(number, batch)| {
                let wrong = evaluator.wrong_words(machine, batch, &mut tally);
                known
                    .get(number)
                    .is_none_or(|&known: &Lanes| (wrong & !known).is_empty())
                    .then_some(wrong)
            };
            self.slices.batches.iter().enumerate().map(within).collect::<Option<Vec<Lanes>>>()
        };
        let known = errors_of(centre, &[], &mut evaluator).unwrap_or_default();
        let mut found = FxHashMap::default();
        let mut run = Vec::new();
        let mut candidate = centre.clone();
        while evaluator.work < work && self.control.has_time()? {
            let [spoke, cycle] = self.made_up_word(&mut random);
            run.clear();
            let positive = !centre.run(&spoke, &cycle, |step| run.push(step));
            for _ in 0..8 {
                evaluator.work += 300 + 20 * (centre.rules.len() + run.len()) as u64;
                candidate.clone_from(centre);
                let mut editor = Editor::new(
                    &mut candidate,
                    &mut random,
                    self.restriction,
                    self.slices.features,
                    centre.atoms(),
                );
                if editor.repair(&run, positive).and_then(|()| editor.finish()).is_some()
                    && candidate.run(&spoke, &cycle, drop) == positive
                    && !found.contains_key(&candidate)
                    && errors_of(&candidate, &known, &mut evaluator).is_some()
                {
                    found.insert(candidate.clone(), found.len());
                }
            }
        }
        let mut found = Vec::from_iter(
            found.into_iter().map(|(m, order)| (bits_of(&m, self.slices.features), order, m)),
        );
        found.sort_by(|a, b| a.0.total_cmp(&b.0).then(a.1.cmp(&b.1)));
        Ok(found.into_iter().map(|(bits, _, machine)| (machine, bits)).collect())
    }

    /// The spoke of one word and the cycle of another, with some letters changed or put in.
    fn made_up_word(&self, random: &mut Rng) -> [Vec<Atoms>; 2] {
        let mut below = |bound: usize| random.u32(..bound.max(1) as u32) as usize;
        let words = &self.slices.words;
        let mut parts = [false, true].map(|is_cycle| match words.get(below(words.len())) {
            Some(word) => {
                Vec::from_iter(if is_cycle { word.cycle() } else { word.spoke() }.iter().copied())
            }
            None => vec![Atoms::from(self.is_plain); usize::from(is_cycle)],
        });
        for _ in 0..below(4) {
            let part = &mut parts[below(2)];
            let place = below(part.len());
            let old = part.get(place).copied().unwrap_or(0);
            let feature = 1 << below(self.slices.features);
            let new = if self.is_plain { feature } else { old ^ feature };
            match below(3) {
                0 if part.len() > 1 => part.truncate(place.max(1)),
                1 if !part.is_empty() => part[place] = new,
                _ => part.insert(place, new),
            }
        }
        parts
    }
}

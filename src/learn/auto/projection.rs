//! Finding the few propositions that matter among many.
//!
//! With many propositions nearly every letter is seen once, so a table over the letters can only
//! memorize. Instead, the words are projected to small sets of promising propositions, and a short
//! beam search shows for which set a simple automaton exists.

use rayon::prelude::*;

use super::description::Describer;
use super::working_set::WorkingSet;
use crate::automata::Dpa;
use crate::learn::beam::{self, Plan};
use crate::learn::problem::bits::subset_bits;
use crate::learn::problem::control::{Attempt, Control};
use crate::learn::problem::task::Task;
use crate::words::{Example, Letter, Numbering, Valuation};

/// Sets of `i + 1` propositions are drawn from the `POOLS[i]` most promising ones.
const POOLS: [usize; 4] = [32, 12, 8, 6];
const TRIAL_WORDS: usize = 400;
const TRIAL_STATES: usize = 8;
const TRIAL_WORK_PER_WORD: f64 = 5000.0;

/// A task in which only some propositions can be seen.
pub(super) struct Projection {
    pub task: Task,
    /// The letter here for each letter of the full task.
    letter_of: Vec<Letter>,
}

impl Projection {
    /// `None` if words of different signs become equal.
    fn new(
        full: &Task,
        valuations: &[Valuation],
        examples: &[Example],
        kept: &[usize],
    ) -> Option<Self> {
        let mut letters = Numbering::default();
        let visible = |all: &Valuation| {
            Valuation::new((0..kept.len()).filter(|&place| all.holds(kept[place])))
        };
        let letter_of: Vec<Letter> =
            valuations.iter().map(|all| letters.insert_full(visible(all)).0).collect();
        let project = |e: &Example| Example { word: e.word.map(|letter| letter_of[letter]), ..*e };
        let mut examples: Vec<Example> = examples.iter().map(project).collect();
        examples.sort_unstable();
        examples.dedup();
        let task = Task {
            letters: (0..letters.len()).collect(),
            valuations: Some(letters.into_iter().collect()),
            propositions: kept.len(),
            restriction: full.restriction.clone(),
            examples,
        };
        let is_contradictory = task.examples.windows(2).any(|pair| pair[0].word == pair[1].word);
        (!is_contradictory).then_some(Self { task, letter_of })
    }

    /// The projection for which the simplest automaton is found, if the task has many letters.
    pub fn best(full: &Task, effort: f64, control: &Control) -> Attempt<Option<Self>> {
        let Some(valuations) = full.valuations.as_ref().filter(|all| all.len() > 8) else {
            return Ok(None);
        };
        let words = WorkingSet::new(&full.examples);
        let ranked = ranked_propositions(full, valuations, words.examples());
        let examples = &words.examples()[..words.len().min(TRIAL_WORDS)];
        let work = (effort * TRIAL_WORK_PER_WORD * examples.len() as f64) as u64;
        let trial = |kept: &Vec<usize>| -> Attempt<Option<f32>> {
            let Some(Self { task, .. }) = Self::new(full, valuations, examples, kept) else {
                return Ok(None);
            };
            let plan = Plan { max_states: TRIAL_STATES, work, even_sizes: false };
            let mut describer = Describer::new(&task);
            let answers = beam::search(&task, &task.examples, plan, control)?.answers;
            Ok(answers
                .into_iter()
                .map(|dpa| describer.bits_of(&dpa.reduced()))
                .min_by(f32::total_cmp))
        };
        let mut scored = Vec::new();
        let mut sets: Vec<Vec<usize>> = vec![Vec::new()];
        for pool in POOLS.into_iter().take(ranked.len() - 1) {
            let longer = |set: &Vec<usize>| {
                let next = set.last().map_or(0, |last| last + 1)..pool.min(ranked.len());
                Vec::from_iter(next.map(|rank| [set, &[rank][..]].concat()))
            };
            sets = sets.iter().flat_map(longer).collect();
            let kept: Vec<Vec<usize>> =
                sets.iter().map(|set| set.iter().map(|&rank| ranked[rank]).collect()).collect();
            let bits: Vec<Option<f32>> = kept.par_iter().map(trial).collect::<Attempt<_>>()?;
            scored
                .extend(bits.into_iter().zip(kept).filter_map(|(bits, kept)| Some((bits?, kept))));
        }
        scored.sort_by(|a, b| a.0.total_cmp(&b.0));
        Ok(scored
            .iter()
            .take(8)
            .find_map(|(_, kept)| Self::new(full, valuations, &full.examples, kept)))
    }

    /// The table over the letters of the full task.
    pub fn lifted(&self, dpa: &Dpa) -> Dpa {
        let row = |state| self.letter_of.iter().map(move |&letter| dpa.step(state, letter));
        Dpa::new(self.letter_of.len(), (0..dpa.states()).flat_map(row))
    }
}

/// The propositions, first those that say most about the signs. After the first and the second,
/// what counts is what a proposition adds to them.
fn ranked_propositions(task: &Task, valuations: &[Valuation], examples: &[Example]) -> Vec<usize> {
    // Whether it holds never, sometimes or always: in the loop, in the word, at the first letter.
    let patterns = |proposition: usize, Example { word, .. }: &Example| {
        let holds = |&letter: &Letter| valuations[letter].holds(proposition);
        [word.cycle(), word.letters(), &word.letters()[..1]]
            .map(|part| usize::from(part.iter().any(holds)) + usize::from(part.iter().all(holds)))
    };
    let mut contexts = vec![[0; 3]; examples.len()];
    let mut ranked: Vec<usize> = (0..task.propositions).collect();
    for place in 0..ranked.len().min(3) {
        let unexplained_bits = |&proposition: &usize| {
            let mut counts = [[[0; 2]; 27]; 3];
            for (example, context) in examples.iter().zip(&contexts) {
                for (part, pattern) in patterns(proposition, example).into_iter().enumerate() {
                    counts[part][3 * context[part] + pattern][usize::from(example.positive)] += 1;
                }
            }
            counts.as_flattened().iter().map(|signs| subset_bits(signs[0], signs[1])).sum::<f32>()
                as u32
        };
        ranked[place..].sort_by_cached_key(unexplained_bits);
        for (example, context) in examples.iter().zip(&mut contexts) {
            let own = patterns(ranked[place], example);
            *context = std::array::from_fn(|part| 3 * context[part] + own[part]);
        }
    }
    ranked
}

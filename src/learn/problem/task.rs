//! A learning problem in the learners' terms: numbered letters, words, and the priorities allowed.

use std::ops::Range;

use super::options::{Acceptance, Options};
use crate::automata::{Automaton, Dpa, Priority, components, least_priority};
use crate::error::{Error, Result};
use crate::words::{Example, Letter, PackedExamples, Sample, Valuation};

/// The kind of automaton that is asked for.
#[derive(Clone, Debug)]
pub(crate) struct Restriction {
    /// The priorities that transitions on cycles may have.
    pub priorities: Range<Priority>,
    pub weak: bool,
}

impl Restriction {
    /// Fails if no automaton of the kind is consistent. Any finite sample has a weak automaton,
    /// so that happens only when a sign has no priority left.
    pub fn new(options: &Options, examples: &PackedExamples) -> Result<Self> {
        let mut priorities = match options.acceptance {
            Acceptance::Parity => 0..Priority::MAX,
            Acceptance::Buchi | Acceptance::Weak => 0..2,
            Acceptance::CoBuchi => 1..3,
        };
        let count =
            options.priorities.map_or(Priority::MAX, |k| k.try_into().unwrap_or(Priority::MAX));
        priorities.end = priorities.end.min(count);
        if priorities.is_empty() {
            return Err(Error::Invalid("the restrictions leave no priority to use".into()));
        }
        let has_no_priority =
            |e: &Example| !priorities.contains(&least_priority(priorities.start, e.positive));
        if priorities.len() == 1
            && let Some(example) = examples.iter().find(has_no_priority)
        {
            let sign = if example.positive { "positive" } else { "negative" };
            return Err(Error::RuledOut(format!(
                "priority {} alone, since it has a {sign} word",
                priorities.start
            )));
        }
        Ok(Self { priorities, weak: options.acceptance == Acceptance::Weak })
    }

    /// Whether a normalized automaton is of this kind, apart from its transient transitions.
    pub fn admits(&self, dpa: &Dpa) -> bool {
        let component = components(&dpa.ts);
        let mut priority_of = vec![None; dpa.states()];
        (0..dpa.states()).all(|state| {
            let own = component[state];
            dpa.row(state).filter(|&(target, _)| component[target] == own).all(|(_, priority)| {
                let first = *priority_of[own].get_or_insert(priority);
                // Under co-Büchi, a component that only accepts can take 2 in place of 0.
                let is_shifted = priority < self.priorities.start || first < self.priorities.start;
                let is_uniform = first == priority;
                let priority = if is_shifted { priority + 2 } else { priority };
                self.priorities.contains(&priority) && (is_uniform || !(self.weak || is_shifted))
            })
        })
    }

    /// Moves the priorities of an admitted automaton into the range.
    pub fn imposed_on(&self, mut dpa: Dpa) -> Dpa {
        if self.priorities.start == 0 {
            return dpa;
        }
        let raised = self.raised();
        dpa.priorities
            .iter_mut()
            .filter(|priority| **priority == 0)
            .for_each(|priority| *priority = raised);
        dpa.minimized()
    }

    /// An admitted automaton made normalized and minimal, with its priorities in the range.
    pub fn tidied(&self, automaton: Automaton) -> Result<Automaton> {
        let mut automaton = automaton.tidied()?;
        if self.priorities.start == 0 {
            return Ok(automaton);
        }
        automaton
            .edges
            .iter_mut()
            .filter(|e| e.priority == 0)
            .for_each(|e| e.priority = self.raised());
        automaton.quotient(&automaton.mealy_blocks()?)
    }

    /// What stands for priority 0 where that is not allowed.
    fn raised(&self) -> Priority {
        if self.priorities.contains(&2) { 2 } else { 1 }
    }
}

pub(crate) struct Task {
    /// Sorted, short words first.
    pub examples: PackedExamples,
    /// The sample's letter for each letter of the task.
    pub letters: Vec<Letter>,
    /// The least valuation of each letter; `None` for plain letters.
    pub valuations: Option<Vec<Valuation>>,
    pub propositions: usize,
    pub restriction: Restriction,
}

impl Task {
    /// Without the letters that occur in no word, unless all are asked for.
    pub fn new(sample: &Sample, options: &Options, all_letters: bool) -> Result<Self> {
        let mut used = sample.used_letters();
        if all_letters || sample.is_empty() {
            used.fill(true);
        }
        let letters: Vec<Letter> = (0..used.len()).filter(|&letter| used[letter]).collect();
        let mut examples = sample.examples.clone();
        if letters.len() < used.len() {
            examples.map_letters(|letter| letters.partition_point(|&earlier| earlier < letter));
        }
        let least = |&letter: &Letter| sample.alphabet.least(letter).clone();
        let valuations = (!sample.alphabet.is_plain()).then(|| letters.iter().map(least).collect());
        Ok(Self {
            restriction: Restriction::new(options, &examples)?,
            examples,
            letters,
            valuations,
            propositions: sample.alphabet.names().len(),
        })
    }
}

//! From the best answer of a ranking to a consistent automaton over the sample's alphabet.

use super::ranking::{Form, Found, Ranking};
use crate::automata::{Automaton, Edge};
use crate::error::Result;
use crate::learn::consistency::exceptions::{Extent, with_exceptions};
use crate::learn::guards::{Features, Machine};
use crate::learn::problem::candidate::{Answer, Candidate};
use crate::learn::problem::task::Task;
use crate::limits::Limits;
use crate::search::Control;
use crate::words::{Example, Label, Lasso, Sample, Word};

/// Exceptions are single words as long as they have at most this many letters in all. Half or twice
/// finds as many in suite `large`.
const EXACT_LETTERS: usize = 2000;

pub(super) struct Finisher<'a> {
    pub ranking: Ranking<'a>,
    pub best: Found,
    pub sample: &'a Sample,
    pub task: &'a Task,
    limits: Limits,
}

impl<'a> Finisher<'a> {
    pub fn new(
        mut ranking: Ranking<'a>,
        sample: &'a Sample,
        task: &'a Task,
        control: &Control,
    ) -> Result<Self> {
        if ranking.best.is_none() {
            for positive in [true, false] {
                let found =
                    ranking.machine(&Machine::constant(positive, &task.restriction), "constant");
                ranking.consider(found)?;
            }
        }
        let best = ranking.best.clone().expect("a constant answer ranks if no other does");
        Ok(Self { ranking, best, sample, task, limits: control.limits })
    }

    pub fn answer(&self) -> Result<Answer> {
        let (automaton, exceptions) =
            (self.labelled(&self.best)?, self.exceptions(self.best.errors));
        Ok(Answer {
            automaton: if exceptions > 0 { self.mended(automaton)? } else { automaton },
            learner: self.best.learner,
            exceptions,
            memorizes: self.ranking.memorizes(&self.best),
            simpler: self.ranking.simpler().map(|found| self.labelled(found)).transpose()?,
            rivals: Vec::new(),
        })
    }

    /// How many of so many `errors` are not tolerated.
    pub fn exceptions(&self, errors: usize) -> usize {
        errors.saturating_sub(self.task.tolerance.unwrap_or(0))
    }

    /// Adds the shortest errors as exceptions, until the others are tolerated.
    pub fn mended(&self, automaton: Automaton) -> Result<Automaton> {
        let wrong = automaton.misclassified_indices(self.sample);
        let mut wrong: Vec<Example> = wrong.map(|index| self.sample.examples.get(index)).collect();
        wrong.truncate(self.exceptions(wrong.len()));
        self.with_exceptions(&automaton, &wrong)
    }

    /// `word` must not be in the sample.
    pub fn with_sign_flipped(&self, automaton: &Automaton, word: Lasso) -> Result<Automaton> {
        let positive = !automaton.accepts(&Word::over(&self.sample.alphabet, &word));
        self.with_exceptions(automaton, &[Example { word, positive }])
    }

    fn with_exceptions(&self, automaton: &Automaton, wrong: &[Example]) -> Result<Automaton> {
        let restriction = &self.task.restriction;
        let are_few = wrong.iter().map(|e| e.word.letters().len()).sum::<usize>() <= EXACT_LETTERS;
        let extent =
            |example: &Example| match are_few && restriction.by_sink != Some(example.positive) {
                true => Extent::Word,
                false => Extent::Prefix,
            };
        let least = restriction.priorities.start;
        restriction.tidied(with_exceptions(
            automaton,
            wrong,
            self.sample,
            extent,
            least,
            &self.limits,
        )?)
    }

    pub fn labelled(&self, found: &Found) -> Result<Automaton> {
        match &found.form {
            Form::Table(dpa) => {
                let candidate = Candidate { dpa: dpa.clone(), learner: found.learner };
                Ok(candidate.labelled(self.task, &self.sample.alphabet)?.automaton)
            }
            Form::Rules(machine) => self.of_machine(machine, self.ranking.features()),
        }
    }

    /// The `features` must be propositions of the sample, or its plain letters.
    pub fn of_machine(&self, machine: &Machine, features: &Features) -> Result<Automaton> {
        let automaton = machine.labelled(
            features,
            &self.sample.alphabet,
            self.task.restriction.priorities.start,
        )?;
        self.task.restriction.tidied(with_whole_classes(automaton, self.sample, self.task)?)
    }
}

/// Guards are fitted to least valuations, so they may cut through a class of several valuations.
/// This gives each class that a word uses the edges of its least valuation.
fn with_whole_classes(automaton: Automaton, sample: &Sample, task: &Task) -> Result<Automaton> {
    let alphabet = &sample.alphabet;
    let is_wide = |letter: &&usize| !alphabet.are_single_valuations(&[**letter]);
    let classes: Vec<usize> = task.letters.iter().filter(is_wide).copied().collect();
    if classes.is_empty() {
        return Ok(automaton);
    }
    let (all, mut whole) = (alphabet.label(&classes), Automaton::new(alphabet.names().to_vec()));
    let widened = |label: &Label| {
        let inside = classes.iter().copied().filter(|&class| label.contains(alphabet.least(class)));
        label.without(&all)?.or(&alphabet.label(&Vec::from_iter(inside)))
    };
    let labels: Vec<Label> = automaton.labels.iter().map(widened).collect::<Result<_>>()?;
    for state in 0..automaton.states() {
        let edges =
            automaton.edges_of(state).iter().filter(|edge| !labels[edge.label()].is_false());
        let edge = |old: &Edge| {
            Edge::new(whole.add_label(labels[old.label()].clone()), old.target(), old.priority)
        };
        let row: Vec<Edge> = edges.map(edge).collect();
        whole.push_state(row);
    }
    Ok(whole)
}

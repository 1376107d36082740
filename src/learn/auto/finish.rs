//! From the best answer of a ranking to a consistent automaton over the sample's alphabet.

use super::ranking::{Form, Found, Ranking};
use crate::automata::{Automaton, Edge};
use crate::error::Result;
use crate::learn::consistency::exceptions::{Extent, with_exceptions};
use crate::learn::guards::Machine;
use crate::learn::problem::candidate::Answer;
use crate::learn::problem::control::Control;
use crate::learn::problem::labels;
use crate::learn::problem::task::Task;
use crate::words::{Label, Sample};

/// Exceptions are single words as long as they have at most this many letters in all.
const EXACT_LETTERS: usize = 2000;

pub(super) fn answer(
    mut ranking: Ranking,
    sample: &Sample,
    task: &Task,
    control: &Control,
) -> Result<Answer> {
    if ranking.best.is_none() {
        for priority in task.restriction.priorities.clone().take(2) {
            let found = ranking.machine(&Machine::constant(priority as u8), "constant");
            ranking.consider(found)?;
        }
    }
    let best = ranking.best.as_ref().expect("a constant answer ranks if no other does");
    let mut automaton = labelled(best, &ranking, sample, task)?;
    if best.errors > 0 {
        let letters: usize = automaton.misclassified(sample).map(|e| e.word.letters().len()).sum();
        let extent = if letters <= EXACT_LETTERS { Extent::Word } else { Extent::Prefix };
        let least = task.restriction.priorities.start;
        automaton = with_exceptions(&automaton, sample, |_| extent, least, &control.limits)?;
        automaton = task.restriction.tidied(automaton)?;
    }
    Ok(Answer {
        automaton,
        learner: best.learner,
        exceptions: best.errors,
        memorizes: ranking.memorizes(best),
    })
}

fn labelled(found: &Found, ranking: &Ranking, sample: &Sample, task: &Task) -> Result<Automaton> {
    match &found.form {
        Form::Table(dpa) => {
            labels::labelled(&task.restriction.imposed_on(dpa.clone()), task, &sample.alphabet)
        }
        Form::Rules(machine) => {
            let least = task.restriction.priorities.start;
            let automaton = machine.labelled(ranking.features(), sample.alphabet.names(), least)?;
            task.restriction.tidied(with_whole_classes(automaton, sample, task)?)
        }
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

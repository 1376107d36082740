//! A guess, as a list of rules or as an automaton.
//!
//! Rules are evaluated as they are. Their automaton may be large, and is built only for the teacher.

use automata::Automaton;
use automata::search::{Attempt, Control};

use super::words::{Candidate, Editor, numbered};
use crate::auto::Builder;
use crate::members::formulas::{Judgement, RuleList};
use crate::task::{Hypothesis, Task};

pub(super) struct Guess<'a> {
    pub hypothesis: &'a Hypothesis,
    /// The words that it was made from.
    pub task: &'a Task,
    pub form: Form<'a>,
}

pub(super) enum Form<'a> {
    Rules(&'a RuleList),
    Automaton(Box<Automaton>),
}

impl<'a> Guess<'a> {
    /// `None` if the automaton of a hypothesis without rules is too large.
    pub fn new(
        hypothesis: &'a Hypothesis,
        task: &'a Task,
        builder: &Builder,
        control: &Control,
    ) -> Attempt<Option<Self>> {
        let form = match RuleList::of(hypothesis) {
            Some(rules) => Some(Form::Rules(rules)),
            None => builder.automaton_of(hypothesis, control)?.map(Box::new).map(Form::Automaton),
        };
        Ok(form.map(|form| Self { hypothesis, task, form }))
    }

    pub fn judgements(&self, words: &[Candidate]) -> Vec<Judgement> {
        let (words, valuations) = numbered(words);
        match &self.form {
            Form::Rules(list) => {
                list.judge(&words, &self.task.without_words().with_valuations(Some(valuations)))
            }
            Form::Automaton(automaton) => {
                let runner = automaton.runner();
                let accepted = words.iter().map(|it| runner.accepts(&it.word, &valuations));
                accepted.map(|accepts| Judgement { accepts, rules: 0 }).collect()
            }
        }
    }

    /// Edits each of the `words` so many times as `edits` says. An edit is taken back if the guess then gives
    /// the other sign, or if a further rule catches the word. So the sign of the result shows what the guess lacks.
    pub fn vary(&self, words: &mut [Candidate], edits: &[usize], editor: &mut Editor) {
        let first = self.judgements(words);
        let mut left = edits.to_vec();
        // Most edits are taken back where the rules are strict.
        for _ in 0..3 * edits.iter().max().map_or(0, |&most| most + 2) {
            let places = Vec::from_iter((0..words.len()).filter(|&place| left[place] > 0));
            if places.is_empty() {
                break;
            }
            let edited = Vec::from_iter(places.iter().map(|&place| editor.edited(&words[place])));
            let judgements = self.judgements(&edited);
            for ((place, word), judgement) in places.into_iter().zip(edited).zip(judgements) {
                let Judgement { accepts, rules } = first[place];
                if judgement.accepts == accepts && judgement.rules & !rules == 0 {
                    words[place] = word;
                    left[place] -= 1;
                }
            }
        }
    }
}

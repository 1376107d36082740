//! The learner for a teacher and a membership oracle together, which is sure to end with the exact language.
//!
//! It learns the `leading` congruence and its `labels`, and puts priorities on it that fit the loops seen. A component
//! on which none fit gets cells, by `layering`. Each word that a `conjecture` gets wrong adds a class, a branch or a
//! block, or rules out some priorities.
//!
//! A free word refutes no hypothesis. Where the learner needs its sign to go on, it is taken to be negative. If the free
//! words are a regular language, the assumed signs make one too. Otherwise a wrong assumption mostly costs a spare class.

mod cell;
mod conjecture;
mod frame;
mod label_tests;
mod labels;
mod layering;
mod leading;
mod progress;
mod residual_tests;
mod structure;
mod tree;

use automata::Automaton;
use automata::search::{Attempt, Stop};
use automata::words::{Lasso, Numbering};

use self::conjecture::{Conjecture, fitted};
use self::structure::Structure;
use crate::active::knowledge::Knowledge;
use crate::active::testing::Tester;
use crate::active::tuning::TUNING;

/// Priorities are fitted to all words that were ever wrong, and to this many recent tests.
const RECENT_TESTS: usize = 1500;

pub(super) struct ExactLearner {
    structure: Structure,
    tester: Tester,
    /// The words that some hypothesis got wrong, and the tests that passed.
    witnesses: Numbering<Lasso>,
    passed: Vec<Lasso>,
    rechecked: usize,
    /// The revisions of the knowledge before this learner began.
    revisions: usize,
}

impl ExactLearner {
    pub fn new(knowledge: &mut Knowledge) -> Attempt<Self> {
        Ok(Self {
            structure: Structure::new(knowledge)?,
            tester: Tester::default(),
            witnesses: Numbering::default(),
            passed: Vec::new(),
            rechecked: 0,
            revisions: knowledge.revisions,
        })
    }

    /// Mends one fault, or returns the automaton that the teacher has accepted. Gives up if the queries run out, if
    /// the teacher only says that a trace has an accepted continuation, or if the cells get too deep.
    pub fn turn(&mut self, knowledge: &mut Knowledge) -> Attempt<Option<Automaton>> {
        knowledge.limit_assumptions();
        // The structure may rest on the sign that was assumed for a free word. To build it anew takes few queries.
        if self.revisions != knowledge.revisions {
            *self = Self::new(knowledge)?;
        }
        let Some(hypothesis) = self.hypothesis(knowledge)? else { return Ok(None) };
        let mut wrong = self.known_errors(&hypothesis, knowledge);
        if wrong.is_empty() && self.structure.test_labels(knowledge)? {
            return Ok(None);
        }
        if wrong.is_empty() {
            wrong = self.failed_tests(&hypothesis, knowledge)?;
        }
        if wrong.is_empty() {
            let automaton = hypothesis.automaton(&self.structure.leading, knowledge)?;
            let Some(words) = counterexamples(&automaton, knowledge)? else {
                return Ok(Some(automaton));
            };
            if self.revisions != knowledge.revisions {
                return Ok(None);
            }
            wrong.extend(words.into_iter().filter(|it| self.is_wrong(&hypothesis, it, knowledge)));
            if wrong.is_empty() {
                return Err(Stop::GaveUp);
            }
        }
        self.repair(wrong, knowledge)?;
        Ok(None)
    }

    fn is_wrong(&self, hypothesis: &Conjecture, word: &Lasso, knowledge: &Knowledge) -> bool {
        !word.is_finite()
            && knowledge.known(word)
                == Some(!hypothesis.accepts(word, &self.structure.leading, knowledge))
    }

    fn repair(&mut self, mut wrong: Vec<Lasso>, knowledge: &mut Knowledge) -> Attempt<()> {
        wrong.sort();
        // A new hypothesis is cheap, and may need no more queries.
        for word in wrong.iter().take(1 + self.structure.leading.size() / 16) {
            while self.structure.examine(word, knowledge)? {}
            self.witnesses.insert(word.clone());
        }
        Ok(())
    }

    /// The next hypothesis, unless making it has shown a fault in the structure.
    fn hypothesis(&mut self, knowledge: &mut Knowledge) -> Attempt<Option<Conjecture>> {
        let Structure { leading, layering, .. } = &self.structure;
        let mut runs = Vec::new();
        let mut words = Vec::new();
        for word in self.witnesses.iter().chain(self.passed.iter().rev().take(RECENT_TESTS)) {
            let run = leading.run(word, knowledge);
            if !layering.covers(run.cycle()[0].0) {
                runs.push((run, knowledge.known(word) == Some(true)));
                words.push(word);
            } else if layering.dissents(word, leading, knowledge) {
                // The DPA of cells that contradict each other can be huge.
                return self.repair(vec![word.clone()], knowledge).map(|()| None);
            }
        }
        match fitted(leading, &runs) {
            Ok(priorities) => {
                Conjecture::new(&self.structure, &priorities, &knowledge.control).map(Some)
            }
            Err(conflict) => {
                let words = conflict.iter().map(|&index| words[index].clone()).collect();
                self.resolve(words, knowledge).map(|()| None)
            }
        }
    }

    /// No priorities fit the loops of these `words`.
    fn resolve(&mut self, mut words: Vec<Lasso>, knowledge: &mut Knowledge) -> Attempt<()> {
        words.sort();
        for word in &words {
            if self.structure.examine(word, knowledge)? {
                return Ok(());
            }
        }
        self.structure.resolve(&words, knowledge)
    }

    fn known_errors(&mut self, hypothesis: &Conjecture, knowledge: &Knowledge) -> Vec<Lasso> {
        let wrong = Vec::from_iter(
            self.witnesses
                .iter()
                .filter(|word| self.is_wrong(hypothesis, word, knowledge))
                .cloned(),
        );
        if !wrong.is_empty() {
            return wrong;
        }
        let known = knowledge.len();
        let in_turn = (0..known.min(TUNING.rechecked))
            .map(|step| knowledge.get((self.rechecked + step) % known).0);
        let wrong: Vec<_> = in_turn
            .filter(|word| self.is_wrong(hypothesis, word, knowledge))
            .take(64)
            .cloned()
            .collect();
        self.rechecked += TUNING.rechecked;
        wrong
    }

    /// A round costs more than many queries. The more rounds there have been, the more is tested.
    fn tests_before_a_round(&self, edges: usize, knowledge: &Knowledge) -> usize {
        let rounds = knowledge.rounds;
        let eighths = match knowledge.len() < TUNING.few_words {
            true => rounds.saturating_sub(TUNING.untested_rounds),
            false => 4 + rounds,
        };
        ((8 + edges) * eighths / 8).min(TUNING.random_tests + edges)
    }

    /// The tests that `hypothesis` fails, from the first batch in which it fails any.
    fn failed_tests(
        &mut self,
        hypothesis: &Conjecture,
        knowledge: &mut Knowledge,
    ) -> Attempt<Vec<Lasso>> {
        let edges = hypothesis.edges();
        let mut batch = 2 + edges / 16;
        // A membership oracle that is broken should show that before the teacher has worked.
        let fewest = if knowledge.rounds == 0 { batch } else { 0 };
        let mut left = self.tests_before_a_round(edges, knowledge).max(fewest);
        while left > 0 {
            let count = batch.min(left);
            let letter = |edge, random: &mut _| {
                hypothesis.letter(edge, &self.structure.leading, random, knowledge)
            };
            let mut words = self.tester.words(&hypothesis.rows, count, letter);
            knowledge.answers(&words)?;
            words.retain(|word| knowledge.known(word).is_some());
            let (wrong, right): (Vec<_>, Vec<_>) =
                words.into_iter().partition(|word| self.is_wrong(hypothesis, word, knowledge));
            self.passed.extend(right);
            if !wrong.is_empty() {
                return Ok(wrong);
            }
            left -= count;
            batch = batch + batch / 2;
        }
        Ok(Vec::new())
    }
}

/// Lassos that `automaton` gets wrong, from the bounds or else from the teacher. `None` if the teacher accepts it.
fn counterexamples(
    automaton: &Automaton,
    knowledge: &mut Knowledge,
) -> Attempt<Option<Vec<Lasso>>> {
    let mut words = knowledge.missed_bounds(automaton)?;
    if words.is_empty() {
        let Some(refutation) = knowledge.refutation(automaton)? else { return Ok(None) };
        for word in refutation.words {
            let is_ruled_out = word.is_finite() && knowledge.known(&word) == Some(false);
            words.extend(if is_ruled_out {
                knowledge.continued(&word, automaton)?
            } else {
                Some(word)
            });
        }
    }
    Ok(Some(words))
}

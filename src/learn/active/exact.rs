//! The learner for a teacher and a membership oracle together, which ends with the exact language.
//!
//! It learns the leading congruence, and puts priorities on it that fit the loops seen. A component on which
//! none fit gets cells. Each word that a hypothesis gets wrong adds a class, a branch or a block, or rules out
//! some priorities.

use automata::Automaton;
use automata::search::{Attempt, Stop};
use automata::words::{Lasso, Numbering};

use super::conjecture::{Conjecture, fitted};
use super::guessing::guess;
use super::knowledge::Knowledge;
use super::structure::Structure;
use super::testing::Tester;
use super::tuning::TUNING;
use crate::task::Options;

/// Priorities are fitted to all words that were ever wrong, and to this many recent tests.
const RECENT_TESTS: usize = 1500;
/// Before a round, on top of one for each edge.
const MOST_TESTS: usize = 400;

struct Hypothesizer<'k, 'a> {
    knowledge: &'k mut Knowledge<'a>,
    structure: Structure,
    tester: Tester,
    /// The words that some hypothesis got wrong, and the tests that passed.
    witnesses: Numbering<Lasso>,
    passed: Vec<Lasso>,
    rechecked: usize,
    guessing: Guessing,
}

/// The passive learner gets one go, at the first loops that no priorities fit or after some queries.
#[derive(PartialEq)]
enum Guessing {
    NotYet,
    Due,
    Done,
}

/// Gives up if the queries run out, if the teacher only says that a trace has an accepted continuation, or if
/// the cells get too deep.
pub(super) fn learn(knowledge: &mut Knowledge, options: &Options) -> Attempt<Automaton> {
    let mut learner = Hypothesizer {
        structure: Structure::new(knowledge)?,
        knowledge,
        tester: Tester::default(),
        witnesses: Numbering::default(),
        passed: Vec::new(),
        rechecked: 0,
        guessing: Guessing::NotYet,
    };
    loop {
        learner.knowledge.control.poll()?;
        if (learner.guessing == Guessing::Due || learner.knowledge.queries >= TUNING.guess_from)
            && std::mem::replace(&mut learner.guessing, Guessing::Done) != Guessing::Done
            && let Some(automaton) = guess(learner.knowledge, options)?
        {
            return Ok(automaton);
        }
        let Some(hypothesis) = learner.hypothesis()? else { continue };
        let mut wrong = learner.known_errors(&hypothesis);
        if wrong.is_empty() {
            wrong = learner.failed_tests(&hypothesis)?;
        }
        if wrong.is_empty() {
            let automaton = hypothesis.automaton(&learner.structure.leading, learner.knowledge)?;
            let Some(refutation) = learner.knowledge.refutation(&automaton)? else {
                return Ok(automaton);
            };
            for word in refutation.words {
                let is_ruled_out =
                    word.is_finite() && learner.knowledge.known(&word) == Some(false);
                let lasso = if is_ruled_out {
                    learner.knowledge.continued(&word, &automaton)?
                } else {
                    Some(word)
                };
                wrong.extend(lasso.filter(|word| learner.is_wrong(&hypothesis, word)));
            }
            if wrong.is_empty() {
                return Err(Stop::GaveUp);
            }
        }
        learner.repair(wrong)?;
    }
}

impl Hypothesizer<'_, '_> {
    fn is_wrong(&self, hypothesis: &Conjecture, word: &Lasso) -> bool {
        !word.is_finite()
            && self.knowledge.known(word)
                == Some(!hypothesis.accepts(word, &self.structure.leading, self.knowledge))
    }

    fn repair(&mut self, mut wrong: Vec<Lasso>) -> Attempt<()> {
        wrong.sort();
        // A new hypothesis is cheap, and may need no more queries.
        for word in wrong.iter().take(1 + self.structure.leading.size() / 16) {
            while self.structure.examine(word, self.knowledge)? {}
            self.witnesses.insert(word.clone());
        }
        Ok(())
    }

    /// The next hypothesis, unless making it has shown a fault in the structure.
    fn hypothesis(&mut self) -> Attempt<Option<Conjecture>> {
        let Structure { leading, layering, .. } = &self.structure;
        let mut runs = Vec::new();
        let mut words = Vec::new();
        for word in self.witnesses.iter().chain(self.passed.iter().rev().take(RECENT_TESTS)) {
            let run = leading.run(word, self.knowledge);
            if !layering.covers(run.cycle()[0].0) {
                runs.push((run, self.knowledge.known(word) == Some(true)));
                words.push(word);
            } else if layering.dissents(word, leading, self.knowledge) {
                // The DPA of cells that contradict each other can be huge.
                return self.repair(vec![word.clone()]).map(|()| None);
            }
        }
        match fitted(leading, &runs) {
            Ok(priorities) => {
                Conjecture::new(&self.structure, &priorities, &self.knowledge.control).map(Some)
            }
            Err(conflict) => {
                let words = conflict.iter().map(|&index| words[index].clone()).collect();
                self.resolve(words).map(|()| None)
            }
        }
    }

    /// No priorities fit the loops of these `words`.
    fn resolve(&mut self, mut words: Vec<Lasso>) -> Attempt<()> {
        words.sort();
        for word in &words {
            if self.structure.examine(word, self.knowledge)? {
                return Ok(());
            }
        }
        if self.guessing == Guessing::NotYet {
            self.guessing = Guessing::Due;
            return Ok(());
        }
        self.structure.resolve(&words, self.knowledge)
    }

    fn known_errors(&mut self, hypothesis: &Conjecture) -> Vec<Lasso> {
        let wrong = Vec::from_iter(
            self.witnesses.iter().filter(|word| self.is_wrong(hypothesis, word)).cloned(),
        );
        if !wrong.is_empty() {
            return wrong;
        }
        let known = self.knowledge.len();
        let in_turn = (0..known.min(TUNING.rechecked))
            .map(|step| self.knowledge.get((self.rechecked + step) % known).0);
        let wrong: Vec<_> =
            in_turn.filter(|word| self.is_wrong(hypothesis, word)).take(64).cloned().collect();
        self.rechecked += TUNING.rechecked;
        wrong
    }

    /// A round costs more than many queries. The more rounds there have been, the more is tested.
    fn tests_before_a_round(&self, edges: usize) -> usize {
        let rounds = self.knowledge.rounds;
        let eighths = match self.knowledge.len() < TUNING.guessing_words {
            true => rounds.saturating_sub(TUNING.untested_rounds),
            false => 4 + rounds,
        };
        ((8 + edges) * eighths / 8).min(MOST_TESTS + edges)
    }

    /// The tests that `hypothesis` fails, from the first batch in which it fails any.
    fn failed_tests(&mut self, hypothesis: &Conjecture) -> Attempt<Vec<Lasso>> {
        let leading = &self.structure.leading;
        let edges = hypothesis.edges() + leading.size() - leading.branches();
        let mut batch = 2 + edges / 16;
        // A membership oracle that is broken should show that before the teacher has worked.
        let fewest = if self.knowledge.rounds == 0 { batch } else { 0 };
        let mut left = self.tests_before_a_round(edges).max(fewest);
        while left > 0 {
            let count = batch.min(left);
            let letter = |edge, random: &mut _| {
                hypothesis.letter(edge, &self.structure.leading, random, self.knowledge)
            };
            let words = self.tester.words(&hypothesis.rows, count, letter);
            self.knowledge.signs(&words)?;
            let (wrong, right): (Vec<_>, Vec<_>) =
                words.into_iter().partition(|word| self.is_wrong(hypothesis, word));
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

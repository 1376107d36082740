//! The questions to the membership oracle.
//!
//! They go in batches, without the words that have an answer or whose sign a bound gives. About whole runs, the oracle
//! sees each run in one spelling, and any other word is rejected without a question.

use automata::search::{Attempt, Stop};
use automata::words::{Lasso, Letter, Numbering, Valuation, Word};
use automata::{Error, Result};

use super::{Knowledge, Witness};
use crate::active::oracles::has_passed;

impl Knowledge<'_> {
    pub fn sign(&mut self, word: &Lasso) -> Attempt<bool> {
        if let Some(sign) = self.known(word) {
            return Ok(sign);
        }
        Ok(self.signs(std::slice::from_ref(word))?[0])
    }

    /// The signs of the `words`. Gives up if one of them is free, or as [`Self::answers`] does.
    pub fn signs(&mut self, words: &[Lasso]) -> Attempt<Vec<bool>> {
        self.answers(words)?.into_iter().collect::<Option<_>>().ok_or(Stop::GaveUp)
    }

    /// The sign of each word that is not free. The oracle is asked for the new ones in one batch. Gives up if too
    /// few queries are left.
    pub fn answers(&mut self, words: &[Lasso]) -> Attempt<Vec<Option<bool>>> {
        self.control.poll()?;
        let new: Numbering<&Lasso> = words.iter().filter(|word| !self.is_answered(word)).collect();
        self.ask(new.into_iter().cloned().collect())?;
        if !words.iter().all(|word| self.is_answered(word)) {
            return Err(self.control.poll().err().unwrap_or(Stop::GaveUp));
        }
        Ok(words.iter().map(|word| self.known(word)).collect())
    }

    /// Keeps as many answers as the membership oracle gives before its queries run out, the timeout comes or it
    /// fails.
    pub(super) fn ask(&mut self, new: Vec<Lasso>) -> Result<()> {
        // The oracle is asked only about whole runs, in their one spelling. Any other word is rejected.
        let Some(run_marker) = self.run_marker else { return self.ask_member(new) };
        let runs = Vec::from_iter(new.iter().map(|word| self.run_of(word, run_marker)));
        let unknown = runs.iter().flatten().filter(|run| !self.is_answered(run));
        let outcome = self.ask_member(Numbering::from_iter(unknown.cloned()).into_iter().collect());
        for (word, run) in new.into_iter().zip(runs) {
            match run {
                Some(run) if self.free.contains(&run) => drop(self.free.insert(word)),
                Some(run) => {
                    let said = self.signs.get(&run).copied();
                    self.signs.extend(said.map(|said| (word, said)));
                }
                None => drop(self.signs.insert(word, (false, Witness::Form))),
            }
        }
        outcome
    }

    /// `word` with nothing true after its end, if it is a whole run.
    pub(super) fn run_of(&mut self, word: &Lasso, run_marker: usize) -> Option<Lasso> {
        let is_step = |&letter: &Letter| self.valuations[letter.index()].holds(run_marker);
        let (steps, rest) =
            word.letters().split_at(word.spoke().iter().take_while(|it| is_step(it)).count());
        let has_ended = !word.is_finite() && !rest.iter().any(is_step);
        has_ended.then(|| Lasso::new(steps, &[self.letter(Valuation::default())]))
    }

    fn ask_member(&mut self, new: Vec<Lasso>) -> Result<()> {
        let is_settled =
            |word: &Lasso| self.settled.iter().any(|automaton| automaton.accepts(&self.word(word)));
        let (settled, mut asked): (Vec<_>, Vec<_>) = new.into_iter().partition(is_settled);
        self.free.extend(settled);
        asked.truncate(self.queries_left());
        let deadline = self.control.deadline;
        let mut answers = Vec::new();
        let words: Vec<Word> = asked.iter().map(|word| self.word(word)).collect();
        let is_wanted = !words.is_empty() && !has_passed(deadline);
        let Some(member) = self.oracles.member.as_mut().filter(|_| is_wanted) else {
            return Ok(());
        };
        let outcome = member(&words, deadline, &mut answers);
        let is_excused = outcome.is_err() || has_passed(deadline);
        if answers.len() > words.len() || (answers.len() < words.len() && !is_excused) {
            return Err(miscounted(answers.len(), words.len()));
        }
        self.queries += answers.len();
        for (word, answer) in asked.into_iter().zip(answers) {
            if let Some(sign) = answer {
                self.signs.insert(word, (sign, Witness::Member));
            } else {
                self.free.insert(word);
            }
        }
        outcome
    }
}

fn miscounted(signs: usize, words: usize) -> Error {
    Error::Oracle(format!("the oracle gave {signs} signs for {words} words"))
}

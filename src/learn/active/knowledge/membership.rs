//! The questions to the membership oracle.
//!
//! They go in batches, without the words that have an answer or whose sign a bound gives. About whole runs, the oracle
//! sees each run in one spelling, and any other word is rejected without a question.

use automata::search::{Attempt, Stop};
use automata::words::{Lasso, Letter, Numbering, Valuation, Word};
use automata::{Error, Result};

use super::{Knowledge, Settled, Witness};
use crate::active::oracles::has_passed;

impl Knowledge<'_> {
    /// The sign of `word` for the exact learner, to which a free word is negative.
    pub fn assumed(&self, word: &Lasso) -> Option<bool> {
        self.known(word).or_else(|| self.unsampled.contains_key(word).then_some(false))
    }

    /// Assumed signs need not make a regular language, so one turn of the exact learner might never end. After this call,
    /// [`Self::signs`] gives up once the queries have about doubled.
    pub fn limit_assumptions(&mut self) {
        const FEW_QUERIES: usize = 10_000;
        self.last_assumption = 2 * self.queries + FEW_QUERIES;
    }

    pub fn sign(&mut self, word: &Lasso) -> Attempt<bool> {
        if let Some(sign) = self.assumed(word) {
            return Ok(sign);
        }
        Ok(self.signs(std::slice::from_ref(word))?[0])
    }

    /// The [assumed](Self::assumed) signs of the `words`. Gives up as [`Self::answers`] does, or at the limit.
    pub fn signs(&mut self, words: &[Lasso]) -> Attempt<Vec<bool>> {
        if self.has_free_words && self.queries > self.last_assumption {
            return Err(Stop::GaveUp);
        }
        Ok(self.answers(words)?.into_iter().map(|sign| sign == Some(true)).collect())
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
                Some(run) if self.unsampled.contains_key(&run) => {
                    self.unsampled.insert(word, self.known(&run));
                }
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

    /// What settles the word with these `steps`, if anything does.
    fn settling(&self, steps: &[Valuation], spoke: usize) -> Option<&Settled> {
        let word = Lasso::from_canonical(Letter::first(steps.len()).collect(), spoke);
        self.settled.iter().find(|settled| settled.words.runner().accepts(&word, steps))
    }

    pub fn is_settled(&self, steps: &[Valuation], spoke: usize) -> bool {
        !self.settled.is_empty() && self.settling(steps, spoke).is_some()
    }

    /// Whether only the membership oracle can tell the sign of `word`.
    pub fn needs_a_query(&mut self, word: &Lasso) -> bool {
        if !self.settled.is_empty() && !self.is_answered(word) {
            let steps = word.letters().iter().map(|&letter| self.valuations[letter].clone());
            let settled = self.settling(&Vec::from_iter(steps), word.spoke().len());
            self.unsampled.extend(settled.map(|settled| (word.clone(), settled.sign)));
        }
        !self.is_answered(word)
    }

    fn ask_member(&mut self, mut asked: Vec<Lasso>) -> Result<()> {
        asked.retain(|word| self.needs_a_query(word));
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
        self.batches += 1;
        for (word, answer) in asked.into_iter().zip(answers) {
            if let Some(sign) = answer {
                self.signs.insert(word, (sign, Witness::Member));
            } else {
                self.unsampled.insert(word, None);
                self.has_free_words = true;
            }
        }
        outcome
    }
}

fn miscounted(signs: usize, words: usize) -> Error {
    Error::Oracle(format!("the oracle gave {signs} signs for {words} words"))
}

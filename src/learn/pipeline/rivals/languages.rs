//! A set of automata with pairwise different languages.
//!
//! It keeps a word for each difference that it has found, and each automaton's verdicts on those words. A new automaton
//! can be equivalent only to the known automaton with the same verdicts, so one equivalence check is enough.

use automata::limits::Limits;
use automata::words::Word;
use automata::{Automaton, Result};

pub(crate) struct Languages {
    pub automata: Vec<Automaton>,
    pub words: Vec<Word>,
    /// For each automaton, its verdict on each word.
    pub verdicts: Vec<Vec<bool>>,
    seen: Vec<Automaton>,
    is_plain: bool,
    limits: Limits,
}

impl Languages {
    pub fn new(first: &Automaton, is_plain: bool, limits: Limits) -> Self {
        let automata = vec![first.clone()];
        let verdicts = vec![Vec::new()];
        Self { automata, words: Vec::new(), verdicts, seen: Vec::new(), is_plain, limits }
    }

    /// Whether this very automaton was asked about before.
    pub fn has_seen(&mut self, automaton: &Automaton) -> bool {
        let is_same = |old: &Automaton| {
            old.edges == automaton.edges && old.labels.iter().eq(&automaton.labels)
        };
        let has_seen = self.seen.iter().any(is_same);
        self.seen.extend((!has_seen).then(|| automaton.clone()));
        has_seen
    }

    /// Adds `automaton`, unless its language is there.
    pub fn insert(&mut self, automaton: Automaton) -> Result<bool> {
        let its_verdicts: Vec<bool> =
            self.words.iter().map(|word| automaton.accepts(word)).collect();
        let twin = self.verdicts.iter().position(|verdicts| *verdicts == its_verdicts);
        let difference = twin
            .map(|twin| self.automata[twin].difference(&automaton, self.is_plain, &self.limits));
        let word = match difference.transpose()? {
            Some(None) => return Ok(false),
            found => found.flatten().map(|difference| difference.word()),
        };
        self.automata.push(automaton);
        self.verdicts.push(its_verdicts);
        word.into_iter().for_each(|word| self.add_word(word));
        Ok(true)
    }

    pub fn add_word(&mut self, word: Word) {
        for (automaton, verdicts) in self.automata.iter().zip(&mut self.verdicts) {
            verdicts.push(automaton.accepts(&word));
        }
        self.words.push(word);
    }
}

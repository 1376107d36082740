//! Other answers that fit the sample, with other languages.
//!
//! Some are those that the searches came across. The others are the best answer with a small change,
//! and cost its bits plus what the change adds to its rules.

use super::finish::Finisher;
use crate::automata::Automaton;
use crate::error::Result;
use crate::learn::guards::neighbours;
use crate::learn::problem::{EXCEPTION_BITS, Hypothesis, Options, Rival};
use crate::limits::Limits;
use crate::search::{Control, Stop};
use crate::words::{Example, Lasso, Letter, Sample, Word};

/// The work on neighbours of the best answer, for the usual number of rivals.
const WORK: f64 = 1e7;
/// Most neighbours repeat a language. This many are looked at for each rival that is wanted.
const TRIES_PER_RIVAL: usize = 40;

/// Up to `options.top` rivals, of which `answer` is the first.
pub(super) fn best(
    finisher: &Finisher,
    answer: &Automaton,
    options: &Options,
    control: &Control,
) -> Result<Vec<Rival>> {
    let (task, best) = (finisher.task, &finisher.best);
    let least = task.score(best);
    if options.top < 2 {
        return Ok(Vec::from_iter(
            (options.top == 1).then(|| Rival::ranked(answer.clone(), 0, least)),
        ));
    }
    let mut languages = Languages::new(answer, finisher.sample.alphabet.is_plain(), control.limits);
    let mut scores = vec![least];
    for candidate in candidates(finisher, options, control)?
        .iter()
        .take(options.top.saturating_mul(TRIES_PER_RIVAL))
    {
        if let Some(automaton) = finisher.automaton_of(candidate)?
            && !languages.has_seen(&automaton)
            && let Some((automaton, errors)) = fitted(finisher, automaton)?
            && languages.insert(automaton)?
        {
            scores.push(task.score(&Hypothesis { errors, ..candidate.clone() }).max(least));
        }
        if scores.len() == options.top || control.poll().is_err() {
            break;
        }
    }
    let missing = if scores.len() < options.top { options.top.saturating_mul(4) } else { 0 };
    for word in unseen_words(finisher).take(missing).take_while(|_| control.poll().is_ok()) {
        if scores.len() < options.top
            && let Some(flipped) = finisher.with_sign_flipped(answer, word)?
            && languages.insert(flipped)?
        {
            scores.push(least + EXCEPTION_BITS);
        }
    }
    Ok(ranked(languages.automata, scores))
}

fn ranked(automata: Vec<Automaton>, scores: Vec<f32>) -> Vec<Rival> {
    let mut rivals: Vec<_> = automata.into_iter().zip(scores).collect();
    rivals.sort_by(|a, b| a.1.total_cmp(&b.1));
    (0..).zip(rivals).map(|(rank, (own, bits))| Rival::ranked(own, rank, bits)).collect()
}

/// The hypotheses that the members have offered and the neighbours of the best, by their bits.
fn candidates(
    finisher: &Finisher,
    options: &Options,
    control: &Control,
) -> Result<Vec<Hypothesis>> {
    let Finisher { base, task, sample, best, .. } = finisher;
    let work = WORK * (options.effort * (1.0 + options.top as f64 / 24.0)).clamp(0.05, 100.0);
    // Half of the time is kept for comparing them.
    let mut all =
        match neighbours(base, task, &sample.alphabet, work as u64, &control.for_share(0.5)) {
            Err(Stop::Failed(error)) => return Err(error),
            other => other.unwrap_or_default(),
        };
    all.iter_mut().for_each(|neighbour| neighbour.bits += best.bits);
    all.splice(..0, finisher.ranking.others.iter().flatten().cloned());
    all.sort_by(|a, b| a.bits.total_cmp(&b.bits));
    Ok(all)
}

/// `automaton` with the exceptions that it needs, and its errors, unless it fits much worse than the best.
fn fitted(finisher: &Finisher, automaton: Automaton) -> Result<Option<(Automaton, usize)>> {
    let (least, most) = (finisher.best.errors, 2 * finisher.best.errors + 1);
    let errors = automaton.misclassified_indices(finisher.sample).take(most + 1).count();
    Ok(match finisher.task.exceptions(errors) {
        exceptions if errors > most || exceptions > finisher.task.exceptions(least) => None,
        0 => Some((automaton, errors)),
        _ => Some((finisher.mended(&automaton)?, errors)),
    })
}

/// Short words that the sample does not have. Where no small change fits, the rivals that remain
/// are the answer with one of them as an exception.
fn unseen_words(finisher: &Finisher) -> impl Iterator<Item = Lasso> {
    let (Sample { alphabet, examples, .. }, task) = (finisher.sample, finisher.task);
    let letters = if alphabet.is_plain() {
        Vec::from_iter(Letter::first(alphabet.len()))
    } else {
        task.letters.clone()
    };
    let is_new = |word: &Lasso| {
        [false, true]
            .iter()
            .all(|&positive| !examples.contains(&Example { word: word.clone(), positive }))
    };
    Lasso::all(letters.len())
        .take(100_000)
        .map(move |word| word.map(|letter| letters[letter]))
        .filter(is_new)
}

/// Automata with pairwise different languages, and words that tell them apart. So a newcomer needs
/// to be compared with just the one that agrees with it on those words.
pub(super) struct Languages {
    pub automata: Vec<Automaton>,
    pub words: Vec<Word>,
    /// By automaton, then word.
    pub verdicts: Vec<Vec<bool>>,
    seen: Vec<Automaton>,
    is_plain: bool,
    limits: Limits,
}

impl Languages {
    pub fn new(first: &Automaton, is_plain: bool, limits: Limits) -> Self {
        let (automata, verdicts) = (vec![first.clone()], vec![Vec::new()]);
        Self { automata, words: Vec::new(), verdicts, seen: Vec::new(), is_plain, limits }
    }

    /// Whether this very automaton was asked about before.
    fn has_seen(&mut self, automaton: &Automaton) -> bool {
        let is_same = |old: &Automaton| {
            old.edges == automaton.edges && old.labels.iter().eq(&automaton.labels)
        };
        let has_seen = self.seen.iter().any(is_same);
        self.seen.extend((!has_seen).then(|| automaton.clone()));
        has_seen
    }

    /// Adds `automaton`, unless its language is there.
    pub fn insert(&mut self, automaton: Automaton) -> Result<bool> {
        let own: Vec<bool> = self.words.iter().map(|word| automaton.accepts(word)).collect();
        let twin = self.verdicts.iter().position(|verdicts| *verdicts == own);
        let difference = twin
            .map(|twin| self.automata[twin].difference(&automaton, self.is_plain, &self.limits));
        let word = match difference.transpose()? {
            Some(None) => return Ok(false),
            found => found.flatten().map(|difference| difference.word(self.is_plain)),
        };
        self.automata.push(automaton);
        self.verdicts.push(own);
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

//! Other answers that fit the sample, with other languages.
//!
//! Some are those that the searches came across. The others are the best answer with a small change,
//! and cost its bits plus what the change adds to its rules.

use rayon::prelude::*;

use super::finish::Finisher;
use super::ranking::{EXCEPTION_BITS, Found};
use super::rule_search::{LETTERS_PER_WORD, WORDS};
use super::working_set::WorkingSet;
use crate::automata::Automaton;
use crate::error::Result;
use crate::learn::guards::{Features, Machine, Neighbourhood, Slices, bits_of};
use crate::learn::problem::options::{Options, Rival};
use crate::limits::Limits;
use crate::search::{Attempt, Control, Stop};
use crate::words::{Example, Lasso, Sample, Word};

/// The work around the best answer, and then around each of its best few neighbours. Half or twice
/// of any of these three finds 31 to 33 of 42 in suite `member`, against 31.
const WORK: f64 = 1e7;
const CENTRES: usize = 4;
/// Most neighbours repeat a language. This many are looked at for each rival that is wanted.
const TRIES_PER_RIVAL: usize = 40;

enum Source<'a> {
    Searched(&'a Found),
    Neighbour(Machine),
}

/// Up to `options.top` rivals, of which `answer` is the first.
pub(super) fn best(
    finisher: &Finisher,
    answer: &Automaton,
    options: &Options,
    control: &Control,
) -> Result<Vec<Rival>> {
    let (ranking, best) = (&finisher.ranking, &finisher.best);
    let least = ranking.score(best);
    if options.top < 2 {
        return Ok(Vec::from_iter(
            (options.top == 1).then(|| Rival::ranked(answer.clone(), 0, least)),
        ));
    }
    let base = finisher.labelled(best)?;
    let features = Features::of_names(finisher.task, &finisher.sample.alphabet, &base);
    let near = match neighbours(finisher, &base, &features, options, control) {
        Err(Stop::Failed(error)) => return Err(error),
        other => other.unwrap_or_default(),
    };
    let mut languages = Languages::new(answer, finisher.sample.alphabet.is_plain(), control.limits);
    let mut scores = vec![least];
    for (bits, source) in
        candidates(finisher, near).take(options.top.saturating_mul(TRIES_PER_RIVAL))
    {
        let automaton = match source {
            Source::Searched(found) => finisher.labelled(found)?,
            Source::Neighbour(machine) => finisher.of_machine(&machine, &features)?,
        };
        if !languages.has_seen(&automaton)
            && let Some((automaton, errors)) = fitted(finisher, automaton)?
            && languages.insert(automaton)?
        {
            scores.push(ranking.score(&Found { bits, errors, ..best.clone() }).max(least));
        }
        if scores.len() == options.top || control.poll().is_err() {
            break;
        }
    }
    let missing = if scores.len() < options.top { options.top.saturating_mul(4) } else { 0 };
    for word in unseen_words(finisher).take(missing).take_while(|_| control.poll().is_ok()) {
        if scores.len() < options.top
            && languages.insert(finisher.with_sign_flipped(answer, word)?)?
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

/// The answers that the searches have met and the machines `near` the best, by their bits.
fn candidates<'a>(
    finisher: &'a Finisher,
    near: Vec<(Machine, f32)>,
) -> impl Iterator<Item = (f32, Source<'a>)> {
    let searched = finisher.ranking.others.iter().flatten();
    let mut all = Vec::from_iter(searched.map(|found| (found.bits, Source::Searched(found))));
    all.extend(
        near.into_iter().map(|(own, more)| (finisher.best.bits + more, Source::Neighbour(own))),
    );
    all.sort_by(|a, b| a.0.total_cmp(&b.0));
    all.into_iter()
}

/// `automaton` with the exceptions that it needs, and its errors, unless it fits much worse than the best.
fn fitted(finisher: &Finisher, automaton: Automaton) -> Result<Option<(Automaton, usize)>> {
    let (least, most) = (finisher.best.errors, 2 * finisher.best.errors + 1);
    let errors = automaton.misclassified_indices(finisher.sample).take(most + 1).count();
    Ok(match finisher.exceptions(errors) {
        exceptions if errors > most || exceptions > finisher.exceptions(least) => None,
        0 => Some((automaton, errors)),
        _ => Some((finisher.mended(automaton)?, errors)),
    })
}

/// Short words that the sample does not have. Where no small change fits, the rivals that remain
/// are the answer with one of them as an exception.
fn unseen_words(finisher: &Finisher) -> impl Iterator<Item = Lasso> {
    let (Sample { alphabet, examples, .. }, task) = (finisher.sample, finisher.task);
    let letters =
        if alphabet.is_plain() { Vec::from_iter(0..alphabet.len()) } else { task.letters.clone() };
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

/// Machines near `base`, with the bits that they have more.
fn neighbours(
    finisher: &Finisher,
    base: &Automaton,
    features: &Features,
    options: &Options,
    control: &Control,
) -> Attempt<Vec<(Machine, f32)>> {
    let (task, is_plain) = (finisher.task, finisher.sample.alphabet.is_plain());
    let centre = Machine::of_automaton(base, features, is_plain)
        .filter(|_| features.len() > 0)
        .ok_or(Stop::GaveUp)?;
    let slices =
        Slices::new(WorkingSet::new(&task.examples, WORDS, LETTERS_PER_WORD).examples(), features);
    let hood = Neighbourhood { slices: &slices, restriction: &task.restriction, is_plain, control };
    let work =
        (WORK * (options.effort * (1.0 + options.top as f64 / 24.0)).clamp(0.05, 100.0)) as u64;
    let mut found = hood.around(&centre, work, 0)?;
    let further = |(seed, (machine, _)): (usize, &(Machine, f32))| {
        hood.around(machine, work / 2, seed as u64 + 1)
    };
    let more: Vec<_> =
        found.par_iter().take(CENTRES).enumerate().map(further).collect::<Attempt<_>>()?;
    found.extend(more.into_iter().flatten());
    let own = bits_of(&centre, features.len());
    Ok(found.into_iter().map(|(machine, bits)| (machine, bits - own)).collect())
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

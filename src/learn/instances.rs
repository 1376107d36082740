//! Learning from words with open letters, by their instances.
//!
//! The searches see a few instances of each line. Their answer is checked on all, those that it gets wrong
//! join them, and the search goes on. What is still wrong after some rounds is mended line by line.

use std::sync::Arc;

use fastrand::Rng;

use super::auto::Team;
use super::consistency::mending::Mending;
use super::passive;
use super::problem::{Algorithm, Learned, Options, Restriction, Rival};
use crate::automata::{Automaton, Instances};
use crate::error::Result;
use crate::words::{Label, Lasso, Letter, Numbering, Sample, Valuation, Word};

/// The instances to begin with, in all and for one line. More take longer, and save rounds.
const FIRST_WORDS: usize = 3000;
const FIRST_PER_LINE: usize = 24;
/// The share of the effort for the first search, and for each of the rounds that go on from it.
const FIRST_SHARE: f64 = 0.5;
const LATER_SHARE: f64 = 0.04;
const ROUNDS: usize = 20;

/// A word whose letters are valuations of these labels: the least, or else random ones. With an odd `seed`
/// all letters start from the same choice, which rules about the whole loop need to be seen.
pub(super) fn instance(names: &Arc<[String]>, parts: [&[Label]; 2], seed: Option<u64>) -> Word {
    let mut random = Rng::with_seed(seed.unwrap_or(0));
    let rounds = if seed.is_some_and(|seed| seed % 4 == 2) { 2 } else { 1 };
    let labels = parts[0].iter().chain(std::iter::repeat_n(parts[1], rounds).flatten());
    let letters: Vec<Valuation> = labels
        .map(|label| match seed {
            None => label.least(),
            Some(seed) if seed % 2 == 1 => label.draw(names.len(), &mut Rng::with_seed(seed)),
            Some(_) => label.draw(names.len(), &mut random),
        })
        .collect();
    let places = Vec::from_iter(Letter::first(letters.len()));
    let (spoke, cycle) = places.split_at(parts[0].len());
    Word::of(Arc::clone(names), false, &Lasso::new(spoke, cycle), |place| letters[place].clone())
}

/// So many instances that `automaton` gets wrong, for each line of the `open` sample that has any.
pub(super) fn wrong_instances(
    automaton: &Automaton,
    open: &Sample,
    each: u64,
) -> Result<Vec<(bool, Word)>> {
    let (names, mut words) = (automaton.propositions().into(), Vec::new());
    let Some(mut instances) = Instances::new(automaton, &open.alphabet) else { return Ok(words) };
    for example in open.examples.iter() {
        let Some(run) = instances.wrong_run(&example) else { continue };
        let labels = |part: usize| {
            run[part].iter().map(|step| instances.label(step)).collect::<Result<Vec<_>>>()
        };
        let parts = [labels(0)?, labels(1)?];
        let first = words.len() as u64;
        let drawn =
            (first..first + each).map(|seed| instance(&names, [&parts[0], &parts[1]], Some(seed)));
        words.extend(drawn.map(|word| (example.positive, word)));
    }
    Ok(words)
}

/// The least instance of each line and some random ones, for letters that are open or else classes.
pub(super) fn first_instances(sample: &Sample) -> Numbering<(bool, Word)> {
    let (names, mut words) = (sample.names().into(), Numbering::default());
    let each = (FIRST_WORDS / sample.len().max(1)).clamp(1, FIRST_PER_LINE) as u64;
    let label = |letter| sample.alphabet.label(&[letter]);
    let mut labels = rustc_hash::FxHashMap::default();
    for (line, example) in (0..).zip(sample.examples.iter()) {
        let [spoke, cycle] = [example.word.spoke(), example.word.cycle()].map(|part| {
            Vec::from_iter(
                part.iter().map(|&a| labels.entry(a).or_insert_with(|| label(a)).clone()),
            )
        });
        let seeds = [None].into_iter().chain((line * each..(line + 1) * each).map(Some));
        words
            .extend(seeds.map(|seed| (example.positive, instance(&names, [&spoke, &cycle], seed))));
    }
    words
}

/// Only wrong signs put an instance into lines of both signs, and then it is left out.
pub(super) fn sample_of(words: &Numbering<(bool, Word)>) -> Result<Sample> {
    let is_sure = |(sign, word): &&(bool, Word)| !words.contains(&(!sign, word.clone()));
    Sample::gathered(words.iter().filter(is_sure).cloned().collect())
}

/// The last answer of `search` on instances of the `open` sample, and whether it fits all instances.
/// `automaton_of` gives an answer's automaton, unless that is too large.
pub(super) fn refined<T>(
    open: &Sample,
    options: &Options,
    mut search: impl FnMut(&Sample, &Options) -> Result<T>,
    automaton_of: impl Fn(&T) -> Option<Automaton>,
) -> Result<(T, bool)> {
    if options.noise.is_none() {
        open.check_signs()?;
    }
    let (mut words, control) = (first_instances(open), options.control());
    for round in 1.. {
        let effort = options.effort * if round == 1 { FIRST_SHARE } else { LATER_SHARE };
        let own = Options {
            effort,
            timeout: control.time_left(),
            noise: options.noise.map(|_| 1.0),
            ..options.clone()
        };
        let answer = search(&sample_of(&words)?, &own)?;
        let wrong = automaton_of(&answer)
            .map(|automaton| wrong_instances(&automaton, open, 3))
            .transpose()?;
        let fits = wrong.as_ref().is_some_and(Vec::is_empty);
        let known = words.len();
        words.extend(wrong.into_iter().flatten().take(FIRST_WORDS / 4));
        if words.len() == known
            || round == ROUNDS
            || options.noise.is_some()
            || !control.has_time()?
        {
            return Ok((answer, fits));
        }
    }
    unreachable!("the rounds are bounded")
}

pub(super) fn learn(open: &Sample, options: &Options) -> Result<Learned> {
    options.check()?;
    if options.algorithm != Algorithm::Auto || options.minimal {
        return passive::learn(open, options, None);
    }
    let mut team = Team::default();
    let search =
        |sample: &Sample, options: &Options| passive::learn(sample, options, Some(&mut team));
    let (mut learned, fits) = refined(open, options, search, |own| Some(own.automaton.clone()))?;
    let tolerance = options.noise.map_or(0, |rate| (rate * open.len() as f64 + 1e-9) as usize);
    let errors = |automaton: &Automaton| automaton.misclassified_indices(open).count();
    let excess = if fits { 0 } else { errors(&learned.automaton).saturating_sub(tolerance) };
    if excess > 0 {
        let (restriction, limits) = (&Restriction::new(options, open)?, &options.limits);
        learned.automaton =
            Mending { sample: open, restriction, tolerance, limits }.mended(&learned.automaton)?;
    }
    let mut rivals = std::mem::take(&mut learned.rivals);
    rivals.iter_mut().take(1).for_each(|best| best.automaton = learned.automaton.clone());
    rivals.retain(|rival| errors(&rival.automaton) <= tolerance);
    let ranked = |(rank, own): (usize, Rival)| Rival::ranked(own.automaton, rank, own.bits as f32);
    Ok(Learned {
        exceptions: learned.exceptions.max(excess).min(open.len()),
        outliers: if tolerance > 0 {
            learned.automaton.misclassified(open)
        } else {
            open.select(0..0)
        },
        suspects: open.select(0..0),
        rivals: rivals.into_iter().enumerate().map(ranked).collect(),
        ..learned
    })
}

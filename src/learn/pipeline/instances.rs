//! Learning from words with open letters, by their instances.
//!
//! The searches see a few instances of each line. Their answer is checked on all, those that it gets wrong
//! join them, and the search goes on. What is still wrong after some rounds is repaired line by line.

use std::sync::Arc;

use super::request::Goal;
use crate::auto::certified_in_any_order;
use crate::task::{Algorithm, Answer, Wanted};
use automata::search::{Control, if_done};
use automata::words::{Label, Numbering, Valuation, Word};
use automata::{Automaton, Result};
use fastrand::Rng;
use samples::{Instances, OverClasses, Sample};

/// The instances to begin with, in all and for one line. More take longer, and save rounds.
const FIRST_WORDS: usize = 3000;
const FIRST_PER_LINE: usize = 24;
/// The share of the effort for the first search, and for each of the rounds that go on from it.
const FIRST_SHARE: f64 = 0.5;
const LATER_SHARE: f64 = 0.04;
const ROUNDS: usize = 20;

/// A word whose letters are valuations of these labels: the least, or else random ones. With an odd `seed`
/// all letters start from the same choice, which rules about the whole loop need to be seen.
fn instance(names: &Arc<[String]>, parts: [&[Label]; 2], seed: Option<u64>) -> Word {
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
    Word::of_letters(Arc::clone(names), false, &letters, parts[0].len())
}

/// So many instances that `automaton` gets wrong, for each line of the `open` sample that has any.
pub(crate) fn wrong_instances(
    automaton: &Automaton,
    open: &Sample,
    each: u64,
) -> Result<Vec<(bool, Word)>> {
    let mut words = Vec::new();
    let Some(instances) = Instances::new(automaton, open) else { return Ok(words) };
    let is_wrong = instances.have_verdict(|line| !open.examples.is_positive(line));
    for line in (0..open.len()).filter(|&line| is_wrong[line]) {
        let positive = open.examples.is_positive(line);
        let run = instances.run(line, !positive).expect("the line has such an instance");
        let labels = |part: usize| {
            run[part].iter().map(|step| instances.label(step)).collect::<Result<Vec<_>>>()
        };
        let parts = [labels(0)?, labels(1)?];
        let first = words.len() as u64;
        let drawn = (first..first + each)
            .map(|seed| instance(&instances.names, [&parts[0], &parts[1]], Some(seed)));
        words.extend(drawn.map(|word| (positive, word)));
    }
    Ok(words)
}

/// The instances of an `open` sample that a search begins with.
pub(super) fn first_instances(open: &Sample) -> Result<Sample> {
    sample_of(&first_words(open), open)
}

/// The least instance of each line, and some random ones.
fn first_words(sample: &Sample) -> Numbering<(bool, Word)> {
    let names = sample.names().into();
    let mut words = Numbering::default();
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
fn sample_of(words: &Numbering<(bool, Word)>, open: &Sample) -> Result<Sample> {
    let is_sure = |(sign, word): &&(bool, Word)| !words.contains(&(!sign, word.clone()));
    let sure = Vec::from_iter(words.iter().filter(is_sure).cloned());
    let sample = if sure.is_empty() { open.without_words() } else { Sample::gathered(sure)? };
    if open.has_whole_runs() { sample.into_whole_runs() } else { Ok(sample) }
}

/// The lines of the `goal` over their widest letters, if an answer for those is as good as any.
///
/// Such an answer gets every instance right. DPAInf and Sprout need letter classes anyway. The default learner gets
/// wider letters only if they make a characteristic sample, since widening is otherwise a guess.
pub(super) fn widened(goal: &Goal, control: &Control) -> Result<Option<Sample>> {
    if goal.wanted != Wanted::Automaton {
        return Ok(None);
    }
    let Some(OverClasses { sample, is_exact }) = goal.lines.over_widest_letters(&control.limits)?
    else {
        return Ok(None);
    };
    let is_characteristic = || -> Result<bool> {
        let task = goal.for_words(&sample).task();
        let certify = || certified_in_any_order(&task, usize::MAX, goal.effort, control);
        Ok(task.finite == 0 && if_done(certify())?.flatten().is_some())
    };
    let may_widen = || goal.tolerance == 0 && !goal.minimal && sample.check_signs().is_ok();
    let suits =
        is_exact || (may_widen() && (goal.algorithm != Algorithm::Auto || is_characteristic()?));
    Ok(suits.then_some(sample))
}

/// The last answer that `solve` gives for instances of the goal's lines. It may get other instances wrong.
pub fn refined(
    goal: &Goal,
    mut solve: impl FnMut(&Goal) -> Result<Answer>,
    control: &Control,
) -> Result<Answer> {
    let open = &*goal.lines;
    let mut words = first_words(open);
    for round in 1.. {
        let instances = sample_of(&words, open)?;
        let mut answer = solve(&Goal {
            effort: goal.effort * if round == 1 { FIRST_SHARE } else { LATER_SHARE },
            tolerance: (goal.tolerance * instances.len()).div_ceil(open.len().max(1)),
            is_provisional: true,
            ..goal.for_words(&instances)
        })?;
        answer.restate_for_lines(open.len());
        // With wrong signs, more instances of the lines that are wrong would only mislead the search.
        let is_last = goal.tolerance > 0 || (round == ROUNDS && !goal.minimal);
        if is_last || !control.has_time()? {
            return Ok(answer);
        }
        let known = words.len();
        if let Some(automaton) = answer.solution.automaton(control)? {
            words.extend(wrong_instances(automaton, open, 3)?.into_iter().take(FIRST_WORDS / 4));
        }
        if words.len() == known {
            return Ok(answer);
        }
    }
    unreachable!("the loop ends only by returning")
}

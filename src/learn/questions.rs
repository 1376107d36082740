//! The words whose signs would decide between rival answers.
//!
//! The candidates are short words on which two rivals differ. Each rival has a weight that falls with its description
//! length. The next question is the word that splits the weight most evenly, within the groups of rivals that the
//! earlier questions have left together.

use std::time::{Duration, Instant};

use automata::Result;
use automata::search::Control;
use automata::words::{Example, Lasso, Letter, Valuation, Word};
use ltl::Specification;
use samples::Sample;

use crate::pipeline::{Languages, Verified};
use crate::task::{SPECIFICATION_WORK, conjunction, too_large};

/// This is enough for a screen of questions, since each rival adds at most one.
pub const USUAL_RIVALS: usize = 24;
/// The code is only a guess at what people mean, so a rival loses half its weight only in this many bits.
const HALVING_BITS: f64 = 4.0;
/// How long questions are still chosen after the timeout, which the search may have used up.
const OVERTIME: Duration = Duration::from_millis(200);

/// Words that are not in `sample`, and that together tell all `rivals` apart. Each word best splits
/// the rivals that the earlier words have not told apart.
pub fn telling_words(verified: &Verified, sample: &Sample, control: &Control) -> Result<Vec<Word>> {
    let rivals = verified.ranked_automata();
    let (Some((&(best, fewest_bits), others)), is_plain) =
        (rivals.split_first(), sample.alphabet.is_plain())
    else {
        return Ok(Vec::new());
    };
    let limits = &control.limits;
    let began = Instant::now();
    let is_in_time = || control.poll().is_ok() || began.elapsed() < OVERTIME;
    let mut languages = Languages::new(best, is_plain, *limits);
    for &(rival, _) in others.iter().take_while(|_| is_in_time()) {
        languages.insert(rival.clone())?;
        let difference = best.difference(rival, is_plain, limits)?;
        let word = difference.map(|difference| difference.word());
        word.filter(|word| !languages.words.contains(word))
            .into_iter()
            .for_each(|word| languages.add_word(word));
    }
    let weights =
        Vec::from_iter(rivals[..languages.automata.len()].iter().map(|&(_, bits)| {
            libm::exp2((f64::from(fewest_bits) - f64::from(bits)) / HALVING_BITS)
        }));
    let mut open = Vec::from_iter(
        (0..languages.words.len()).filter(|&w| !has_word(sample, &languages.words[w])),
    );
    open.sort_by_key(|&word| std::cmp::Reverse(languages.words[word].lasso.letters().len()));

    let chosen = (0..).zip(splitting_order(&open, &languages.verdicts, &weights));
    let chosen = chosen.take_while(|&(count, _)| count == 0 || is_in_time());
    Ok(chosen.map(|(_, word)| languages.words[word].clone()).collect())
}

/// Picks from the `open` words, as long as one splits rivals that all picked before leave together.
fn splitting_order(
    open: &[usize],
    verdicts: &[Vec<bool>],
    weights: &[f64],
) -> impl Iterator<Item = usize> {
    let mut groups = vec![Vec::from_iter(0..weights.len())];
    let parts = |group: &Vec<usize>, word: usize| -> [Vec<usize>; 2] {
        [false, true]
            .map(|sign| group.iter().copied().filter(|&r| verdicts[r][word] == sign).collect())
    };
    std::iter::from_fn(move || {
        let weight = |part: Vec<usize>| part.iter().map(|&rival| weights[rival]).sum::<f64>();
        let split = |word: usize| -> f64 {
            groups
                .iter()
                .map(|group| parts(group, word).map(weight))
                .map(|[no, yes]| no * yes / (no + yes).max(1e-300))
                .sum()
        };
        let scored = open.iter().map(|&word| (split(word), word)).filter(|&(split, _)| split > 0.0);
        let (_, word) = scored.max_by(|a, b| a.0.total_cmp(&b.0))?;
        groups = groups
            .iter()
            .flat_map(|group| parts(group, word))
            .filter(|part| part.len() > 1)
            .collect();
        Some(word)
    })
}

/// Rivals may differ on a word of the sample if signs can be wrong.
fn has_word(sample: &Sample, word: &Word) -> bool {
    let letter = |valuation| match sample.alphabet.is_plain() {
        true => Valuation::only_proposition(valuation).map(Letter::new),
        false => sample.alphabet.letter(valuation),
    };
    let Some(letters) = word.valuations.iter().map(letter).collect::<Option<Vec<_>>>() else {
        return false;
    };
    let word: Lasso = word.lasso.map(|letter| letters[letter]);
    [false, true]
        .into_iter()
        .any(|positive| sample.examples.contains(&Example { word: word.clone(), positive }))
}

/// Those of the `words` that satisfy all that is `given`.
pub fn satisfying(
    mut words: Vec<Word>,
    given: &[Specification],
    control: &Control,
) -> Result<Vec<Word>> {
    if !given.is_empty() {
        let overtime = control.overtime(0);
        let given =
            conjunction(given, &[], &mut overtime.budget(SPECIFICATION_WORK)).map_err(too_large)?;
        words.retain(|word| given.accepts(word));
    }
    Ok(words)
}

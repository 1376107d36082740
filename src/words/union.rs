//! Several samples as one, over all their names.

use super::alphabet::Alphabet;
use super::label::Label;
use super::lasso::{Example, Letter};
use super::names::{check_names, places_of, unite};
use super::numbering::Numbering;
use super::packed::PackedExamples;
use super::sample::Sample;
use super::valuation::{Literal, Valuation};
use crate::error::{Error, Result};

impl Sample {
    /// The words of all `samples`, whose signs may contradict each other. Open letters stay open, and any
    /// other letter becomes its least valuation. A name that a sample lacks is false in its words.
    pub(crate) fn united(samples: &[&Self]) -> Result<Self> {
        let named = Vec::from_iter(samples.iter().filter(|sample| !sample.names().is_empty()));
        let is_plain = named.first().is_some_and(|sample| sample.is_plain());
        let mut names = named.first().map_or(Vec::new(), |sample| sample.names().to_vec());
        for sample in &named {
            if sample.is_plain() != is_plain {
                return Err(Error::Invalid("the words mix plain letters and valuations".into()));
            } else if places_of(sample.names(), &names).contains(&None) {
                unite(&mut names, sample.names());
            }
        }
        check_names(&names)?;
        if samples.iter().any(|sample| sample.has_open_letters()) {
            return Self::united_with_open_letters(samples, names);
        }
        let (valuations, mut examples) = renumbered(samples, &names, |sample, letter, places| {
            let true_propositions = sample.alphabet.least(letter).true_propositions();
            Ok(Valuation::new(true_propositions.map(|proposition| places[proposition])))
        })?;
        if !is_plain {
            let alphabet = Alphabet::of_valuations(names, valuations.clone());
            return Ok(Self::over_classes(alphabet, &valuations, examples));
        }
        examples.map_letters(|letter| {
            Letter::new(valuations[letter].only_proposition().expect("the letter is plain"))
        });
        Ok(Self::unchecked(Alphabet::plain(names), examples))
    }

    fn united_with_open_letters(samples: &[&Self], names: Vec<String>) -> Result<Self> {
        let (labels, mut examples) = renumbered(samples, &names, |sample, letter, places| {
            let label = match sample.alphabet.open_letters() {
                Some(labels) => labels[letter].clone(),
                None => Label::cube(&sample.alphabet.least(letter).cube(places.len())),
            };
            if places.iter().copied().eq(0..names.len()) {
                return Ok(label);
            }
            let lacking = (0..names.len()).filter(|place| !places.contains(place));
            let lacking = lacking.map(|proposition| Literal { proposition, positive: false });
            label.renamed(places)?.and(&Label::cube(&Vec::from_iter(lacking)))
        })?;
        let (alphabet, letters) = Alphabet::open(names, &labels);
        examples.map_letters(|letter| letters[letter]);
        Ok(Self::unchecked(alphabet, examples))
    }
}

/// The distinct meanings of the letters that the `samples` use, and all their words over those. `meaning`
/// also gets the place among the `names` of each of the sample's names.
fn renumbered<Meaning: Eq + std::hash::Hash>(
    samples: &[&Sample],
    names: &[String],
    meaning: impl Fn(&Sample, Letter, &[usize]) -> Result<Meaning>,
) -> Result<(Vec<Meaning>, PackedExamples)> {
    let mut meanings = Numbering::default();
    let mut examples = PackedExamples::default();
    for sample in samples {
        let places = Vec::from_iter(places_of(sample.names(), names).into_iter().flatten());
        let mut letters = vec![Letter::default(); sample.alphabet.len()];
        for (letter, _) in Letter::along(sample.used_letters()).filter(|&(_, is_used)| is_used) {
            letters[letter] =
                Letter::new(meanings.insert_full(meaning(sample, letter, &places)?).0);
        }
        for Example { word, positive } in sample.examples.iter() {
            examples.push(&Example { word: word.map(|letter| letters[letter]), positive });
        }
    }
    Ok((meanings.into_iter().collect(), examples))
}

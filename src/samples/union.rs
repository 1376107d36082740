//! Several samples as one, over all their names.
//!
//! Each letter in use is spelled over the joint names, as a valuation or as an open letter, and equal spellings become one
//! letter. Each word keeps the file and line that it came from.

use std::sync::Arc;

use automata::words::{
    Alphabet, Example, Label, Letter, Numbering, Valuation, check_names, places_of, unite,
};
use automata::{Error, Result};

use crate::packed::PackedExamples;
use crate::sample::Sample;

impl Sample {
    /// The words of both samples, with the places that they were read from and the variables of their runs. A word
    /// may have both signs in the result.
    pub fn union(&self, other: &Self) -> Result<Self> {
        let has_whole_runs = self.has_whole_runs() || other.has_whole_runs();
        let mut parts = [self.clone(), other.clone()];
        for part in parts.iter_mut().filter(|part| has_whole_runs && !part.has_whole_runs()) {
            *part = part.clone().into_whole_runs()?;
        }
        let [first, second] = &parts;
        let mut origins = first.origins.followed_by(&second.origins, first.next_ordinal());
        origins.are_other_names_open = parts.iter().all(Self::leaves_other_names_open);
        let are_recorded = parts.iter().all(|part| part.is_empty() || part.is_recorded());
        if !are_recorded {
            parts.iter().try_for_each(Self::require_words)?;
        }
        let mut union = match origins.why_no_words {
            Some(_) => Self::placeholders(&[first, second]),
            None => Self::united(&[first, second])?,
        };
        union.origins = Arc::new(origins);
        if union.require_words().is_err() {
            return Ok(union);
        }
        let mut variables = first.variables_of(union.names());
        for (place, variable) in places_of(second.names(), union.names())
            .into_iter()
            .zip(second.variables_of(second.names()))
        {
            variables[place.expect("the union has all names")] = variable;
        }
        union.alphabet.declare_each(variables);
        Ok(union)
    }

    /// The ordinal of the first word of a sample that follows this one.
    fn next_ordinal(&self) -> usize {
        let ordinals = (0..self.len()).flat_map(|line| self.examples.ordinals(line));
        self.origins.lines.len().max(ordinals.max().map_or(0, |last| last + 1))
    }

    /// An empty word for each run of the `samples`.
    fn placeholders(samples: &[&Self]) -> Self {
        let mut examples = PackedExamples::default();
        for Line { example, ordinal, .. } in lines_of(samples) {
            examples.push_numbered(&Example::placeholder(example.positive), ordinal);
        }
        Self { examples, ..Self::of_names(&[], false) }
    }

    /// The words of all `samples` over all their names, as by [`Self::united_over`].
    pub fn united(samples: &[&Self]) -> Result<Self> {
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
        Self::united_over(samples, names, is_plain)
    }

    /// The words of all `samples`, whose signs may contradict each other. Open letters stay open, and any other
    /// letter becomes its least valuation. The `names` include those of each sample. The result can be over plain
    /// letters only if every sample is.
    pub fn united_over(samples: &[&Self], names: Vec<String>, is_plain: bool) -> Result<Self> {
        let opened = Vec::from_iter(samples.iter().map(|sample| sample.opened_to(&names)));
        let samples = &Vec::from_iter(opened.iter().map(AsRef::as_ref));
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
            label.embedded(places, names.len())
        })?;
        let (alphabet, letters) = Alphabet::of_labels(names, &labels);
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
    let mut images = Vec::new();
    for sample in samples {
        let places = Vec::from_iter(places_of(sample.names(), names).into_iter().flatten());
        let mut letters = vec![Letter::default(); sample.alphabet.len()];
        for (letter, _) in Letter::along(sample.used_letters()).filter(|&(_, is_used)| is_used) {
            letters[letter] =
                Letter::new(meanings.insert_full(meaning(sample, letter, &places)?).0);
        }
        images.push(letters);
    }
    let mut examples = PackedExamples::default();
    for Line { sample, example: Example { word, positive }, ordinal } in lines_of(samples) {
        let word = word.map(|letter| images[sample][letter]);
        examples.push_numbered(&Example { word, positive }, ordinal);
    }
    Ok((meanings.into_iter().collect(), examples))
}

/// One occurrence of a word in a sample.
struct Line {
    /// The place of its sample.
    sample: usize,
    example: Example,
    /// The ordinals of a sample continue those of the earlier samples.
    ordinal: usize,
}

fn lines_of<'a>(samples: &'a [&Sample]) -> impl Iterator<Item = Line> + 'a {
    let mut next = 0;
    samples.iter().enumerate().flat_map(move |(place, sample)| {
        let first = next;
        next += sample.next_ordinal();
        (0..sample.len()).flat_map(move |word| {
            sample.examples.ordinals(word).map(move |ordinal| Line {
                sample: place,
                example: sample.examples.get(word),
                ordinal: first + ordinal,
            })
        })
    })
}

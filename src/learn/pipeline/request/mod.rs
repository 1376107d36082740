//! The first stage: the options and the sample are checked once, and become a goal.

mod combinations;

use std::borrow::Cow;
use std::sync::Arc;

use automata::search::Control;
use automata::words::{Example, Word};
use automata::{Automaton, Error, Message, Result, SHOWN_CHARACTERS, abridged, message};
use samples::{AutomatonVerdicts, LEAST_VALUATION_HINT, Sample};

pub use self::combinations::{Feature, check_combination};
use crate::task::{Algorithm, Bounds, Options, Restriction, Task, Wanted};

/// What a caller has asked for. The final check holds each answer against this.
pub struct Request<'a> {
    /// The sample as the caller gave it.
    pub sample: &'a Sample,
    /// The same words in the same order, with the meaning that an answer is judged by.
    pub lines: Cow<'a, Sample>,
    pub wanted: Wanted,
    pub restriction: Restriction,
    /// How many lines an answer may get wrong.
    pub allowed_errors: usize,
    pub bounds: Option<&'a Bounds>,
    pub options: &'a Options,
}

/// What one search aims at. A request has one goal, and a stage may set itself smaller ones.
#[derive(Clone)]
pub struct Goal<'a> {
    pub lines: Cow<'a, Sample>,
    pub wanted: Wanted,
    pub restriction: Restriction,
    /// How many lines the answer may get wrong.
    pub tolerance: usize,
    /// Whether the request allows errors. Words with both signs may have used all of them up.
    pub has_noise: bool,
    pub algorithm: Algorithm,
    pub minimal: bool,
    pub effort: f64,
    /// How many answers are wanted, if rivals are.
    pub top: usize,
    /// Whether a goal with more words of the same language will follow.
    pub is_provisional: bool,
    /// With DPAInf, the leading congruence that the caller gave.
    pub leading: Option<Arc<Automaton>>,
}

impl<'a> Request<'a> {
    pub fn new(
        sample: &'a Sample,
        options: &'a Options,
        wanted: Wanted,
        bounds: Option<&'a Bounds>,
    ) -> Result<Self> {
        let mut features = [Feature::of_options(options), Feature::of_sample(sample)].concat();
        features.extend(Feature::of_answer(wanted, options));
        options.check_values()?;
        check_combination(&features)?;
        // Adding a little keeps 0.29 of 100 words from being rounded down to 28.
        let allowed_errors =
            options.noise.map_or(0, |rate| (rate * sample.len() as f64 + 1e-9) as usize);
        // Runs that are mined need not have been spelled as words.
        if options.noise.is_none() && sample.require_words().is_ok() {
            sample.check_signs().map_err(|error| match options.given.is_empty() {
                true => error,
                false => sample.with_places(error),
            })?;
        }
        let request = Self {
            sample,
            lines: Cow::Borrowed(sample),
            wanted,
            restriction: Restriction::new(options, sample)?,
            allowed_errors,
            bounds,
            options,
        };
        // Between bounds, the words are learned with their least valuations alone.
        let is_symbolic = wanted == Wanted::Formula && bounds.is_none();
        Ok(if is_symbolic { request.for_formulas() } else { request })
    }

    /// A table treats all valuations of a letter class alike. A formula could tell them apart, so it has to be
    /// checked on all of them.
    pub fn for_formulas(self) -> Self {
        let opened = self.sample.with_classes_opened();
        Self { lines: opened.map_or(self.lines, Cow::Owned), ..self }
    }

    /// Any answer gets exactly one copy of a word with both signs wrong. So the goal leaves such words out,
    /// and tolerates that many errors less.
    pub fn goal(&self) -> Result<Goal<'_>> {
        let Self { lines, options, .. } = self;
        let is_contested = |word: usize| lines.examples.is_contested(word);
        let has_contested = options.noise.is_some()
            && lines.require_words().is_ok()
            && lines.examples.first_contradiction().is_some();
        let mut trusted = match has_contested {
            true => Cow::Owned(lines.select((0..lines.len()).filter(|&word| !is_contested(word)))),
            false => Cow::Borrowed(&**lines),
        };
        let contested = (lines.len() - trusted.len()) / 2;
        let mut tolerance = self.allowed_errors.checked_sub(contested).ok_or_else(|| {
            let rate = options.noise.unwrap_or(0.0);
            Error::RuledOut(
                format!("a noise rate of {rate}, since {contested} words have both signs").into(),
            )
        })?;
        if let Some(bounds) = self.bounds {
            let contradicting = bounds.contradicting_lines(&trusted)?;
            if contradicting.len() > tolerance {
                return Err(contradiction(&trusted, &contradicting, bounds));
            }
            tolerance -= contradicting.len();
            trusted = Cow::Owned(trusted.without(&contradicting));
        }
        Ok(Goal {
            lines: trusted,
            wanted: self.wanted,
            restriction: self.restriction.clone(),
            tolerance,
            has_noise: self.allowed_errors > 0,
            algorithm: options.algorithm,
            minimal: options.minimal,
            effort: options.effort,
            top: options.top,
            is_provisional: false,
            leading: options.leading.clone().map(Arc::new),
        })
    }
}

/// The error for the `lines` of `sample` that contradict a bound. It shows the one that was given first.
fn contradiction(sample: &Sample, lines: &[usize], bounds: &Bounds) -> Error {
    let first = lines.iter().min_by_key(|&&line| sample.examples.ordinal(line));
    let line = *first.expect("there is such a line");
    let Example { word, positive } = sample.examples.get(line);
    let place = sample.place_in_message(line);
    let (sign, option, demand) = match positive {
        true => ("positive", "at_most", "rules it out"),
        false => ("negative", "at_least", "asks for it"),
    };
    let mut verdict = message![Message::option(option), " ", demand];
    // The kind of answer may have narrowed the bound.
    let as_given = &bounds.side(!positive).language;
    if !as_given.has_word_with(&sample.select([line].into_iter()), |_| !positive)[0] {
        verdict = match positive {
            true => "no guarantee language within the option `at_most` has it".into(),
            false => "every safety language that contains the option `at_least` has it".into(),
        };
    }
    let word = abridged(Word::over(&sample.alphabet, &word), SHOWN_CHARACTERS);
    let cause = match sample.opened_to(&bounds.names).has_open_letters() {
        true => message![
            format!("this word is {sign}, but for some way to fill its letters in, "),
            verdict,
            "; ",
            LEAST_VALUATION_HINT
        ],
        false => message![format!("the word {word} is {sign}, but "), verdict],
    };
    Error::Invalid(message![place, cause])
}

/// The bounds that the `options` ask for. Fails if a specification names a variable that a table lacks.
pub(crate) fn bounds_of(
    sample: &Sample,
    options: &Options,
    wanted: Wanted,
    control: &Control,
) -> Result<Option<Bounds>> {
    check_combination(&Feature::of_options(options))?;
    options.check_names_in(sample)?;
    let bounds = Bounds::new(sample, options, wanted == Wanted::Formula, control)?;
    bounds
        .map(|bounds| bounds.narrowed_by(&Restriction::new(options, sample)?, control))
        .transpose()
}

impl Goal<'_> {
    /// The same goal for other `words`.
    pub fn for_words<'b>(&self, words: &'b Sample) -> Goal<'b> {
        Goal {
            lines: Cow::Borrowed(words),
            restriction: self.restriction.clone(),
            leading: self.leading.clone(),
            ..*self
        }
    }

    /// Its lines in the terms of the members. An open letter counts as its least valuation there.
    pub fn task(&self) -> Task {
        // The paper's learners are defined on the whole alphabet, whereas the others fill in unused letters.
        let keeps_unused_letters = self.algorithm != Algorithm::Auto && !self.minimal;
        Task {
            wanted: self.wanted,
            restriction: self.restriction.clone(),
            tolerance: Some(self.tolerance).filter(|&errors| errors > 0),
            is_provisional: self.is_provisional,
            ..Task::new(&self.lines, keeps_unused_letters)
        }
    }
}

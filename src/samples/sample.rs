//! Sets of positive and negative words over an alphabet.

use std::sync::Arc;

use automata::words::{
    Alphabet, Example, Lasso, Letter, Numbering, RecordedRuns, Steps, Valuation, Variable, Word,
    check_names, places_of, unite,
};
use automata::{Error, Message, Result, message};

use crate::overlap::first_overlap;
use crate::packed::PackedExamples;

/// Positive and negative ultimately periodic words, and finite traces.
///
/// Words are kept in a canonical form and order, so neither their spelling nor the order in which
/// they were given affects any result. Build one with [`Sample::over_letters`] or
/// [`Sample::over_propositions`], or read one with [`str::parse`].
#[derive(Clone, Debug)]
pub struct Sample {
    pub alphabet: Alphabet,
    /// Distinct and sorted. A word has both signs only if that was allowed in reading.
    pub examples: PackedExamples,
    pub origins: Arc<Origins>,
}

/// Where the words of a sample were read, by their ordinals.
#[derive(Clone, Debug, Default)]
pub struct Origins {
    /// The name of each file, and the ordinal of its first word.
    pub files: Vec<(String, usize)>,
    pub lines: Vec<u32>,
    /// The steps of those words that come from tables, logs and model checkers.
    pub recorded: Option<Arc<dyn RecordedRuns>>,
    /// Set if the runs have not been spelled as words, as when they have too many values. Each run then has an
    /// empty word in its place, and this error is for whoever needs the real ones.
    pub why_no_words: Option<Error>,
    /// Whether each trace without a loop was read as a run that has ended.
    pub are_whole_runs: bool,
    /// Whether a proposition that the sample does not name is open in its letters. If a header lists the names, any
    /// other is false.
    pub are_other_names_open: bool,
    /// Whether a header lists the names of the words, so that any other name in a rule is a mistake.
    pub lists_names: bool,
    /// The names that a rule may have although they never occur, or have a near match that does.
    pub absent: Vec<String>,
    /// Whether the user wants no open letters, not even for unknown values.
    pub has_least_letters: bool,
}

impl Origins {
    /// These origins, and then `others`, whose ordinals count from `first_ordinal` on.
    pub fn followed_by(&self, others: &Self, first_ordinal: usize) -> Self {
        let mut all = self.clone();
        // Line 0 stands for a word that was not read from a text.
        all.lines.resize(first_ordinal, 0);
        all.lines.extend(&others.lines);
        let files = others.files.iter().map(|(name, first)| (name.clone(), first_ordinal + first));
        all.files.extend(files);
        all.recorded = Self::joined(
            [(&self.recorded, 0), (&others.recorded, first_ordinal)]
                .map(|(runs, first)| Some((runs.as_ref()?, first)))
                .into_iter()
                .flatten(),
        );
        all.lists_names &= others.lists_names;
        all.absent.extend_from_slice(&others.absent);
        all.why_no_words = all.why_no_words.or_else(|| others.why_no_words.clone());
        all
    }

    /// The runs of all `parts` as one. Each part comes with the ordinal of its first word.
    pub fn joined<'a>(
        parts: impl Iterator<Item = (&'a Arc<dyn RecordedRuns>, usize)>,
    ) -> Option<Arc<dyn RecordedRuns>> {
        match Vec::from_iter(parts)[..] {
            [] => None,
            // The usual single file needs no copy.
            [(only, 0)] => Some(Arc::clone(only)),
            ref all => Some(
                all[0].0.joined(&Vec::from_iter(all.iter().map(|&(runs, first)| (&**runs, first)))),
            ),
        }
    }

    pub fn runs(&self) -> Option<&dyn RecordedRuns> {
        self.recorded.as_deref()
    }

    /// The variables of the recorded runs.
    pub fn variables(&self) -> &[Variable] {
        self.runs().map_or(&[], RecordedRuns::variables)
    }

    /// The steps of the word with this `ordinal`, if it was recorded.
    pub fn steps(&self, ordinal: usize) -> Option<Steps<'_>> {
        self.runs()?.steps(ordinal)
    }

    /// The file and the line of the word with this `ordinal`.
    pub fn of_word(&self, ordinal: usize) -> Option<(&str, usize)> {
        let (file, _) = self.files.iter().rfind(|(_, first)| *first <= ordinal)?;
        Some((file, *self.lines.get(ordinal).filter(|&&line| line > 0)? as usize))
    }

    pub fn of_step(&self, ordinal: usize, step: usize) -> Option<(&str, usize)> {
        let (file, line_of_word) = self.of_word(ordinal)?;
        let Some(run) = self.steps(ordinal) else { return Some((file, line_of_word)) };
        Some((file, run.line_of(step)?))
    }
}

impl Sample {
    /// Sorts `examples` and drops repeats. A contradiction names their ordinals.
    pub fn new(alphabet: Alphabet, examples: PackedExamples) -> Result<Self> {
        Self::unchecked(alphabet, examples).checked()
    }

    /// As [`Self::new`], but a word may have both signs.
    pub fn unchecked(alphabet: Alphabet, mut examples: PackedExamples) -> Self {
        examples.sort_and_dedup();
        Self { alphabet, examples, origins: Arc::default() }
    }

    /// The sample of the recorded runs of `origins`, which are not spelled as words for this `reason`.
    pub fn of_runs(origins: Origins, reason: Error) -> Self {
        let mut examples = PackedExamples::default();
        for ordinal in 0..origins.lines.len() {
            let run = origins.steps(ordinal).expect("each line is a run");
            examples.push_numbered(&Example::placeholder(run.positive), ordinal);
        }
        let origins = Arc::new(Origins { why_no_words: Some(reason), ..origins });
        Self { alphabet: Alphabet::of_valuations(Vec::new(), Vec::new()), examples, origins }
    }

    pub fn check_signs(&self) -> Result<()> {
        let contradiction =
            |[negative, positive]: [usize; 2]| Err(Error::Contradiction { positive, negative });
        let equal = self.examples.first_contradiction();
        equal
            .or_else(|| first_overlap(&self.examples, &self.alphabet))
            .map_or(Ok(()), contradiction)
    }

    /// Names the lines, if the `error` is a contradiction among its words.
    pub fn with_places(&self, error: Error) -> Error {
        let Error::Contradiction { positive, negative } = error else { return error };
        let hint = if self.has_open_letters() {
            message!["; ", LEAST_VALUATION_HINT]
        } else {
            Message::default()
        };
        match [positive, negative].map(|ordinal| self.origins.of_word(ordinal)) {
            [Some((file, line)), Some((other_file, other_line))] => Error::Invalid(message![
                format!(
                    "{file}:{line}: this positive word contradicts the negative word in line {other_line} of {other_file}"
                ),
                hint
            ]),
            _ => error,
        }
    }

    /// The sample of the words at the ascending `indices`.
    pub fn select(&self, indices: impl Iterator<Item = usize>) -> Self {
        let alphabet = self.alphabet.clone();
        let origins = Arc::clone(&self.origins);
        Self { alphabet, examples: self.examples.select(indices), origins }
    }

    /// The same lines with a line for each time that one was given, and the place that each had. Runs with one word can
    /// differ in what the word does not show.
    pub fn with_repeats(&self) -> (Self, Vec<usize>) {
        let mut examples = PackedExamples::default();
        let mut lines = Vec::new();
        for (line, example) in self.examples.iter().enumerate() {
            for ordinal in self.examples.ordinals(line) {
                examples.push_numbered(&example, ordinal);
                lines.push(line);
            }
        }
        (
            Self { alphabet: self.alphabet.clone(), examples, origins: Arc::clone(&self.origins) },
            lines,
        )
    }

    /// The sample with these names and no word.
    pub fn without_words(&self) -> Self {
        Self::unchecked(self.alphabet.without_letters(), PackedExamples::default())
    }

    /// The sample with these `names` and no word.
    pub fn of_names(names: &[String], is_plain: bool) -> Self {
        let alphabet = match is_plain {
            true => Alphabet::plain(names.to_vec()),
            false => Alphabet::of_valuations(names.to_vec(), Vec::new()),
        };
        Self::unchecked(alphabet, PackedExamples::default())
    }

    /// The sample without the words at the ascending `indices`.
    pub fn without(&self, indices: &[usize]) -> Self {
        self.select((0..self.len()).filter(|line| indices.binary_search(line).is_err()))
    }

    /// The start of a message about the word at `index`: `file:line: `, or nothing if it was not read from text.
    pub fn place_in_message(&self, index: usize) -> String {
        self.origin(index).map(|(file, line)| format!("{file}:{line}: ")).unwrap_or_default()
    }

    /// The file and the line of the word at `index` in [`Self::words`], if it was read from text.
    pub fn origin(&self, index: usize) -> Option<(&str, usize)> {
        let ordinal = (index < self.len()).then(|| self.examples.ordinal(index))?;
        self.origins.of_word(ordinal)
    }

    /// The recorded run that the word at `index` was made from.
    pub fn run(&self, index: usize) -> Option<Steps<'_>> {
        self.origins.steps(self.examples.ordinal(index))
    }

    /// How many of its runs a monitor has judged and then mostly forgotten.
    pub fn runs_with_gaps(&self) -> usize {
        let ordinals = (0..self.len()).flat_map(|index| self.examples.ordinals(index));
        let runs =
            self.origins.runs().map(|runs| ordinals.filter_map(|ordinal| runs.steps(ordinal)));
        runs.map_or(0, |runs| runs.filter(|run| run.gaps.end() > 0).count())
    }

    /// Fails if the runs have not been spelled as words.
    pub fn require_words(&self) -> Result<()> {
        self.origins.why_no_words.clone().map_or(Ok(()), Err)
    }

    /// The file and the line of one `step` of the word at `index`, counted from 0. In a table or a log, each step
    /// has a line of its own.
    pub fn origin_of_step(&self, index: usize, step: usize) -> Option<(&str, usize)> {
        let ordinal = (index < self.len()).then(|| self.examples.ordinal(index))?;
        self.origins.of_step(ordinal, step)
    }

    /// How often the word at `index` in [`Self::words`] was given, or 0 if there is no such word.
    pub fn occurrences(&self, index: usize) -> usize {
        if index < self.len() { self.examples.occurrences(index) } else { 0 }
    }

    /// A sample whose words have indices into `valuations` as letters, each of which is the least
    /// valuation of a class of `alphabet`.
    pub fn over_classes(
        alphabet: Alphabet,
        valuations: &[Valuation],
        mut examples: PackedExamples,
    ) -> Self {
        let letters = alphabet.letters(valuations);
        examples.map_letters(|index| letters[index]);
        Self::unchecked(alphabet, examples)
    }

    /// A sample over plain letters. Each word is `(positive, spoke, cycle)`, with letters as
    /// indices into `letters`.
    pub fn over_letters(
        letters: &[impl AsRef<str>],
        words: impl IntoIterator<Item = (bool, Vec<usize>, Vec<usize>)>,
    ) -> Result<Self> {
        Self::of_letters(owned(letters)?, infinite(words))?.checked()
    }

    fn of_letters(
        names: Vec<String>,
        words: impl Iterator<Item = Result<Given<usize>>>,
    ) -> Result<Self> {
        if names.is_empty() {
            return Err(Error::Invalid("the alphabet has no letter".into()));
        }
        let examples = numbered(words, |letter| in_range(letter, &names))?;
        Ok(Self::unchecked(Alphabet::plain(names), examples))
    }

    /// A sample over valuations. Each word is `(positive, spoke, cycle)`, and each of its letters
    /// lists the true propositions as indices into `propositions`.
    pub fn over_propositions(
        propositions: &[impl AsRef<str>],
        words: impl IntoIterator<Item = (bool, Vec<Vec<usize>>, Vec<Vec<usize>>)>,
    ) -> Result<Self> {
        Self::of_valuations(owned(propositions)?, infinite(words))?.checked()
    }

    fn of_valuations(
        names: Vec<String>,
        words: impl Iterator<Item = Result<Given<Vec<usize>>>>,
    ) -> Result<Self> {
        let mut valuations = Numbering::default();
        let examples = numbered(words, |letter: Vec<usize>| {
            letter.iter().try_for_each(|&index| in_range(index, &names).map(drop))?;
            Ok(valuations.insert_full(Valuation::new(letter)).0)
        })?;
        let valuations = Vec::from_iter(valuations);
        let alphabet = Alphabet::of_valuations(names, valuations.clone());
        Ok(Self::over_classes(alphabet, &valuations, examples))
    }

    /// A sample of signed words. If they differ in their names, it has all of them, sorted.
    pub fn from_words(words: impl IntoIterator<Item = (bool, Word)>) -> Result<Self> {
        Self::gathered(Vec::from_iter(words))?.checked()
    }

    fn checked(self) -> Result<Self> {
        self.check_signs().map(|()| self)
    }

    /// As [`Self::from_words`], but signs may contradict each other.
    pub fn gathered(words: Vec<(bool, Word)>) -> Result<Self> {
        let first = words.first().map(|(_, word)| (word.names.to_vec(), word.is_plain));
        let (mut names, is_plain) = first.unwrap_or_default();
        for (_, word) in &words {
            if word.is_plain != is_plain {
                return Err(Error::Invalid("the words mix plain letters and valuations".into()));
            } else if *word.names != *names {
                unite(&mut names, &word.names);
            }
        }
        check_names(&names)?;
        let spelled = words.iter().map(|(positive, word)| {
            let places = places_of(&word.names, &names);
            let letter = |&index: &Letter| {
                word.valuations[index].true_propositions().filter_map(|p| places[p]).collect()
            };
            let [spoke, cycle] = [word.lasso.spoke(), word.lasso.cycle()]
                .map(|part| Vec::from_iter(part.iter().map(letter)));
            (*positive, spoke, cycle)
        });
        if !is_plain {
            return Self::of_valuations(names.clone(), spelled.map(Ok));
        }
        Self::of_letters(
            names.clone(),
            spelled.map(|(sign, spoke, cycle): (_, Vec<Vec<usize>>, _)| {
                Ok((sign, spoke.concat(), cycle.concat()))
            }),
        )
    }

    /// Whether each letter occurs in a word.
    pub fn used_letters(&self) -> Vec<bool> {
        let mut used = vec![false; self.alphabet.len()];
        for example in self.examples.iter() {
            example.word.letters().iter().for_each(|&letter| used[letter] = true);
        }
        used
    }

    /// The words with their signs, in canonical order. An open letter is given as its least
    /// valuation.
    pub fn words(&self) -> impl Iterator<Item = (bool, Word)> {
        let names: Arc<[String]> = self.names().into();
        let least = |letter| self.alphabet.least(letter).clone();
        self.examples.iter().map(move |Example { word, positive }| {
            (positive, Word::of(Arc::clone(&names), self.is_plain(), &word, least))
        })
    }

    /// The plain letters, or the propositions.
    pub fn names(&self) -> &[String] {
        self.alphabet.names()
    }

    /// Whether the words are over plain letters.
    pub fn is_plain(&self) -> bool {
        self.alphabet.is_plain()
    }

    /// Whether a proposition that it does not name may have any value, as in words without a header. If not, such a
    /// proposition is false.
    pub fn leaves_other_names_open(&self) -> bool {
        self.origins.are_other_names_open
    }

    /// Whether some letter, such as `a | b`, stands for several valuations.
    pub fn has_open_letters(&self) -> bool {
        self.alphabet.open_letters().is_some()
    }

    /// Whether some line stands for many words.
    pub fn has_sets(&self) -> bool {
        self.has_open_letters() || self.examples.count_finite() > 0
    }

    /// The number of distinct words.
    pub fn len(&self) -> usize {
        self.examples.len()
    }

    /// Whether there is no word.
    pub fn is_empty(&self) -> bool {
        self.examples.is_empty()
    }
}

/// A sign, a spoke and a cycle.
type Given<T> = (bool, Vec<T>, Vec<T>);

/// A finite trace. Each step lists its true `names` by their indices. If the names `are_plain`
/// letters, that must be just one.
pub fn finite_trace(
    names: &[impl AsRef<str>],
    are_plain: bool,
    steps: Vec<Vec<usize>>,
) -> Result<Word> {
    let sample = match are_plain {
        true if steps.iter().any(|step| step.len() != 1) => {
            Err(Error::Invalid("a step is not one plain letter".into()))
        }
        true => Sample::of_letters(owned(names)?, [Ok((true, steps.concat(), vec![]))].into_iter()),
        false => Sample::of_valuations(owned(names)?, [Ok((true, steps, vec![]))].into_iter()),
    }?;
    Ok(Word::over(&sample.alphabet, &sample.examples.get(0).word))
}

fn infinite<T>(
    words: impl IntoIterator<Item = Given<T>>,
) -> impl Iterator<Item = Result<Given<T>>> {
    words.into_iter().enumerate().map(|(number, word)| match word.2.is_empty() {
        true => Err(Error::Invalid(format!("word {number} has an empty cycle").into())),
        false => Ok(word),
    })
}

fn owned(names: &[impl AsRef<str>]) -> Result<Vec<String>> {
    let names: Vec<String> = names.iter().map(|name| name.as_ref().to_owned()).collect();
    check_names(&names)?;
    Ok(names)
}

fn in_range(index: usize, names: &[String]) -> Result<usize> {
    if index < names.len() {
        return Ok(index);
    }
    Err(Error::Invalid(
        format!("index {index} is out of range: there are {} names", names.len()).into(),
    ))
}

fn numbered<T>(
    words: impl Iterator<Item = Result<Given<T>>>,
    mut number: impl FnMut(T) -> Result<usize>,
) -> Result<PackedExamples> {
    let mut examples = PackedExamples::default();
    let mut letter = |given| number(given).map(Letter::new);
    for word in words {
        let (positive, spoke, cycle) = word?;
        let spoke: Vec<_> = spoke.into_iter().map(&mut letter).collect::<Result<_>>()?;
        let cycle: Vec<_> = cycle.into_iter().map(&mut letter).collect::<Result<_>>()?;
        examples.push(&Example { word: Lasso::new(&spoke, &cycle), positive });
    }
    Ok(examples)
}

/// What a message says if open letters may have been meant in another way.
pub const LEAST_VALUATION_HINT: &str =
    "if a letter such as `req` means that only `req` holds, use the option `open_letters` least";

//! The public form of a sample.

use std::borrow::Cow;
use std::fmt;
use std::sync::Arc;

use super::word::Word;
use automata::{Message, Result};
use ref_cast::{RefCastCustom, ref_cast_custom};
use samples::formats::SampleFormat;
use samples::{Sample as Inner, Timelines};

/// Positive and negative ultimately periodic words, and finite traces.
///
/// Words are kept in a canonical form and order, so neither their spelling nor the order in which
/// they were given affects any result. Build one with [`Sample::over_letters`] or
/// [`Sample::over_propositions`], or read one with [`str::parse`].
#[derive(Clone, Debug, RefCastCustom)]
#[repr(transparent)]
pub struct Sample(pub(super) Inner);

impl Sample {
    /// Shows a value of the crate below as the public type, without a copy.
    #[ref_cast_custom]
    pub(super) fn view(inner: &Inner) -> &Self;

    /// A sample over plain letters. Each word is `(positive, spoke, cycle)`, with letters as
    /// indices into `letters`.
    ///
    /// ```
    /// let words = [(true, vec![0], vec![1, 0]), (true, vec![], vec![0, 1]), (false, vec![], vec![1])];
    /// let sample = dpainf::Sample::over_letters(&["a", "b"], words)?;
    /// assert_eq!(sample.len(), 2); // a(ba)^ω and (ab)^ω are one word
    /// # Ok::<(), dpainf::Error>(())
    /// ```
    ///
    /// # Errors
    /// An index out of range, an empty cycle, a repeated name, or a word with both signs.
    pub fn over_letters(
        letters: &[impl AsRef<str>],
        words: impl IntoIterator<Item = (bool, Vec<usize>, Vec<usize>)>,
    ) -> Result<Self> {
        Inner::over_letters(letters, words).map(Self)
    }

    /// A sample over valuations. Each word is `(positive, spoke, cycle)`, and each of its letters
    /// lists the true propositions as indices into `propositions`.
    ///
    /// ```
    /// let request_then_grant = (true, vec![vec![0]], vec![vec![1]]);
    /// let request_forever = (false, vec![], vec![vec![0]]);
    /// let sample =
    ///     dpainf::Sample::over_propositions(&["req", "ack"], [request_then_grant, request_forever])?;
    /// assert_eq!(sample.to_text()?, "AP: req ack\n- cycle{req&!ack}\n+ req&!ack; cycle{!req&ack}\n");
    /// # Ok::<(), dpainf::Error>(())
    /// ```
    ///
    /// # Errors
    /// As for [`Sample::over_letters`].
    pub fn over_propositions(
        propositions: &[impl AsRef<str>],
        words: impl IntoIterator<Item = (bool, Vec<Vec<usize>>, Vec<Vec<usize>>)>,
    ) -> Result<Self> {
        Inner::over_propositions(propositions, words).map(Self)
    }

    /// A sample of signed words. If they differ in their names, it has all of them, sorted.
    ///
    /// ```
    /// let sample = dpainf::Sample::from_words([(true, "(ab)^w".parse()?), (false, "(c)^w".parse()?)])?;
    /// assert_eq!(sample.to_text()?, "alphabet: a b c\n- (c)^w\n+ (ab)^w\n");
    /// # Ok::<(), dpainf::Error>(())
    /// ```
    ///
    /// # Errors
    /// Only some words are over plain letters, or a word has both signs.
    pub fn from_words(words: impl IntoIterator<Item = (bool, Word)>) -> Result<Self> {
        Inner::from_words(words.into_iter().map(|(sign, word)| (sign, word.0))).map(Self)
    }

    /// A sample of whole runs, each with its sign and the names of its events.
    ///
    /// ```
    /// let runs = [(true, vec!["open", "close"]), (false, vec!["open"])];
    /// let sample = dpainf::Sample::from_log(runs)?;
    /// assert_eq!(sample.names(), ["close", "open", "alive"]);
    /// assert!(dpainf::Formula::from_ltlf("G(open -> F close)")?.misclassified(&sample).is_empty());
    /// # Ok::<(), dpainf::Error>(())
    /// ```
    ///
    /// # Errors
    /// There are too many kinds of event, or one is called `alive`. Unlike the other constructors, this one lets a
    /// run have both signs, and learning then needs [`Options::noise`](crate::Options::noise).
    pub fn from_log<Events>(runs: impl IntoIterator<Item = (bool, Events)>) -> Result<Self>
    where
        Events: IntoIterator<Item: AsRef<str>>,
    {
        Inner::from_log(runs).map(Self)
    }

    /// The words of both samples, with the places that they were read from and the variables of their runs. A word
    /// may have both signs in the result.
    ///
    /// ```
    /// let first: dpainf::Sample = "+ (ab)^w".parse()?;
    /// let both = first.union(&"- (c)^w".parse()?)?;
    /// assert_eq!(both.to_text()?, "alphabet: a b c\n- (c)^w\n+ (ab)^w\n");
    /// # Ok::<(), dpainf::Error>(())
    /// ```
    ///
    /// # Errors
    /// One sample is over plain letters and the other is not. Or one sample has written words, and the runs of the
    /// other have too many values to be spelled as words.
    pub fn union(&self, other: &Self) -> Result<Self> {
        self.0.union(&other.0).map(Self)
    }

    /// The number of distinct words.
    pub fn len(&self) -> usize {
        self.0.len()
    }

    /// Whether there is no word.
    pub fn is_empty(&self) -> bool {
        self.0.is_empty()
    }

    /// The words with their signs, in canonical order. An open letter is given as its least
    /// valuation.
    pub fn words(&self) -> impl Iterator<Item = (bool, Word)> {
        self.0.words().map(|(sign, word)| (sign, Word(word)))
    }

    /// The plain letters, or the propositions.
    pub fn names(&self) -> &[String] {
        self.0.names()
    }

    /// The same sample, for rules that mean these `names` as they stand. Such a name is false in each step if the sample
    /// lacks it. Without this, a check fails if a header does not list a name, or if a log has a near match.
    #[must_use]
    pub fn with_absent(&self, names: &[String]) -> Self {
        let mut sample = self.0.clone();
        Arc::make_mut(&mut sample.origins).absent.extend_from_slice(names);
        Self(sample)
    }

    /// Its words as they are written out. An unknown value leaves its propositions open.
    fn written(&self) -> Cow<'_, Inner> {
        let opened = self.0.with_unknown_values_open(|_| !self.0.origins.has_least_letters);
        opened.map_or(Cow::Borrowed(&self.0), Cow::Owned)
    }

    /// The sample in the native format, with its header. An unknown value leaves its propositions open.
    ///
    /// # Errors
    /// A name holds a line break, a letter class has no formula of reasonable length, or the text
    /// would be too long to be read again.
    pub fn to_text(&self) -> Result<String> {
        self.written().to_text()
    }

    /// The sample in any format.
    ///
    /// ```
    /// let sample: dpainf::Sample = "+ a(b)^w".parse()?;
    /// assert_eq!(sample.to_format(dpainf::SampleFormat::Csv)?, "spoke,cycle,acceptance\na,b,true\n");
    /// # Ok::<(), dpainf::Error>(())
    /// ```
    ///
    /// # Errors
    /// The format cannot hold its letters, or as for [`Self::to_text`].
    pub fn to_format(&self, format: SampleFormat) -> Result<String> {
        self.written().to_format(format)
    }

    /// The file and the line of the word at `index` in [`Self::words`], if it was read from text.
    pub fn origin(&self, index: usize) -> Option<(&str, usize)> {
        self.0.origin(index)
    }

    /// The file and the line of one `step` of the word at `index`, counted from 0. In a table or a log, each step
    /// has a line of its own.
    ///
    /// ```
    /// let mut reader = dpainf::SampleReader::default();
    /// reader.add_unsigned("run.csv", "req,ack\n1,0\n0,1\n".as_bytes(), true)?;
    /// assert_eq!(reader.finish()?.0.origin_of_step(0, 1), Some(("run.csv", 3)));
    /// # Ok::<(), dpainf::Error>(())
    /// ```
    pub fn origin_of_step(&self, index: usize, step: usize) -> Option<(&str, usize)> {
        self.0.origin_of_step(index, step)
    }

    /// How often the word at `index` in [`Self::words`] was given, or 0 if there is no such word.
    ///
    /// ```
    /// let sample: dpainf::Sample = "+ (ab)^w\n+ a(ba)^w".parse()?;
    /// assert_eq!((sample.len(), sample.occurrences(0)), (1, 2));
    /// # Ok::<(), dpainf::Error>(())
    /// ```
    pub fn occurrences(&self, index: usize) -> usize {
        self.0.occurrences(index)
    }

    /// Whether the words are over plain letters.
    pub fn is_plain(&self) -> bool {
        self.0.is_plain()
    }

    /// Whether a proposition that it does not name may have any value, as in words without a header. If not, such a
    /// proposition is false.
    pub fn leaves_other_names_open(&self) -> bool {
        self.0.leaves_other_names_open()
    }

    /// Whether some letter, such as `a | b`, stands for several valuations.
    pub fn has_open_letters(&self) -> bool {
        self.0.has_open_letters()
    }

    /// Whether its words are whole runs, as [`SampleReader::ltlf`](crate::SampleReader::ltlf) reads them. Formulas
    /// that are learned from it are then in LTLf.
    pub fn has_whole_runs(&self) -> bool {
        self.0.has_whole_runs()
    }

    /// Works like [`Self::to_format`], but the text is written in pieces and so may have any length.
    ///
    /// # Errors
    /// The format cannot hold its letters.
    pub fn display(&self, format: SampleFormat) -> Result<impl fmt::Display> {
        let text: Box<dyn fmt::Display + Send + Sync> = match self.written() {
            Cow::Borrowed(words) => Box::new(words.display(format)?),
            // A writer borrows its words, so these get one for the errors now and another for the text later.
            Cow::Owned(words) => {
                words.display(format)?;
                Box::new(fmt::from_fn(move |f| {
                    write!(f, "{}", words.display(format).map_err(|_| fmt::Error)?)
                }))
            }
        };
        Ok(text)
    }

    /// What `format` forgets about this sample.
    pub fn losses(&self, format: SampleFormat) -> Option<Message> {
        self.0.losses(format)
    }

    /// Those of the `propositions` that it does not name, and that are no comparisons of its variables. A check
    /// refuses them or takes them as false, unless the sample [leaves them open](Self::leaves_other_names_open).
    pub fn lacking<'a>(&self, propositions: &'a [String]) -> Vec<&'a String> {
        let timelines = Timelines::new(&self.0, propositions);
        (0..propositions.len())
            .filter(|&place| !timelines.has(place))
            .map(|place| &propositions[place])
            .collect()
    }
}

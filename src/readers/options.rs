//! What the user says about how to read runs.

use automata::words::composed;
use rustc_hash::FxHashSet;

/// For the options that name a column or a signal, this says that there is none.
pub(crate) const NONE: &str = "none";

/// `SampleReader` in the crate `dpainf` describes each field.
#[derive(Clone, Default)]
pub struct ReadOptions {
    pub variables: Vec<String>,
    pub propositions: Option<Vec<String>>,
    pub scope: Option<String>,
    pub clock: Option<String>,
    pub finite: bool,
    pub case: Option<String>,
    pub time: Option<String>,
    pub activity: Option<String>,
    pub conditions: Vec<String>,
    pub signed: Vec<String>,
    pub absent: Vec<String>,
    pub run_per_line: bool,
    pub unit_rows: Option<usize>,
    pub decimal_mark: Option<DecimalMark>,
    pub only_counterexamples: bool,
}

/// What stands between the whole part of a number and its fraction. The other mark may then group thousands.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum DecimalMark {
    /// As in `1,234.5`.
    Point,
    /// As in `1.234,5`.
    Comma,
}

/// The names that some propositions may mean, in lower case.
pub(crate) struct Mentions(FxHashSet<String>);

impl Mentions {
    /// A variable may have any name, so each piece between two separators counts.
    pub fn in_texts(texts: &[String]) -> Self {
        /// That bounds the pieces of a long text.
        const MOST_SEPARATORS_IN_A_NAME: usize = 64;
        let mut pieces = FxHashSet::default();
        for text in texts {
            let text = composed(text).to_lowercase();
            let separators = text.match_indices(|it: char| !it.is_alphanumeric() && it != '_');
            let (mut ends, mut starts): (Vec<_>, Vec<_>) =
                separators.map(|(at, separator)| (at, at + separator.len())).unzip();
            starts.insert(0, 0);
            ends.push(text.len());
            for (place, &start) in starts.iter().enumerate() {
                let ends = ends[place..].iter().take(MOST_SEPARATORS_IN_A_NAME);
                pieces.extend(ends.map(|&end| text[start..end].to_owned()));
            }
            pieces.insert(text);
        }
        Self(pieces)
    }

    pub fn has(&self, name: &str) -> bool {
        self.0.contains(&composed(name).to_lowercase())
    }
}

/// Which variables are worth reading.
pub(crate) struct Needs {
    /// `None` if any rule may be asked about.
    of_rules: Option<Mentions>,
    of_options: Mentions,
}

impl Needs {
    pub fn of(options: &ReadOptions) -> Self {
        Self {
            of_rules: options.propositions.as_deref().map(Mentions::in_texts),
            of_options: Mentions::in_texts(&[&options.conditions[..], &options.signed].concat()),
        }
    }

    /// A variable that an option is about is needed even if it is not selected.
    pub fn include(&self, name: &str, is_selected: bool) -> bool {
        self.of_options.has(name)
            || (is_selected && self.of_rules.as_ref().is_none_or(|rules| rules.has(name)))
    }
}

//! Samples of runs that have ended.
//!
//! Each finite trace becomes a lasso that ends in a loop of nothing, so that the learners need no other kind of word.
//! [`RunMarker`] tells the steps of the run from that loop.

use std::sync::Arc;

use automata::words::{
    Alphabet, Example, Label, Lasso, Letter, Numbering, RunMarker, Valuation, Variable,
    VariableType, check_names,
};
use automata::{Error, Result};

use crate::packed::PackedExamples;
use crate::sample::{Origins, Sample};

impl Sample {
    /// A sample of whole runs, each with its sign and the names of its events.
    pub fn from_log<Events>(runs: impl IntoIterator<Item = (bool, Events)>) -> Result<Self>
    where
        Events: IntoIterator<Item: AsRef<str>>,
    {
        let mut names = Numbering::<String>::default();
        let mut examples = PackedExamples::default();
        for (positive, events) in runs {
            let mut letter = |name: &str| {
                Letter::new(
                    names.get_index_of(name).unwrap_or_else(|| names.insert_full(name.into()).0),
                )
            };
            let letters = Vec::from_iter(events.into_iter().map(|event| letter(event.as_ref())));
            examples.push(&Example { word: Lasso::new(&letters, &[]), positive });
        }
        let mut sorted = Vec::from_iter(names.iter().cloned());
        sorted.sort_unstable();
        let ranks = Vec::from_iter(
            names.iter().map(|name| Letter::new(sorted.partition_point(|other| other < name))),
        );
        examples.map_letters(|letter| ranks[letter]);
        Self::unchecked(Alphabet::plain(sorted), examples).into_whole_runs()
    }

    /// Whether its words are whole runs, as `SampleReader::ltlf` reads them. Formulas
    /// that are learned from it are then in LTLf.
    pub fn has_whole_runs(&self) -> bool {
        self.origins.are_whole_runs
    }

    /// The place of the run marker among the names, if it has whole runs that are spelled as words.
    pub fn run_marker(&self) -> Option<usize> {
        RunMarker::place_in(self.names()).filter(|_| self.has_whole_runs())
    }

    /// The letter that follows the end of a run, if each word is a run. Others may come from an oracle.
    pub fn end_letter(&self) -> Option<Letter> {
        let end = self.run_marker().and(self.alphabet.letter(&Valuation::default()))?;
        (0..self.len()).all(|line| self.is_whole_run(line)).then_some(end)
    }

    /// Whether the run marker holds in all valuations of the `letter`, or in none. `None` if the letter leaves it open.
    fn is_step(&self, letter: Letter, run_marker: usize) -> Option<bool> {
        match self.alphabet.open_letters() {
            Some(labels) => labels[letter].value_of(run_marker),
            None => Some(self.alphabet.least(letter).holds(run_marker)),
        }
    }

    /// Whether the word at `line` has steps in which the run marker holds, and then ends for good.
    pub fn is_whole_run(&self, line: usize) -> bool {
        let Some(run_marker) = self.run_marker() else {
            return self.has_whole_runs() && self.run(line).is_some();
        };
        let word = self.examples.get(line).word;
        let are = |letters: &[Letter], steps: bool| {
            letters.iter().all(|&letter| self.is_step(letter, run_marker) == Some(steps))
        };
        !word.is_finite() && are(word.spoke(), true) && are(word.cycle(), false)
    }

    /// Whether some letter of the word at `line` leaves the run marker open.
    pub fn leaves_end_open(&self, line: usize) -> bool {
        let word = self.examples.get(line).word;
        let is_open =
            |run_marker| word.letters().iter().any(|&it| self.is_step(it, run_marker).is_none());
        self.run_marker().is_some_and(is_open)
    }

    /// Whether the word at `line` is a whole run without any step.
    pub fn is_empty_run(&self, line: usize) -> bool {
        match self.run(line) {
            Some(run) => self.has_whole_runs() && run.length() == 0,
            None => self.examples.lengths(line) == (0, 1) && self.is_whole_run(line),
        }
    }

    /// Each finite trace as a run that has ended. In a lasso, nothing holds where the run marker does not.
    pub fn into_whole_runs(mut self) -> Result<Self> {
        self.check_for_whole_runs()?;
        self.origins = Arc::new(Origins { are_whole_runs: true, ..Origins::clone(&self.origins) });
        if self.require_words().is_err() {
            return Ok(self);
        }
        let mut names = Numbering::from_iter(self.names().iter().cloned());
        let run_marker = RunMarker::add_to(&mut names);
        let names = Vec::from_iter(names);
        check_names(&names)?;
        let mut variables = self.variables_of(&names);
        self = self.with_runs_ended(names, run_marker)?;
        // Runs that were written out and read again have lost the declaration of their events.
        if self.origins.variables().is_empty() && self.has_one_event_in_each_step(run_marker) {
            variables.fill(Variable::of_events());
        }
        variables[run_marker] =
            Variable { name: RunMarker.to_string(), kind: VariableType::Boolean };
        self.alphabet.declare_each(variables);
        Ok(self)
    }

    /// The same lines over the `names`, with the letters that whole runs have.
    fn with_runs_ended(self, names: Vec<String>, run_marker: usize) -> Result<Self> {
        let nothing = Valuation::default();
        let ended = if let Some(labels) = self.alphabet.open_letters() {
            let end = Label::cube(&nothing.cube(names.len()));
            let (labels, mut examples) =
                self.ended_words(end.clone(), |letter, is_step| match &labels[letter] {
                    label if is_step => label.as_step(run_marker),
                    label if label.value_of(run_marker) == Some(false) => Ok(end.clone()),
                    label => Ok(label.clone()),
                })?;
            let (alphabet, letters) = Alphabet::of_labels(names, &labels);
            examples.map_letters(|letter| letters[letter]);
            Self::unchecked(alphabet, examples)
        } else {
            let (valuations, examples) = self.ended_words(nothing.clone(), |letter, is_step| {
                let mut valuation = self.alphabet.least(letter).clone();
                let is_in_run = is_step || valuation.holds(run_marker);
                valuation.set(run_marker, true);
                Ok(if is_in_run { valuation } else { nothing.clone() })
            })?;
            let alphabet = Alphabet::of_valuations(names, valuations.clone());
            Self::over_classes(alphabet, &valuations, examples)
        };
        Ok(Self { origins: self.origins, ..ended })
    }

    /// The new letters, and the words over their places. Each finite trace gets a loop on the letter `end`.
    /// `image` is also told whether a letter is a step of such a trace.
    fn ended_words<Meaning: Eq + std::hash::Hash>(
        &self,
        end: Meaning,
        image: impl Fn(Letter, bool) -> Result<Meaning>,
    ) -> Result<(Vec<Meaning>, PackedExamples)> {
        let mut meanings = Numbering::from_iter([end]);
        let mut images = vec![[None; 2]; self.alphabet.len()];
        let mut examples = self.examples.select(std::iter::empty());
        for (line, Example { word, positive }) in self.examples.iter().enumerate() {
            let is_finite = word.is_finite();
            let mut letters = Vec::with_capacity(word.letters().len() + 1);
            for &letter in word.letters() {
                let known = &mut images[letter][usize::from(is_finite)];
                if known.is_none() {
                    *known = Some(Letter::new(meanings.insert_full(image(letter, is_finite)?).0));
                }
                letters.extend(*known);
            }
            letters.extend(is_finite.then_some(Letter::new(0)));
            let (spoke, cycle) = letters.split_at(word.spoke().len());
            let example = Example { word: Lasso::new(spoke, cycle), positive };
            examples.push_numbered(&example, self.examples.ordinal(line));
        }
        Ok((meanings.into_iter().collect(), examples))
    }

    fn has_one_event_in_each_step(&self, run_marker: usize) -> bool {
        let valuations =
            self.letters_in_use().into_iter().map(|letter| self.alphabet.least(letter));
        let mut steps = valuations.filter(|step| step.holds(run_marker));
        !self.has_open_letters() && steps.all(|step| step.true_propositions().count() == 2)
    }

    fn check_for_whole_runs(&self) -> Result<()> {
        let named = RunMarker::place_in(self.names());
        let is_event = self.is_plain() && named.is_some_and(|letter| self.used_letters()[letter]);
        if is_event || self.origins.variables().iter().any(|variable| RunMarker::is(&variable.name))
        {
            let cause = format!(
                "an event or a variable is called `{RunMarker}`, but whole runs need that name for their steps; please rename it"
            );
            return Err(Error::Invalid(cause.into()));
        }
        let has_loop = |line: usize| {
            self.run(line).map_or(self.examples.lengths(line).1 > 0, |run| run.loop_start.is_some())
        };
        let has_run_marker = named.is_some() && !self.is_plain();
        let never_ends = |line: usize| !has_run_marker || self.run(line).is_some();
        match (0..self.len())
            .filter(|&line| has_loop(line) && never_ends(line))
            .min_by_key(|&line| self.examples.ordinal(line))
        {
            None => Ok(()),
            Some(line) => {
                let place = self
                    .origin(line)
                    .map_or("a word".into(), |(file, line)| format!("{file}:{line}: this word"));
                Err(Error::Invalid(format!(
                    "{place} has a loop, but a whole run has an end; write it as `a; b; ...`, or with `{RunMarker}` as Spot does"
                ).into()))
            }
        }
    }
}

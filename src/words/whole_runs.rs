//! Runs that have ended, as lassos in Spot's convention: the proposition `alive` is true in each step of the run,
//! and afterwards every proposition is false for ever. So the run `a; b` is `a&alive; b&alive; cycle{nothing}`.

use std::sync::Arc;

use super::alphabet::Alphabet;
use super::lasso::{Example, Lasso, Letter};
use super::names::check_names;
use super::numbering::Numbering;
use super::packed::PackedExamples;
use super::sample::{Origins, Sample};
use super::valuation::Valuation;
use super::variable::{Variable, VariableType};
use crate::error::{Error, Result};

pub(crate) const ALIVE: &str = "alive";

/// The finite `trace` as a whole run, and its letters. The letters of the trace are places among the `valuations`.
pub(crate) fn ended(
    trace: &Lasso,
    valuations: &[Valuation],
    alive: Option<usize>,
) -> (Lasso, Vec<Valuation>) {
    let mut letters =
        Vec::from_iter(trace.letters().iter().map(|&letter| valuations[letter].clone()));
    if let Some(alive) = alive {
        letters.iter_mut().for_each(|letter| letter.set(alive, true));
    }
    letters.push(Valuation::default());
    let places = Vec::from_iter(Letter::first(letters.len()));
    let (run, end) = places.split_at(letters.len() - 1);
    (Lasso::new(run, end), letters)
}

impl Sample {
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

    /// Whether its words are whole runs, as [`SampleReader::ltlf`](crate::SampleReader::ltlf) reads them. Formulas
    /// that are learned from it are then in LTLf.
    pub fn has_whole_runs(&self) -> bool {
        self.origins.are_whole_runs
    }

    /// The place of `alive` among the names, if it has whole runs that are spelled as words.
    pub(crate) fn alive(&self) -> Option<usize> {
        self.names().iter().position(|name| name == ALIVE).filter(|_| self.has_whole_runs())
    }

    /// The letter that follows the end of a run, if each word is a run. Others may come from an oracle.
    pub(crate) fn end_letter(&self) -> Option<Letter> {
        let alive = self.alive()?;
        let end = self.alphabet.letter(&Valuation::default())?;
        let is_run = |Example { word, .. }| {
            word.cycle() == [end]
                && word.spoke().iter().all(|&letter| self.alphabet.least(letter).holds(alive))
        };
        self.examples.iter().all(is_run).then_some(end)
    }

    /// Whether the word at `line` is a whole run without any step.
    pub(crate) fn is_empty_run(&self, line: usize) -> bool {
        match self.run(line) {
            Some(run) => self.has_whole_runs() && run.length() == 0,
            None => {
                self.examples.lengths(line) == (0, 1)
                    && self.alive().is_some_and(|alive| {
                        !self.alphabet.least(self.examples.get(line).word.cycle()[0]).holds(alive)
                    })
            }
        }
    }

    /// Each finite trace as a run that has ended. A lasso stays as it is if it can speak of `alive`.
    pub(crate) fn into_whole_runs(mut self) -> Result<Self> {
        self.check_for_whole_runs()?;
        self.origins = Arc::new(Origins { are_whole_runs: true, ..Origins::clone(&self.origins) });
        if self.require_words().is_err() {
            return Ok(self);
        }
        let mut names = Numbering::from_iter(self.names().iter().cloned());
        let (alive, _) = names.insert_full(ALIVE.into());
        let names = Vec::from_iter(names);
        check_names(&names)?;
        let mut variables = self.variables_of(&names);
        if self.examples.count_finite() > 0 || names != self.names() || self.is_plain() {
            // Each old letter has an image for lassos, and one with `alive` for runs. The new letter 0 is the end.
            let old = self.alphabet.len();
            let as_step = |letter| {
                Valuation::new(self.alphabet.least(letter).true_propositions().chain([alive]))
            };
            let mut valuations = Numbering::from_iter([Valuation::default()]);
            let mut images = vec![None; 2 * old];
            let mut examples = self.examples.select(std::iter::empty());
            for (line, Example { word, positive }) in self.examples.iter().enumerate() {
                let is_finite = word.is_finite();
                let mut image = |&letter: &Letter| {
                    *images[letter.index() + if is_finite { old } else { 0 }].get_or_insert_with(
                        || {
                            let valuation = if is_finite {
                                as_step(letter)
                            } else {
                                self.alphabet.least(letter).clone()
                            };
                            Letter::new(valuations.insert_full(valuation).0)
                        },
                    )
                };
                let spoke = Vec::from_iter(word.spoke().iter().map(&mut image));
                let cycle = if is_finite {
                    vec![Letter::new(0)]
                } else {
                    word.cycle().iter().map(image).collect()
                };
                examples.push_numbered(
                    &Example { word: Lasso::new(&spoke, &cycle), positive },
                    self.examples.ordinal(line),
                );
            }
            let valuations = Vec::from_iter(valuations);
            let alphabet = Alphabet::of_valuations(names, valuations.clone());
            self = Self {
                origins: self.origins,
                ..Self::over_classes(alphabet, &valuations, examples)
            };
        }
        // Runs that were written out and read again have lost the declaration of their events.
        if self.origins.recording.variables.is_empty() && self.has_one_event_in_each_step(alive) {
            variables.fill(Variable::of_events());
        }
        variables[alive] = Variable { name: ALIVE.into(), kind: VariableType::Boolean };
        self.alphabet.declare_each(variables);
        Ok(self)
    }

    fn has_one_event_in_each_step(&self, alive: usize) -> bool {
        let used = Letter::along(self.used_letters()).filter(|&(_, is_used)| is_used);
        let mut steps =
            used.map(|(letter, _)| self.alphabet.least(letter)).filter(|step| step.holds(alive));
        steps.all(|step| step.true_propositions().count() == 2)
    }

    fn check_for_whole_runs(&self) -> Result<()> {
        let named = self.names().iter().position(|name| name == ALIVE);
        let is_event = self.is_plain() && named.is_some_and(|letter| self.used_letters()[letter]);
        if is_event || self.origins.recording.variable_named(ALIVE).is_some() {
            let cause = "an event or a variable is called `alive`, but whole runs need that name for their steps; please rename it";
            return Err(Error::Invalid(cause.into()));
        } else if self.has_open_letters() {
            return Err(Error::Invalid("the option `ltlf` does not go with open letters".into()));
        }
        let has_loop = |line: usize| {
            self.run(line).map_or(self.examples.lengths(line).1 > 0, |run| run.loop_start.is_some())
        };
        let speaks_of_alive = named.is_some() && !self.is_plain();
        let never_ends = |line: usize| !speaks_of_alive || self.run(line).is_some();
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
                    "{place} has a loop, but a whole run has an end; write it as `a; b; ...`, or with `alive` as Spot does"
                )))
            }
        }
    }
}

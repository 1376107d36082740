//! The timelines of a sample's words.
//!
//! A proposition may be a name of the sample, or a comparison that is evaluated on the sample's recorded runs.

use rayon::prelude::*;

use super::sample::Sample;
use crate::automata::words::{ALIVE, Letter, StepSet, Timeline, Truths, places_of};
use crate::automata::{Error, SHOWN_CHARACTERS, abridged};
use crate::ltl::Comparison;
use crate::traces::{Condition, Run};

/// The end of an error message, if `proposition` computes with a variable, as `n < 3` does. Words that do not list it
/// cannot decide it. They do decide an unlisted `mode = busy`, whose value just never occurs.
pub(crate) fn needs_values(proposition: &str) -> Option<String> {
    let variable = Comparison::parse(proposition, &|_| false)?.computed_variable()?.to_owned();
    Some(format!(
        "names `{proposition}`, but the words have no variable `{variable}`; \
         only a table, a waveform or a model checker's trace has values to compare"
    ))
}

impl Sample {
    /// The end of a message, if one of the `propositions` needs values that some of its words lack.
    fn lacking_values(&self, propositions: &[String]) -> Option<String> {
        let places = propositions.iter().zip(places_of(propositions, self.names()));
        let mut unlisted = places.filter(|(_, place)| place.is_none());
        let cause = unlisted.find_map(|(name, _)| needs_values(name))?;
        (0..self.len()).any(|line| self.run(line).is_none()).then_some(cause)
    }

    /// Fails if one of the `propositions` of this `owner` needs values that some of its words lack.
    pub(crate) fn require_variables_of(
        &self,
        propositions: &[String],
        owner: &str,
    ) -> Result<(), Error> {
        let cause = self.lacking_values(propositions);
        cause.map_or(Ok(()), |cause| Err(Error::Invalid(format!("{owner} {cause}"))))
    }
}

/// Makes the timeline of some propositions for each word of a sample.
pub(crate) struct Timelines<'a> {
    sample: &'a Sample,
    propositions: Vec<String>,
    /// The place of each proposition among the sample's names.
    places: Vec<Option<usize>>,
    /// What each proposition says about the recorded variables, or else the name of a variable that is lacking.
    pub conditions: Vec<Result<Condition, String>>,
    /// Whether the words of the recorded runs would give other values than the runs themselves.
    pub needs_runs: bool,
    /// The proposition that says that a whole run has not ended.
    alive: Option<usize>,
}

impl<'a> Timelines<'a> {
    pub fn new(sample: &'a Sample, propositions: &[String]) -> Self {
        let recording = &sample.origins.recording;
        let places = places_of(propositions, sample.names());
        let conditions =
            Vec::from_iter(propositions.iter().map(|name| recording.condition_for(name)));
        let is_computed = |(place, condition): (&Option<usize>, &Result<Condition, String>)| {
            condition.is_ok() && (place.is_none() || recording.has_unknown_values)
        };
        let needs_runs = sample.origins.why_no_words.is_some()
            || places.iter().zip(&conditions).any(is_computed);
        let alive =
            propositions.iter().position(|name| name == ALIVE).filter(|_| sample.has_whole_runs());
        Self { sample, propositions: propositions.to_vec(), places, conditions, needs_runs, alive }
    }

    /// Whether the sample has this proposition, or the variables that it compares.
    pub fn has(&self, proposition: usize) -> bool {
        self.places[proposition].is_some()
            || self.conditions[proposition].is_ok()
            || self.alive == Some(proposition)
    }

    /// A variable that this proposition needs, and that is not among the `declared` ones.
    pub fn lacking_variable(&self, proposition: usize, declared: &[String]) -> Option<&str> {
        let variables = &self.sample.origins.recording.variables;
        match &self.conditions[proposition] {
            Ok(condition) => {
                let mut names = condition.variables().map(|variable| &variables[variable].name);
                names.find(|name| !declared.contains(name)).map(String::as_str)
            }
            Err(_) if self.alive == Some(proposition) => None,
            Err(name) => Some(name),
        }
    }

    /// The end of a message, if one of the `propositions` needs a variable that some table or waveform lacks, or
    /// computes with values that some word lacks. It would else pass as false.
    pub fn first_misspelled(&self, propositions: &[usize]) -> Option<String> {
        let names = Vec::from_iter(propositions.iter().map(|&it| self.propositions[it].clone()));
        if let Some(cause) = self.sample.lacking_values(&names) {
            return Some(cause);
        }
        let mut checked = None;
        for line in 0..self.sample.len() {
            let declared = self.sample.run(line).and_then(|run| run.declared.as_ref());
            let Some(declared) = declared.filter(|&declared| checked != Some(declared)) else {
                continue;
            };
            checked = Some(declared);
            let lacking = |&proposition: &usize| self.lacking_variable(proposition, declared);
            if let Some(name) = propositions.iter().find_map(lacking) {
                let file = self.sample.origin(line).map_or("the table", |(file, _)| file);
                let known = abridged(declared.join(", "), SHOWN_CHARACTERS);
                return Some(format!(
                    "names `{name}`, but {file} has no such variable; it has {known}"
                ));
            }
        }
        None
    }

    /// The run that the word at `index` is to be judged by, if its letters do not suffice.
    pub fn run(&self, index: usize) -> Option<&'a Run> {
        self.sample.run(index).filter(|_| self.needs_runs)
    }

    /// Works like [`Self::of`], but a proposition is unknown where an open letter does not decide it. A formula that
    /// has a value on this timeline has that value on each instance.
    pub fn of_all_instances(&self, index: usize) -> Timeline {
        let labels = self.sample.alphabet.open_letters().filter(|_| self.run(index).is_none());
        let Some(labels) = labels else { return self.of(index) };
        let word = self.sample.examples.get(index).word;
        let value = |proposition: usize, letter: Letter| {
            self.places[proposition].map_or(Some(false), |place| labels[letter].value_of(place))
        };
        Timeline::of_open_word(&word, self.places.len(), value)
    }

    /// A proposition that the sample lacks is false, and an open letter is its least valuation.
    pub fn of(&self, index: usize) -> Timeline {
        /// A shorter run is not worth handing to other threads.
        const LONG_RUN: usize = 10_000;
        let Some(run) = self.run(index) else {
            let is_true = |proposition: usize, letter| {
                self.places[proposition]
                    .is_some_and(|place| self.sample.alphabet.least(letter).holds(place))
            };
            return Timeline::of_word(
                &self.sample.examples.get(index).word,
                self.places.len(),
                is_true,
            );
        };
        let run = match self.conditions.iter().flatten().any(Condition::looks_back) {
            true => run.with_loop_entered(),
            false => std::borrow::Cow::Borrowed(run),
        };
        let truths = |condition: &Result<Condition, String>| match condition {
            Ok(condition) if run.positive => condition.truths(&run),
            // The learners see a negative run as a word, in which an unknown value makes a proposition false.
            Ok(condition) => Truths::known(condition.truths(&run).surely),
            Err(_) => Truths::known(StepSet::filled(run.length(), false)),
        };
        let propositions = match run.length() < LONG_RUN {
            true => self.conditions.iter().map(truths).collect(),
            false => self.conditions.par_iter().map(truths).collect(),
        };
        let timeline = Timeline { steps: run.length(), loop_start: run.loop_start, propositions };
        if self.sample.has_whole_runs() { timeline.ended(self.alive) } else { timeline }
    }
}

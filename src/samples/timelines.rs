//! The timelines of a sample's words.
//!
//! A proposition may be a name of the sample, or a comparison that is evaluated on the sample's recorded runs.

use automata::words::{Letter, RecordedRuns, RunMarker, Steps, Timeline, TimelineOf, places_of};
use automata::{Error, SHOWN_CHARACTERS, abridged};
use ltl::Comparison;

use crate::sample::Sample;

/// The end of an error message, if `proposition` computes with a variable, as `n < 3` does. Words that do not list it
/// cannot decide it. They do decide an unlisted `mode = busy`, whose value just never occurs.
pub fn needs_values(proposition: &str) -> Option<String> {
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
    pub fn require_variables_of(&self, propositions: &[String], owner: &str) -> Result<(), Error> {
        let cause = self.lacking_values(propositions);
        cause.map_or(Ok(()), |cause| Err(Error::Invalid(format!("{owner} {cause}").into())))
    }
}

/// Makes the timeline of some propositions for each word of a sample.
pub struct Timelines<'a> {
    sample: &'a Sample,
    propositions: Vec<String>,
    /// The place of each proposition among the sample's names.
    places: Vec<Option<usize>>,
    /// The recorded variables that each proposition is about, or else the name of one that is lacking.
    pub variables: Vec<Result<Vec<usize>, String>>,
    /// Whether the words of the recorded runs would give other values than the runs themselves.
    pub needs_runs: bool,
    of_run: Option<TimelineOf<'a>>,
    /// The proposition that says that a whole run has not ended.
    run_marker: Option<usize>,
}

impl<'a> Timelines<'a> {
    pub fn new(sample: &'a Sample, propositions: &[String]) -> Self {
        let runs = sample.origins.runs();
        let places = places_of(propositions, sample.names());
        let variables_in =
            |name: &String| runs.map_or_else(|| Err(name.clone()), |runs| runs.variables_in(name));
        let variables = Vec::from_iter(propositions.iter().map(variables_in));
        let has_unknown_values = runs.is_some_and(RecordedRuns::has_unknown_values);
        let is_computed = |(place, variables): (&Option<usize>, &Result<_, _>)| {
            variables.is_ok() && (place.is_none() || has_unknown_values)
        };
        let needs_runs =
            sample.origins.why_no_words.is_some() || places.iter().zip(&variables).any(is_computed);
        let run_marker = RunMarker::place_in(propositions).filter(|_| sample.has_whole_runs());
        let of_run = runs.filter(|_| needs_runs).map(|runs| runs.timelines(propositions));
        Self {
            sample,
            propositions: propositions.to_vec(),
            places,
            variables,
            needs_runs,
            of_run,
            run_marker,
        }
    }

    /// Whether the sample has this proposition, or the variables that it compares.
    pub fn has(&self, proposition: usize) -> bool {
        self.places[proposition].is_some()
            || self.variables[proposition].is_ok()
            || self.run_marker == Some(proposition)
    }

    /// A variable that this proposition needs, and that is not among the `declared` ones.
    pub fn lacking_variable(&self, proposition: usize, declared: &[String]) -> Option<&str> {
        let variables = self.sample.origins.variables();
        match &self.variables[proposition] {
            Ok(needed) => {
                let mut names = needed.iter().map(|&variable| &variables[variable].name);
                names.find(|name| !declared.contains(name)).map(String::as_str)
            }
            Err(_) if self.run_marker == Some(proposition) => None,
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
            let declared = self.sample.run(line).and_then(|run| run.declared);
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
    pub fn run(&self, index: usize) -> Option<Steps<'a>> {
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
        let Some(of_run) = self.of_run.as_ref().filter(|_| self.run(index).is_some()) else {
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
        let timeline = of_run(self.sample.examples.ordinal(index));
        if self.sample.has_whole_runs() { timeline.ended(self.run_marker) } else { timeline }
    }
}

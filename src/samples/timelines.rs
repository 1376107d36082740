//! The timelines of a sample's words.
//!
//! A proposition may be a name of the sample, or a comparison that is evaluated on the sample's recorded runs.

use automata::words::{Letter, RecordedRuns, RunMarker, Steps, Timeline, TimelineOf, places_of};

use crate::sample::Sample;

/// Makes the timeline of some propositions for each word of a sample.
pub struct Timelines<'a> {
    sample: &'a Sample,
    /// The place of each proposition among the sample's names.
    places: Vec<Option<usize>>,
    /// Whether each proposition is about variables of the recorded runs.
    are_recorded: Vec<bool>,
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
        let is_recorded = |name: &String| runs.is_some_and(|runs| runs.can_evaluate(name));
        let are_recorded = Vec::from_iter(propositions.iter().map(is_recorded));
        let has_unknown_values = runs.is_some_and(RecordedRuns::has_unknown_values);
        let is_computed = |(place, &is_recorded): (&Option<usize>, &bool)| {
            is_recorded && (place.is_none() || has_unknown_values)
        };
        let needs_runs = sample.origins.why_no_words.is_some()
            || places.iter().zip(&are_recorded).any(is_computed);
        let run_marker = RunMarker::place_in(propositions).filter(|_| sample.has_whole_runs());
        let of_run = runs.filter(|_| needs_runs).map(|runs| runs.timelines(propositions));
        Self { sample, places, are_recorded, needs_runs, of_run, run_marker }
    }

    /// Whether the sample has this proposition, or the variables that it compares.
    pub fn has(&self, proposition: usize) -> bool {
        self.places[proposition].is_some()
            || self.are_recorded[proposition]
            || self.run_marker == Some(proposition)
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

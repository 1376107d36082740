//! The instances of a sample's words with open letters, as an automaton sees them.
//!
//! A line has exponentially many instances, so none is listed. An open letter may take any edge whose label it meets, and
//! some instance gets a verdict if some such run does. An instance is read off that run only if it is to be shown.

use crate::sample::Sample;
use automata::words::{JointAlphabet, Label, Letter, Timeline, Valuation, Word, places_of};
use automata::{Automaton, Edge, OpenRun, OpenRunner, Overlaps, Result};
use rayon::prelude::*;
use std::borrow::Cow;
use std::sync::Arc;

/// The instances of the lines of a sample, as one automaton sees them.
pub struct Instances<'a> {
    runner: OpenRunner,
    sample: Cow<'a, Sample>,
    /// The automaton's propositions, and then the names of the sample that it lacks.
    pub names: Arc<[String]>,
    /// Over the `names`.
    letters: Vec<Label>,
}

impl<'a> Instances<'a> {
    /// `None` unless some letter of `sample` leaves a proposition open.
    pub fn new(automaton: &Automaton, sample: &'a Sample) -> Option<Self> {
        let sample = sample.opened_to(automaton.propositions());
        let open = sample.alphabet.open_letters()?;
        let parts = [(automaton.propositions(), false), (sample.names(), false)];
        let names = JointAlphabet::of_any_size(parts).names;
        let places = Vec::from_iter(places_of(sample.names(), &names).into_iter().flatten());
        let placed = |label: &Label| label.embedded(&places, names.len());
        // A label that outgrows its limit is taken to allow anything, so that no error is overlooked.
        let letters =
            open.iter().map(|label| placed(label).unwrap_or(Label::constant(true))).collect();
        Some(Self { runner: OpenRunner::new(automaton), sample, names: names.into(), letters })
    }

    /// The valuations that make this step.
    pub fn label(&self, &(edge, letter): &(Edge, Letter)) -> Result<Label> {
        self.runner.automaton.labels[edge.label()].and(&self.letters[letter])
    }

    /// For each line, whether some instance gets the verdict that `verdict_of` gives for the line.
    pub fn have_verdict(&self, verdict_of: impl Fn(usize) -> bool + Sync) -> Vec<bool> {
        /// Fewer lines are not worth handing to another thread.
        const LINES_PER_THREAD: usize = 256;
        let has_verdict = |overlaps: &mut Overlaps, line: usize| {
            let word = self.sample.examples.get(line).word;
            let verdict = verdict_of(line);
            match self.runner.verdict_of_one_run(&word, overlaps) {
                Some(shared) => shared == verdict,
                None => self.runner.run_with(verdict, &word, overlaps).is_some(),
            }
        };
        let lines = (0..self.sample.len()).into_par_iter().with_min_len(LINES_PER_THREAD);
        lines.map_init(|| Overlaps::of(&self.letters), has_verdict).collect()
    }

    /// The least instance of the line among those on one run with this `verdict`.
    pub fn instance(&self, line: usize, verdict: bool) -> Result<Option<Word>> {
        let Some([spoke, cycle]) = self.run(line, verdict) else { return Ok(None) };
        let letters = spoke.iter().chain(&cycle).map(|step| Ok(self.label(step)?.least()));
        let letters: Vec<Valuation> = letters.collect::<Result<_>>()?;
        Ok(Some(Word::of_letters(Arc::clone(&self.names), false, &letters, spoke.len())))
    }

    /// An instance of the line that is rejected, over the automaton's propositions.
    pub fn rejected_timeline(&self, line: usize) -> Result<Option<Timeline>> {
        let timeline = |word: Word| {
            let is_true = |name, letter: Letter| word.valuations[letter].holds(name);
            Timeline::of_word(&word.lasso, self.runner.automaton.propositions.len(), is_true)
        };
        Ok(self.instance(line, false)?.map(timeline))
    }

    /// The run on some instances of the line that get this `verdict`.
    pub fn run(&self, line: usize, verdict: bool) -> Option<OpenRun> {
        let word = self.sample.examples.get(line).word;
        self.runner.run_with(verdict, &word, &mut Overlaps::of(&self.letters))
    }
}

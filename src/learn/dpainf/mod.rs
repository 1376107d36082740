//! DPAInf, the learner of section 5 of the paper.
//!
//! 1. Learn a FORC with GLeRC: `glerc`, under the checks `mn_consistency` and `progress`.
//! 2. Colour it, which gives a family of weak priority mappings.
//! 3. Find the priorities of their join on the prefixes of the sample: `coloured_sample`.
//! 4. Learn a Mealy machine for those actively: `mealy`, with counterexamples from `mismatch`.

mod characteristic;
mod coloured_sample;
mod given_leading;
mod glerc;
mod loops;
mod mealy;
mod mismatch;
mod mn_consistency;
mod progress;
#[cfg(test)]
mod tests;

use std::time::Instant;

pub use self::characteristic::characteristic_sample;
pub(crate) use self::characteristic::characteristic_words;
use self::coloured_sample::ColouredSample;
use self::glerc::{Congruence, Glerc};
use self::loops::SampleLoops;
use self::mealy::MealyLearner;
use self::mismatch::MismatchFinder;
use self::mn_consistency::MnConsistency;
use crate::consistency::{Leaves, remainders};
use automata::precise::{Forc, Fwpm};
use automata::search::{Attempt, Control, Pool, Stop};
use automata::words::{Alphabet, Example, Lasso};
use automata::{Automaton, Dpa, Priority, Result, State, Ts};
use rayon::prelude::*;

/// The longest least word that a leading class may have before GLeRC takes the default structure.
pub(super) fn max_leading_depth<'a>(words: impl Iterator<Item = &'a Lasso>) -> usize {
    let (spoke, cycle) = Lasso::longest_parts(words);
    spoke + 2 * cycle
}

pub struct DpaInf<'a> {
    examples: &'a [Example],
    letters: usize,
    control: &'a Control,
    /// The size of a consistent automaton.
    rival_states: usize,
    /// With a pool of work, the run gives up as soon as it does not go as on a characteristic
    /// sample: at a default structure, a fallback or a query off the sample.
    pool: Option<&'a Pool>,
    /// A leading congruence that takes the place of the learned one. It is consistent with the examples.
    given_leading: Option<Ts>,
}

impl<'a> DpaInf<'a> {
    pub fn new(examples: &'a [Example], letters: usize, control: &'a Control) -> Self {
        Self {
            examples,
            letters,
            control,
            rival_states: usize::MAX,
            pool: None,
            given_leading: None,
        }
    }

    /// Takes the transitions of `leading`, if that is given, for the leading congruence. The examples must be over
    /// the `alphabet`.
    pub fn with_leading(self, leading: Option<&Automaton>, alphabet: &Alphabet) -> Result<Self> {
        let checked = |leading| {
            given_leading::checked(leading, self.examples, alphabet, &self.control.limits)
        };
        Ok(Self { given_leading: leading.map(checked).transpose()?, ..self })
    }

    pub fn only_if_characteristic(self, rival_states: usize, pool: &'a Pool) -> Self {
        Self { rival_states, pool: Some(pool), ..self }
    }

    /// Gives up if that is asked for and something `is_atypical` of a characteristic sample.
    fn tolerate(&self, is_atypical: bool) -> Attempt<()> {
        if is_atypical && self.pool.is_some() { Err(Stop::GaveUp) } else { Ok(()) }
    }

    /// Step 1, first half.
    pub fn leading(&self) -> Attempt<Ts> {
        let began = Instant::now();
        if let Some(given) = &self.given_leading {
            self.control.record("leading", began, given.states(), "given");
            return Ok(given.clone());
        }
        let (suffixes, words) = remainders(self.examples);
        let glerc = Glerc {
            refines: &Ts::new(self.letters, vec![State::INITIAL; self.letters]),
            start: State::INITIAL,
            keep_empty_word_apart: false,
            words: words.len(),
            max_depth: max_leading_depth(self.examples.iter().map(|example| &example.word)),
            // A characteristic sample separates the classes, so no consistent DPA has fewer states.
            give_up_above: self.rival_states,
            wants_default: self.pool.is_none(),
        };
        let mut check = MnConsistency::new(&suffixes, &words, self.letters);
        let default = || Leaves::Loops.tree_of(self.examples, self.letters, &self.control.limits);
        let Congruence { ts, is_default } =
            glerc.run(&mut check, || Ok(default()?.ts), &mut self.control.drawing_on(self.pool))?;
        self.tolerate(is_default || ts.states() > self.rival_states)?;
        let remark = if is_default { "default structure taken" } else { "no default structure" };
        self.control.record("leading", began, ts.states(), remark);
        Ok(ts)
    }

    /// Step 1.
    pub fn forc(&self) -> Attempt<Forc> {
        let leading = self.leading()?;
        let began = Instant::now();
        let loops = SampleLoops::new(self.examples, &leading);
        // Waking a thread takes longer than a few dozen words do.
        let classes_per_job = if self.examples.len() < 100 { leading.states() } else { 1 };
        let learn = |class| {
            progress::learn(
                &leading,
                class,
                &loops.on(class),
                self.pool.is_none(),
                self.control.drawing_on(self.pool),
            )
        };
        let learned: Vec<_> = (0..leading.states())
            .into_par_iter()
            .with_min_len(classes_per_job)
            .map(State::new)
            .map(learn)
            .collect::<Attempt<_>>()?;
        let defaults = learned.iter().filter(|(_, is_default)| *is_default).count();
        self.tolerate(defaults > 0)?;
        let forc = Forc { leading, progress: learned.into_iter().map(|(p, _)| p).collect() };
        let remark = format!("{defaults} of {} default structures taken", forc.progress.len());
        self.control.record("progress", began, forc.progress_classes(), &remark);
        Ok(forc)
    }

    /// Steps 1 and 2.
    pub fn fwpm(&self) -> Attempt<Fwpm> {
        let forc = self.forc()?;
        let began = Instant::now();
        let fwpm = forc.coloured().expect("step 1 keeps the components pure");
        let greatest =
            fwpm.machines.iter().map(Dpa::max_priority).max().unwrap_or(Priority::ACCEPTING);
        let states = fwpm.machines.iter().map(Dpa::states).sum();
        self.control.record("colouring", began, states, &format!("priorities 0 to {greatest}"));
        Ok(fwpm)
    }

    /// All four steps.
    pub fn dpa(&self) -> Attempt<Dpa> {
        let fwpm = self.fwpm()?;
        let began = Instant::now();
        let joined = ColouredSample::by_join(self.examples, &fwpm, self.control)?;
        self.tolerate(joined.is_none())?;
        let remark = if joined.is_some() { "no fallback" } else { "fallback taken" };
        let coloured = joined.unwrap_or_else(|| ColouredSample::fallback(self.examples));
        self.control.record("join", began, coloured.states(), remark);
        self.mealy_machine(&coloured)
    }

    fn mealy_machine(&self, coloured: &ColouredSample) -> Attempt<Dpa> {
        let began = Instant::now();
        let mut learner = MealyLearner::new(coloured.oracle(), self.letters);
        let mut finder = MismatchFinder::new(coloured);
        let mut suspect = 0;
        let mut rounds = 1;
        loop {
            self.control.poll()?;
            let hypothesis = learner.hypothesis();
            self.control.limits.check(
                "the hypothesis",
                hypothesis.states(),
                hypothesis.ts.transitions(),
            )?;
            self.tolerate(learner.oracle().left_the_sample)?;
            // The word that refuted the last hypothesis usually refutes this one too.
            let mut in_turn = (suspect..self.examples.len()).chain(0..suspect);
            match in_turn.find(|&word| hypothesis.misclassifies(&self.examples[word])) {
                Some(word) => suspect = word,
                None => break,
            }
            let counterexample = finder.least_mismatch(hypothesis);
            let retargeted = learner.refine(&counterexample);
            finder.update(learner.hypothesis(), &retargeted);
            rounds += 1;
        }
        let dpa = learner.hypothesis().minimized();
        self.control.record("mealy", began, dpa.states(), &format!("{rounds} hypotheses"));
        Ok(dpa)
    }
}

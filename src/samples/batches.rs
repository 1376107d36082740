//! Evaluates a formula on many whole runs at once.
//!
//! The runs are laid end to end as one set of steps, each followed by one step for all that comes after its end. No
//! temporal operator looks across such a step, so one pass of bit operations gives the verdicts of a thousand runs.

use std::ops::Range;

use crate::sample::Sample;
use automata::words::StepSet;
use ltl::{Junction, Ltl};
use rayon::prelude::*;

/// Many runs one after the other, each with one more step that stands for all the steps after its end.
///
/// A formula is evaluated on all of them at once. For short runs that is many times faster than one by one.
pub struct Batch {
    in_run: StepSet,
    propositions: Vec<StepSet>,
}

impl Batch {
    fn steps_with(&self, formula: &Ltl) -> StepSet {
        let length = self.in_run.length();
        let next = |steps: StepSet| {
            (steps.slice(1..length + 1) & &self.in_run) | &(steps & &!self.in_run.clone())
        };
        match formula {
            Ltl::Constant(value) => StepSet::filled(length, *value),
            Ltl::Literal(literal) if literal.positive => {
                self.propositions[literal.proposition].clone()
            }
            Ltl::Literal(literal) => !self.propositions[literal.proposition].clone(),
            Ltl::Junction(junction, all) => {
                let sets = all.iter().map(|operand| self.steps_with(operand));
                sets.reduce(
                    |left, right| {
                        if *junction == Junction::And { left & &right } else { left | &right }
                    },
                )
                .expect("it has operands")
            }
            Ltl::Iff(pair) => {
                let [left, right] = pair.each_ref().map(|operand| self.steps_with(operand));
                (left.clone() & &right) | &!(left | &right)
            }
            Ltl::Next(steps, operand) => {
                (0..length.min(*steps)).fold(self.steps_with(operand), |set, _| next(set))
            }
            Ltl::Bounded(junction, steps, operand) => {
                let wider = |set: StepSet, _| {
                    if *junction == Junction::And {
                        next(set.clone()) & &set
                    } else {
                        next(set.clone()) | &set
                    }
                };
                (0..length.min(*steps)).fold(self.steps_with(operand), wider)
            }
            Ltl::Past(..) => unreachable!("a formula that looks back gets no batch"),
            Ltl::Fixpoint(kind, pair) => {
                let [left, right] = pair.each_ref().map(|operand| self.steps_with(operand));
                let [goal, through] =
                    if kind.is_release() { [left & &right, right] } else { [right, left] };
                let put_off_for_ever =
                    StepSet::filled(length, !kind.is_least()) & &through & &!self.in_run.clone();
                (goal | &put_off_for_ever).reached_through(&(through & &self.in_run), false)
            }
        }
    }
}

/// Whether each word of `sample` satisfies `formula`, if each is a whole run. `places` says where the sample has
/// the formula's propositions.
pub(crate) fn verdicts_on_runs(
    formula: &Ltl,
    places: &[Option<usize>],
    sample: &Sample,
) -> Option<Vec<bool>> {
    (!formula.has_past()).then_some(())?;
    let verdicts = each_batch(places, sample, |batch, runs| {
        let holds = batch.steps_with(formula);
        Vec::from_iter(runs.iter().map(|(_, steps)| holds.contains(steps.start)))
    });
    Some(verdicts?.concat())
}

/// For each of the `formulas`, the steps of all positive whole runs at which it holds. `places` is as above.
pub fn steps_on_runs(
    formulas: &[Ltl],
    places: &[Option<usize>],
    sample: &Sample,
) -> Option<Vec<usize>> {
    (!formulas.iter().any(Ltl::has_past)).then_some(())?;
    let counts = each_batch(places, sample, |batch, runs| {
        let mut weights = vec![0; batch.in_run.length()];
        for (line, steps) in runs.iter().filter(|run| sample.examples.is_positive(run.0)) {
            weights[steps.clone()].fill(sample.occurrences(*line));
        }
        let all: usize = weights.iter().sum();
        let count = |formula: &Ltl| match formula {
            Ltl::Constant(true) => all,
            _ => batch.steps_with(formula).iter().map(|step| weights[step]).sum(),
        };
        Vec::from_iter(formulas.iter().map(count))
    })?;
    Some(
        (0..formulas.len())
            .map(|formula| counts.iter().map(|of_batch| of_batch[formula]).sum())
            .collect(),
    )
}

/// What `work` makes of each batch, given the line and the steps of each run in it.
fn each_batch<T: Send>(
    places: &[Option<usize>],
    sample: &Sample,
    work: impl Fn(&Batch, &[(usize, Range<usize>)]) -> T + Sync,
) -> Option<Vec<T>> {
    /// The sets of a batch then fit the cache.
    const RUNS_PER_BATCH: usize = 1024;
    sample.end_letter()?;
    let mut proposition_at = vec![Vec::new(); sample.names().len()];
    for (proposition, place) in places.iter().enumerate() {
        place.iter().for_each(|&place| proposition_at[place].push(proposition));
    }
    let work_from = |first: usize| {
        let words = Vec::from_iter(
            (first..sample.len().min(first + RUNS_PER_BATCH))
                .map(|line| sample.examples.get(line).word),
        );
        let none = StepSet::filled(words.iter().map(|word| word.letters().len()).sum(), false);
        let mut batch = Batch { propositions: vec![none.clone(); places.len()], in_run: none };
        let mut runs = Vec::new();
        let mut step = 0;
        for (word, line) in words.iter().zip(first..) {
            runs.push((line, step..step + word.spoke().len()));
            for &letter in word.spoke() {
                batch.in_run.set(step, true);
                for &proposition in sample
                    .alphabet
                    .least(letter)
                    .true_propositions()
                    .flat_map(|place| &proposition_at[place])
                {
                    batch.propositions[proposition].set(step, true);
                }
                step += 1;
            }
            step += 1;
        }
        work(&batch, &runs)
    };
    Some((0..sample.len()).into_par_iter().step_by(RUNS_PER_BATCH).map(work_from).collect())
}

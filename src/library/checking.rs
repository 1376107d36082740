//! Checks the lines of a sample against rules.
//!
//! Each rule is evaluated on the timeline of each line, and needs no automaton. Only a word whose open letters
//! leave its value in doubt has the rule translated.

use super::report::{Report, Violation, rejected_traces};
use super::rules::Rules;
use super::run_report::verdicts_of;
use super::sample::Sample;
use automata::limits::Limits;
use automata::{Error, Result};
use rayon::prelude::*;
use samples::{AutomatonVerdicts, FormulaVerdicts, Sample as Words, Timelines};
use traces::monitor::{Breach, Rule};

impl Rules {
    /// Fails if a table or a waveform lacks a variable of a rule. A misspelled name would else pass as false.
    pub(super) fn timelines<'a>(&self, sample: &'a Words) -> Result<Timelines<'a>> {
        let timelines = Timelines::new(sample, self.propositions());
        if timelines.first_misspelled(&Vec::from_iter(0..self.propositions().len())).is_some() {
            for (rule, places) in self.0.rules.iter().zip(&self.0.places) {
                if let Some(cause) = timelines.first_misspelled(places) {
                    return Err(Error::Invalid(format!("{}: the rule {cause}", rule.place).into()));
                }
            }
        }
        Ok(timelines)
    }

    /// Which positive traces break which rules, and which negative traces break none.
    ///
    /// For a sample of [whole runs](Sample::has_whole_runs), call [`Self::in_ltlf`] first.
    /// Propositions are matched by name, or are comparisons of the sample's variables. Any other is false, or
    /// open if the sample has no header.
    ///
    /// # Errors
    /// The sample lacks a variable that a rule names. With open letters, an automaton is too large.
    pub fn check(&self, sample: &Sample) -> Result<Report> {
        let sample = &sample.0;
        let opened = sample.opened_to(self.propositions());
        let timelines = self.timelines(&opened)?;
        if opened.has_open_letters() {
            let (violations, wrong) = self.check_instances(&opened, &timelines)?;
            return Ok(Report::new(violations, wrong, sample));
        }
        let verdicts = self.0.conjunction().verdicts_on_runs(sample);
        let judged = |line: usize| {
            if verdicts
                .as_ref()
                .is_some_and(|verdicts| verdicts[line] == sample.examples.is_positive(line))
            {
                return None;
            }
            let timeline = timelines.of(line);
            if !sample.examples.is_positive(line) {
                return self.0.accept(&timeline).then(|| (line, Vec::new()));
            }
            let violation = |(rule, breach): (&Rule, Breach)| {
                Violation::new(&rule.text, &rule.formula.names, line, breach)
            };
            let violations = Vec::from_iter(self.0.breaches(&timeline).into_iter().map(violation));
            (!violations.is_empty()).then_some((line, violations))
        };
        let (wrong, violations): (Vec<_>, Vec<_>) =
            (0..sample.len()).into_par_iter().filter_map(judged).unzip();
        Ok(Report::new(violations.concat(), wrong, sample))
    }

    /// Whether each line of `sample` is accepted. Fails if that depends on how its open letters are filled in.
    pub(super) fn verdicts(&self, sample: &Words) -> Result<Vec<bool>> {
        let opened = sample.opened_to(self.propositions());
        let timelines = self.timelines(&opened)?;
        let lines = 0..sample.len();
        if !opened.has_open_letters() {
            return Ok(lines.map(|line| self.0.accept(&timelines.of(line))).collect());
        }
        match lines.map(|line| self.0.sure_verdict(&timelines.of_all_instances(line))).collect() {
            Some(verdicts) => Ok(verdicts),
            None => verdicts_of(&self.0.conjunction().to_automaton(&Limits::default())?, sample),
        }
    }

    /// The violations and the wrong lines. A positive line breaks a rule if one of its instances does. Each instance
    /// of a negative line must break some rule.
    ///
    /// A rule is translated only for those lines whose open propositions leave its value in doubt.
    fn check_instances(
        &self,
        sample: &Words,
        timelines: &Timelines,
    ) -> Result<(Vec<Violation>, Vec<usize>)> {
        let limits = &Limits::default();
        let of_all_instances =
            Vec::from_iter((0..sample.len()).map(|it| timelines.of_all_instances(it)));
        let is_positive = |line: &usize| sample.examples.is_positive(*line);
        let (positive, mut negative): (Vec<_>, Vec<_>) = (0..sample.len()).partition(is_positive);
        let mut violations = Vec::new();
        for (rule, places) in self.0.rules.iter().zip(&self.0.places) {
            let timeline = |line: usize| of_all_instances[line].restricted(places);
            negative.retain(|&line| !rule.is_false_on(&timeline(line)));
            let mut breaches = Vec::new();
            let mut in_doubt = Vec::new();
            for &line in &positive {
                let timeline = timeline(line);
                if timeline.is_known() || sample.run(line).is_some() {
                    breaches.push((line, rule.breach(&timeline)));
                } else if !rule.is_true_on(&timeline) {
                    in_doubt.push(line);
                }
            }
            if !in_doubt.is_empty() {
                let automaton =
                    rule.formula.to_automaton(limits).map_err(|error| error.at(&rule.place))?;
                let lines = sample.select(in_doubt.iter().copied());
                let wrong = automaton.misclassified_indices(&lines);
                for (place, instance) in rejected_traces(&automaton, &lines, &wrong)? {
                    // The automaton may see that a finite trace is beyond repair where the rule alone does not.
                    let at_the_end = Breach { step: instance.steps.saturating_sub(1), count: 1 };
                    breaches.push((in_doubt[place], rule.breach(&instance).or(Some(at_the_end))));
                }
            }
            violations.extend(breaches.into_iter().filter_map(|(line, breach)| {
                Some(Violation::new(&rule.text, &rule.formula.names, line, breach?))
            }));
        }
        let (known, in_doubt): (Vec<_>, Vec<_>) =
            negative.into_iter().partition(|&line| of_all_instances[line].is_known());
        let mut wrong = Vec::from_iter(violations.iter().map(|violation| violation.word));
        wrong.extend(known.into_iter().filter(|&line| self.0.accept(&of_all_instances[line])));
        if !in_doubt.is_empty() {
            let lines = sample.select(in_doubt.iter().copied());
            let accepted = self.0.conjunction().to_automaton(limits)?.misclassified_indices(&lines);
            wrong.extend(accepted.into_iter().map(|place| in_doubt[place]));
        }
        wrong.sort_unstable();
        wrong.dedup();
        Ok((violations, wrong))
    }
}

//! Lists of rules, and what a sample does to them.

use std::sync::OnceLock;

use rayon::prelude::*;

use super::rule::{Breach, Rule};
use crate::automata::limits::Limits;
use crate::automata::words::{Numbering, Timeline, check_names};
use crate::automata::{Error, Monitor, Outcome, Result};
use crate::library::{Report, Violation, rejected_traces};
use crate::ltl::{Formula, Ltl, Outline};
use crate::samples::{Sample, Timelines};

/// LTL formulas that are all to hold. Each is checked on its own, so their conjunction may be too large for
/// an automaton.
///
/// [`str::parse`] reads them as from a rules file: one on each line, with comments after `#`.
///
/// ```
/// let rules: dpainf::Rules = "G(req -> X ack)\nG \"level < 3\"".parse()?;
/// let mut reader = dpainf::SampleReader::default();
/// reader.add_unsigned("run.csv", "req,ack,level\n1,0,0\n1,1,2\n0,0,2\n".as_bytes(), true)?;
/// let report = rules.check(&reader.finish()?.0)?;
/// assert_eq!(report.violations[0].to_string(), "run.csv:4: step 2: G(req -> X ack) is broken once");
/// # Ok::<(), dpainf::Error>(())
/// ```
#[derive(Clone, Debug)]
pub struct Rules {
    pub(crate) rules: Vec<Rule>,
    names: Vec<String>,
    /// For each rule, the places of its propositions among the `names`.
    pub(crate) places: Vec<Vec<usize>>,
    /// `None` if it would show nothing that the single rules do not, or if it is too large.
    conjunction: OnceLock<Option<Monitor>>,
}

impl Rules {
    pub(crate) fn of(rules: Vec<Rule>) -> Result<Self> {
        let mut names = Numbering::default();
        let mut places_of = |rule: &Rule| {
            Vec::from_iter(rule.formula.names.iter().map(|name| names.insert_full(name.clone()).0))
        };
        let places = rules.iter().map(&mut places_of).collect();
        let names = Vec::from_iter(names);
        check_names(&names)?;
        Ok(Self { rules, names, places, conjunction: OnceLock::new() })
    }

    /// Each rule. A line such as `G a & G b` has given two.
    pub fn formulas(&self) -> impl ExactSizeIterator<Item = &Formula> {
        self.rules.iter().map(|rule| &rule.formula)
    }

    /// Each rule as it was written.
    pub fn texts(&self) -> impl ExactSizeIterator<Item = &str> {
        self.rules.iter().map(|rule| &*rule.text)
    }

    /// The propositions of all rules.
    pub fn propositions(&self) -> &[String] {
        &self.names
    }

    /// The formula that says that all rules hold.
    pub fn conjunction(&self) -> Formula {
        let renamed =
            |(rule, places): (&Rule, &Vec<usize>)| rule.formula.outline.formula().renamed(places);
        let mut parts = Vec::from_iter(self.rules.iter().zip(&self.places).map(renamed));
        parts.retain(|part| *part != Ltl::Constant(true));
        let alive = self
            .rules
            .iter()
            .zip(&self.places)
            .find_map(|(rule, places)| Some(places[rule.formula.alive?]));
        Formula { alive, ..Formula::of_outline(Outline::of_guarantees(parts), &self.names, false) }
    }

    fn breaches(&self, timeline: &Timeline) -> Vec<(&Rule, Breach)> {
        /// The steps of all rules that are worth handing to another thread.
        const STEPS_PER_THREAD: usize = 100_000;
        let rules = self
            .rules
            .par_iter()
            .zip(&self.places)
            .with_min_len(STEPS_PER_THREAD / (timeline.steps + 1));
        rules
            .filter_map(|(rule, places)| Some((rule, rule.breach(&timeline.restricted(places))?)))
            .collect()
    }

    /// Whether the rules together leave a finite trace no continuation, even though it breaks none of them.
    fn rule_out_together(&self, timeline: &Timeline) -> bool {
        let translated = || {
            let conjunction =
                Some(self.conjunction()).filter(|all| all.outline.formula().has_both_signs())?;
            conjunction.quick_automaton().map(Monitor::new)
        };
        let monitor =
            timeline.loop_start.is_none().then(|| self.conjunction.get_or_init(translated));
        monitor
            .and_then(Option::as_ref)
            .is_some_and(|monitor| monitor.outcome(timeline) != Outcome::Accepted)
    }

    /// Whether the conjunction accepts a trace over [`Self::propositions`].
    pub(crate) fn accept(&self, timeline: &Timeline) -> bool {
        self.breaches(timeline).is_empty() && !self.rule_out_together(timeline)
    }

    /// The verdict on a trace with unknown values, if the known values decide it. No automaton is built.
    pub(crate) fn sure_verdict(&self, timeline: &Timeline) -> Option<bool> {
        let mut are_all_true = true;
        for (rule, places) in self.rules.iter().zip(&self.places) {
            let timeline = timeline.restricted(places);
            if rule.is_false_on(&timeline) {
                return Some(false);
            }
            are_all_true &= rule.is_true_on(&timeline);
        }
        are_all_true.then_some(true)
    }

    /// Fails if a table or a waveform lacks a variable of a rule. A misspelled name would else pass as false.
    pub(crate) fn timelines<'a>(&self, sample: &'a Sample) -> Result<Timelines<'a>> {
        let timelines = Timelines::new(sample, &self.names);
        if timelines.first_misspelled(&Vec::from_iter(0..self.names.len())).is_some() {
            for (rule, places) in self.rules.iter().zip(&self.places) {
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
        let opened = sample.opened_to(&self.names);
        let timelines = self.timelines(&opened)?;
        if opened.has_open_letters() {
            let (violations, wrong) = self.check_instances(&opened, &timelines)?;
            return Ok(Report::new(violations, wrong, sample));
        }
        let verdicts = self.conjunction().verdicts_on_runs(sample);
        let judged = |line: usize| {
            if verdicts
                .as_ref()
                .is_some_and(|verdicts| verdicts[line] == sample.examples.is_positive(line))
            {
                return None;
            }
            let timeline = timelines.of(line);
            if !sample.examples.is_positive(line) {
                return self.accept(&timeline).then(|| (line, Vec::new()));
            }
            let violation = |(rule, breach): (&Rule, Breach)| {
                Violation::new(&rule.text, &rule.formula.names, line, breach)
            };
            let violations = Vec::from_iter(self.breaches(&timeline).into_iter().map(violation));
            (!violations.is_empty()).then_some((line, violations))
        };
        let (wrong, violations): (Vec<_>, Vec<_>) =
            (0..sample.len()).into_par_iter().filter_map(judged).unzip();
        Ok(Report::new(violations.concat(), wrong, sample))
    }

    /// The violations and the wrong lines. A positive line breaks a rule if one of its instances does. Each instance
    /// of a negative line must break some rule.
    ///
    /// A rule is translated only for those lines whose open propositions leave its value in doubt.
    fn check_instances(
        &self,
        sample: &Sample,
        timelines: &Timelines,
    ) -> Result<(Vec<Violation>, Vec<usize>)> {
        let limits = &Limits::default();
        let of_all_instances =
            Vec::from_iter((0..sample.len()).map(|it| timelines.of_all_instances(it)));
        let is_positive = |line: &usize| sample.examples.is_positive(*line);
        let (positive, mut negative): (Vec<_>, Vec<_>) = (0..sample.len()).partition(is_positive);
        let mut violations = Vec::new();
        for (rule, places) in self.rules.iter().zip(&self.places) {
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
        wrong.extend(known.into_iter().filter(|&line| self.accept(&of_all_instances[line])));
        if !in_doubt.is_empty() {
            let lines = sample.select(in_doubt.iter().copied());
            let accepted = self.conjunction().to_automaton(limits)?.misclassified_indices(&lines);
            wrong.extend(accepted.into_iter().map(|place| in_doubt[place]));
        }
        wrong.sort_unstable();
        wrong.dedup();
        Ok((violations, wrong))
    }
}

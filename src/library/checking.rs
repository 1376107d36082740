//! Checks the lines of a sample against rules.
//!
//! Each rule is evaluated on the timeline of each line, and needs no automaton. Only a word whose open letters
//! leave its value in doubt has the rule translated.

use super::outcomes::Tally;
use super::report::{Report, Violation, rejected_traces, run_by_run};
use super::rules::Rules;
use super::run_report::verdicts_of;
use super::sample::Sample;
use automata::limits::Limits;
use automata::words::{Misfit, Timeline, places_of};
use automata::{Error, Result, message};
use ltl::Ltl;
use rayon::prelude::*;
use rustc_hash::FxHashMap;
use samples::{AutomatonVerdicts, FormulaVerdicts, Sample as Words, Timelines, steps_on_runs};
use traces::monitor::{Breach, Rule, Verdict};

/// What some lines of a sample do to the rules.
#[derive(Default)]
struct Findings {
    /// Each violation, with the place of its rule.
    violations: Vec<(usize, Violation)>,
    wrong_lines: Vec<usize>,
    /// A tally for each rule, or an empty list. The tallies do not count the violations yet.
    tallies: Vec<Tally>,
}

impl Findings {
    fn joined(mut self, other: Self) -> Self {
        self.violations.extend(other.violations);
        self.wrong_lines.extend(other.wrong_lines);
        self.tallies.resize(self.tallies.len().max(other.tallies.len()), Tally::default());
        self.tallies.iter_mut().zip(other.tallies).for_each(|(tally, more)| tally.add(more));
        self
    }
}

/// The tally of a `verdict` on the positive `line` of `sample`. It does not count the violations.
fn tally_of(verdict: Verdict, line: usize, sample: &Words) -> Tally {
    let ordinal = sample.examples.ordinal(line);
    let occurrences = sample.occurrences(line);
    // In a word, an open letter stands for all its values.
    let first_unknown = verdict.first_unknown.filter(|_| sample.run(line).is_some());
    Tally {
        tested: occurrences * verdict.tested,
        broken: 0,
        unknown: first_unknown.map_or(0, |_| occurrences * verdict.unknown),
        pending_since: verdict.pending_since.map(|step| (ordinal, step)),
        first_unknown: first_unknown.map(|step| (ordinal, step)),
    }
}

/// What the positive `line` of `sample` does to a `rule`, apart from breaking it.
fn tally_on(rule: &Rule, timeline: &Timeline, line: usize, sample: &Words) -> Tally {
    let steps = match sample.run(line) {
        Some(run) => run.length(),
        None if sample.has_whole_runs() => sample.examples.lengths(line).0,
        None => timeline.steps,
    };
    tally_of(rule.verdict_without_breach(timeline, steps), line, sample)
}

impl Rules {
    /// The error for the first rule that has the proposition of a `misfit`.
    pub(super) fn error_of(&self, misfit: Misfit) -> Error {
        let mut rules = self.0.rules.iter().zip(&self.0.places);
        let (rule, _) = rules
            .find(|(_, places)| places.contains(&misfit.proposition))
            .expect("some rule has it");
        Error::Invalid(message![format!("{}: the rule ", rule.place), misfit.cause])
    }

    /// Fails for the first rule with a proposition that has no sure meaning in `sample`.
    fn require_meaning_in(&self, sample: &Words) -> Result<()> {
        sample
            .misfit(self.propositions(), false)
            .map_or(Ok(()), |misfit| Err(self.error_of(misfit)))
    }

    /// Which positive traces break which rules, which negative traces break none, and the outcome of each rule.
    ///
    /// For a sample of [whole runs](Sample::has_whole_runs), call [`Self::in_ltlf`] first.
    /// Propositions are matched by name, or are comparisons of the sample's variables.
    ///
    /// # Errors
    /// A name is not in the sample, and its files list their names or have a near match. A text is used as a number or
    /// as a truth value. A variable is unknown in every step. With open letters, an automaton is too large.
    pub fn check(&self, sample: &Sample) -> Result<Report> {
        self.about(sample)?.check_beside(sample, &[])
    }

    /// Works like [`Self::check`]. A monitor has `judged` some runs already, which go by their ordinals.
    pub(super) fn check_beside(
        &self,
        sample: &Sample,
        judged: &[(usize, Vec<Verdict>)],
    ) -> Result<Report> {
        if judged.len() < sample.0.runs_with_gaps() {
            return Err(Error::Invalid(
                "a monitor has forgotten most steps of these runs; read them again".into(),
            ));
        }
        self.require_meaning_in(&sample.0)?;
        let judged = FxHashMap::from_iter(
            judged.iter().map(|(ordinal, verdicts)| (*ordinal, &verdicts[..])),
        );
        run_by_run(&sample.0, self.propositions(), |lines| self.check_lines(lines, &judged))
    }

    /// What the `verdicts` of a monitor say about a `line`.
    fn findings_of(&self, verdicts: &[Verdict], line: usize, sample: &Words) -> Findings {
        let violation = |(place, (rule, verdict)): (usize, (&Rule, &Verdict))| {
            Some((place, Violation::new(&rule.text, &rule.formula.names, line, verdict.breach?)))
        };
        let violations =
            Vec::from_iter(self.0.rules.iter().zip(verdicts).enumerate().filter_map(violation));
        Findings {
            wrong_lines: Vec::from_iter((!violations.is_empty()).then_some(line)),
            violations,
            tallies: verdicts.iter().map(|&verdict| tally_of(verdict, line, sample)).collect(),
        }
    }

    fn check_lines(&self, sample: &Words, judged: &FxHashMap<usize, &[Verdict]>) -> Result<Report> {
        let is_left_out =
            |line: usize| sample.examples.is_positive(line) && sample.is_empty_run(line);
        let mut lines = Vec::from_iter((0..sample.len()).filter(|&line| !is_left_out(line)));
        if lines.is_empty() && !sample.is_empty() {
            return Err(Error::Invalid(
                "no run has a step, so the rules say nothing about them".into(),
            ));
        }
        let verdicts_on = |line: usize| judged.get(&sample.examples.ordinal(line));
        let of_judged = lines
            .iter()
            .filter_map(|&line| Some(self.findings_of(verdicts_on(line)?, line, sample)));
        let mut findings = of_judged.fold(Findings::default(), Findings::joined);
        lines.retain(|&line| verdicts_on(line).is_none());
        if !lines.is_empty() {
            let opened = sample.opened_to(self.propositions());
            let timelines = Timelines::new(&opened, self.propositions());
            findings = findings.joined(match opened.has_open_letters() {
                true => self.check_instances(&lines, &opened, &timelines)?,
                false => self.check_words(&lines, sample, &timelines),
            });
        }
        let Findings { violations, mut wrong_lines, mut tallies } = findings;
        wrong_lines.sort_unstable();
        tallies.resize(self.0.rules.len(), Tally::default());
        for (rule, violation) in &violations {
            tallies[*rule].broken += violation.count * sample.occurrences(violation.word);
        }
        let outcome = |(rule, tally): (&Rule, Tally)| {
            let has_premise = rule.premise.as_ref().is_some_and(|it| *it != Ltl::Constant(true));
            tally.report(&rule.text, has_premise, sample)
        };
        Ok(Report {
            rules: self.0.rules.iter().zip(tallies).map(outcome).collect(),
            empty_runs: (0..sample.len())
                .filter(|&line| is_left_out(line))
                .map(|line| sample.occurrences(line))
                .sum(),
            ..Report::new(violations.into_iter().map(|(_, it)| it).collect(), wrong_lines, sample)
        })
    }

    /// Whole runs that their words describe are judged many at a time, and only the wrong ones one by one.
    fn check_words(&self, lines: &[usize], sample: &Words, timelines: &Timelines) -> Findings {
        let verdicts = (sample.has_whole_runs() && sample.runs_with_gaps() == 0)
            .then(|| self.0.conjunction().verdicts_on_runs(sample))
            .flatten();
        let tallies = verdicts.as_ref().and_then(|_| self.tallies_of_whole_runs(lines, sample));
        let of_line = |&line: &usize| {
            let is_positive = sample.examples.is_positive(line);
            let mut findings = Findings::default();
            if tallies.is_some() && verdicts.as_ref().is_some_and(|it| it[line] == is_positive) {
                return findings;
            }
            let timeline = timelines.of(line);
            if !is_positive {
                findings.wrong_lines.extend(self.0.accept(&timeline).then_some(line));
                return findings;
            }
            let of_rule = |rule: &Rule, timeline: &Timeline| {
                let violation = rule
                    .breach(timeline)
                    .map(|it| Violation::new(&rule.text, &rule.formula.names, line, it));
                (violation, tallies.is_none().then(|| tally_on(rule, timeline, line, sample)))
            };
            for (place, (violation, tally)) in
                self.0.each_on(&timeline, of_rule).into_iter().enumerate()
            {
                findings.violations.extend(violation.map(|violation| (place, violation)));
                findings.tallies.extend(tally);
            }
            findings.wrong_lines.extend((!findings.violations.is_empty()).then_some(line));
            findings
        };
        // Starting the threads would take longer than a short run does.
        let findings = match lines {
            [only] => of_line(only),
            _ => lines.par_iter().map(of_line).reduce(Findings::default, Findings::joined),
        };
        findings.joined(Findings { tallies: tallies.unwrap_or_default(), ..Findings::default() })
    }

    /// Nothing is pending or unknown in the words of whole runs.
    fn tallies_of_whole_runs(&self, lines: &[usize], sample: &Words) -> Option<Vec<Tally>> {
        let premise = |(rule, places): (&Rule, &Vec<usize>)| {
            rule.premise.as_ref().map_or(Ltl::Constant(true), |premise| premise.renamed(places))
        };
        let premises = Vec::from_iter(self.0.rules.iter().zip(&self.0.places).map(premise));
        let steps =
            steps_on_runs(&premises, &places_of(self.propositions(), sample.names()), sample)?;
        let positive = lines.iter().filter(|&&line| sample.examples.is_positive(line));
        let runs = positive.map(|&line| sample.occurrences(line)).sum();
        let tally = |(rule, steps): (&Rule, usize)| Tally {
            tested: if rule.premise.is_some() { steps } else { runs },
            ..Tally::default()
        };
        Some(self.0.rules.iter().zip(steps).map(tally).collect())
    }

    /// Whether each line of `sample` is accepted. Fails if that depends on how its open letters are filled in.
    pub(super) fn verdicts(&self, sample: &Words) -> Result<Vec<bool>> {
        self.require_meaning_in(sample)?;
        let opened = sample.opened_to(self.propositions());
        let timelines = Timelines::new(&opened, self.propositions());
        let lines = 0..sample.len();
        if !opened.has_open_letters() {
            return Ok(lines.map(|line| self.0.accept(&timelines.of(line))).collect());
        }
        match lines.map(|line| self.0.sure_verdict(&timelines.of_all_instances(line))).collect() {
            Some(verdicts) => Ok(verdicts),
            None => verdicts_of(&self.0.conjunction().to_automaton(&Limits::default())?, sample),
        }
    }

    /// A positive line breaks a rule if one of its instances does. Each instance
    /// of a negative line must break some rule.
    ///
    /// A rule is translated only for those lines whose open propositions leave its value in doubt.
    fn check_instances(
        &self,
        lines: &[usize],
        sample: &Words,
        timelines: &Timelines,
    ) -> Result<Findings> {
        let limits = &Limits::default();
        let of_all_instances =
            Vec::from_iter((0..sample.len()).map(|it| timelines.of_all_instances(it)));
        let is_positive = |line: &usize| sample.examples.is_positive(*line);
        let (positive, mut negative): (Vec<_>, Vec<_>) =
            lines.iter().copied().partition(is_positive);
        let mut violations = Vec::new();
        let mut tallies = vec![Tally::default(); self.0.rules.len()];
        for (number, (rule, places)) in self.0.rules.iter().zip(&self.0.places).enumerate() {
            let timeline = |line: usize| of_all_instances[line].restricted(places);
            negative.retain(|&line| !rule.is_false_on(&timeline(line)));
            let mut breaches = Vec::new();
            let mut in_doubt = Vec::new();
            for &line in &positive {
                let timeline = timeline(line);
                tallies[number].add(tally_on(rule, &timeline, line, sample));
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
                Some((number, Violation::new(&rule.text, &rule.formula.names, line, breach?)))
            }));
        }
        let (known, in_doubt): (Vec<_>, Vec<_>) =
            negative.into_iter().partition(|&line| of_all_instances[line].is_known());
        let mut wrong = Vec::from_iter(violations.iter().map(|(_, violation)| violation.word));
        wrong.extend(known.into_iter().filter(|&line| self.0.accept(&of_all_instances[line])));
        if !in_doubt.is_empty() {
            let lines = sample.select(in_doubt.iter().copied());
            let accepted = self.0.conjunction().to_automaton(limits)?.misclassified_indices(&lines);
            wrong.extend(accepted.into_iter().map(|place| in_doubt[place]));
        }
        wrong.sort_unstable();
        wrong.dedup();
        Ok(Findings { violations, wrong_lines: wrong, tallies })
    }
}

//! How a recording answers the questions that words have about it.

use std::ops::Range;
use std::sync::Arc;

use super::condition::Condition;
use super::evaluation::truths_of_all;
use super::misfits::first_misfit;
use super::thresholds::{separators, telling_comparisons};
use super::{Recording, Run};
use automata::Result;
use automata::search::Control;
use automata::words::{
    Assignment, Misfit, RecordedRuns, Steps, Timeline, TimelineOf, Valuation, Value, Variable,
    VariableType, composed,
};
use rustc_hash::{FxHashMap, FxHashSet};

impl RecordedRuns for Recording {
    fn variables(&self) -> &[Variable] {
        &self.all_variables[..self.listed]
    }

    fn variable_named(&self, name: &str) -> Option<usize> {
        let name = composed(name);
        let variables = || {
            self.all_variables.iter().enumerate().filter(|(_, it)| it.kind != VariableType::Event)
        };
        let place =
            |name: &str| variables().find(|(_, it)| it.name == name).map(|(place, _)| place);
        let by_alias = || place(&self.aliases.iter().find(|(alias, _)| *alias == name)?.1);
        // A file that lists its variables may have a name in other letter case, unless it has that in two ways.
        let in_any_case = || {
            let mut matches = variables().filter(|(_, it)| is_same_in_any_case(&it.name, &name));
            let (place, variable) = matches.next().filter(|_| matches.next().is_none())?;
            self.runs.first()?.declared.as_ref()?.contains(&variable.name).then_some(place)
        };
        place(&name).or_else(by_alias).or_else(in_any_case)
    }

    fn has_unknown_values(&self) -> bool {
        let mut columns = self.runs.iter().flat_map(|run| run.columns.iter().take(self.listed));
        columns.any(|column| column.has_unknown_values)
    }

    fn steps(&self, ordinal: usize) -> Option<Steps<'_>> {
        self.run(ordinal).map(Run::steps)
    }

    fn assignments(&self, variable: usize, most: usize) -> Option<Vec<Assignment>> {
        let Variable { name, kind } = &self.all_variables[variable];
        let mut values = FxHashSet::default();
        if *kind == VariableType::Boolean {
            values.insert(Value::Boolean(true));
        } else {
            for run in &self.runs {
                let stretches = run.column(variable).stretches(run.length());
                for (_, value) in stretches.filter(|(_, value)| value.is_definite()) {
                    values.insert(if let Value::Boolean(_) = value {
                        Value::Boolean(true)
                    } else {
                        value
                    });
                    if values.len() > most {
                        return None;
                    }
                }
            }
        }
        let assignment = |value| {
            let name = match value {
                Value::Boolean(_) => name.clone(),
                _ if *kind == VariableType::Event => self.text_of(&value),
                _ => format!("{name} = {}", self.text_of(&value)),
            };
            Assignment { name: name.replace('\n', "\\n"), variable, value }
        };
        let mut assignments = Vec::from_iter(values.into_iter().map(assignment));
        assignments.sort_unstable_by(|left, right| left.name.cmp(&right.name));
        Some(assignments)
    }

    fn valuations<'a>(
        &'a self,
        assignments: &[Assignment],
    ) -> Box<dyn Iterator<Item = (Steps<'a>, Vec<Valuation>)> + 'a> {
        let mut places = vec![FxHashMap::default(); self.listed];
        for (place, assignment) in assignments.iter().enumerate() {
            places[assignment.variable].insert(assignment.value.clone(), place);
        }
        Box::new(self.runs.iter().map(move |run| {
            let mut valuations = vec![Valuation::default(); run.length()];
            for (column, places) in
                run.columns.iter().zip(&places).filter(|(_, places)| !places.is_empty())
            {
                for (steps, value) in column.stretches(run.length()) {
                    if let Some(&place) = places.get(&value) {
                        valuations[steps]
                            .iter_mut()
                            .for_each(|valuation| valuation.set(place, true));
                    }
                }
            }
            (run.steps(), valuations)
        }))
    }

    fn can_evaluate(&self, proposition: &str) -> bool {
        self.condition_for(proposition).is_ok()
    }

    fn misfit(
        &self,
        propositions: &[String],
        absent: &[String],
        files: &[(&str, Range<usize>)],
    ) -> Option<Misfit> {
        first_misfit(self, propositions, absent, files)
    }

    fn variable_tested_by(&self, proposition: &str) -> Option<usize> {
        let variable = self.condition_for(proposition).ok()?.tested_variable();
        variable.filter(|&variable| variable < self.listed)
    }

    fn timelines<'a>(&'a self, propositions: &[String]) -> TimelineOf<'a> {
        let condition =
            |name: &String| self.condition_for(name).unwrap_or(Condition::Always(Some(false)));
        let conditions = Vec::from_iter(propositions.iter().map(condition));
        Box::new(move |ordinal| timeline(&conditions, self.known_run(ordinal)))
    }

    fn telling_comparisons(
        &self,
        ordinals: &[usize],
        is_unlisted: bool,
        control: &Control,
    ) -> Result<Vec<String>> {
        let runs = Vec::from_iter(ordinals.iter().map(|&ordinal| self.known_run(ordinal)));
        telling_comparisons(self, &runs, is_unlisted, control)
    }

    fn separators(&self, ordinals: [usize; 2]) -> Vec<String> {
        separators(ordinals.map(|ordinal| self.known_run(ordinal)), self)
    }

    fn joined(&self, parts: &[(&dyn RecordedRuns, usize)]) -> Arc<dyn RecordedRuns> {
        let parts =
            Vec::from_iter(parts.iter().map(|&(part, first)| (Self::of(Some(part)), first)));
        Arc::new(Self::of_parts(&parts))
    }
}

impl Recording {
    fn known_run(&self, ordinal: usize) -> &Run {
        self.run(ordinal).expect("the word was recorded")
    }
}

fn is_same_in_any_case(first: &str, second: &str) -> bool {
    first.chars().flat_map(char::to_lowercase).eq(second.chars().flat_map(char::to_lowercase))
}

fn timeline(conditions: &[Condition], run: &Run) -> Timeline {
    let run = run.with_loop_entered(conditions.iter().map(Condition::delay).max().unwrap_or(0));
    Timeline {
        steps: run.length(),
        loop_start: run.loop_start,
        propositions: truths_of_all(conditions, &run),
    }
}

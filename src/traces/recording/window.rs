//! The latest steps of a file that is read piece by piece.
//!
//! A window is a recording. Each piece is added at the end of its runs, and the steps that have been judged are
//! forgotten. It keeps the [witnesses], so its names and types can be checked as those of the whole file.
//!
//! A name may get its meaning only from a later piece, as an event or a key of JSON Lines does. Until then it is false
//! or unknown, as it will turn out to have been.

use automata::Result;
use automata::words::{Gaps, Misfit, Numbering, Timeline, Value, VariableType};

use super::condition::{Condition, Unresolved};
use super::editing::no_step_left;
use super::evaluation::truths_of_all;
use super::misfits::{early_misfit, has_operator, is_word, witnesses};
use super::{Column, Recording, Run};

/// The texts that no step has any more are dropped once there are so many new ones.
const SPARE_TEXTS: usize = 1 << 14;

/// Some more steps of a file.
#[derive(Clone, Default)]
pub struct Piece {
    /// The ordinal of a run is its number in the file. The types are those of the whole file so far.
    pub recording: Recording,
    /// The variables that have had only placeholders such as `NA`. They count as texts, but may yet be numbers.
    pub undecided: Vec<String>,
    /// Whether a later piece may have further variables.
    pub may_get_names: bool,
}

pub(crate) struct Window {
    pub recording: Recording,
    propositions: Vec<String>,
    /// What each proposition means so far.
    conditions: Vec<Condition>,
    undecided: Vec<String>,
    may_get_names: bool,
    /// Whether a name, a type or a text has come since the conditions were made.
    is_stale: bool,
    /// How many texts it had when the spare ones were last dropped.
    needed_texts: usize,
}

/// Why the steps cannot be judged as they come.
pub(crate) enum Obstacle {
    Misfit(Misfit),
    /// The proposition at this place had another value in the forgotten steps than it was taken to have.
    NewMeaning(usize),
}

impl Window {
    pub fn new(propositions: &[String]) -> Self {
        Self {
            recording: Recording::default(),
            propositions: propositions.to_vec(),
            conditions: Vec::new(),
            undecided: Vec::new(),
            may_get_names: false,
            is_stale: true,
            needed_texts: 0,
        }
    }

    pub fn append(&mut self, Piece { recording: mut piece, undecided, may_get_names }: Piece) {
        let known_texts = self.recording.texts.len();
        let texts = Vec::from_iter(piece.texts.iter().map(|text| self.recording.text(text)));
        let places = self.take_variables(&piece);
        self.is_stale |= self.recording.texts.len() > known_texts || undecided != self.undecided;
        self.undecided = undecided;
        self.may_get_names = may_get_names;
        let recording = &mut self.recording;
        if let Some((old, new)) = recording.runs.first().zip(piece.runs.first())
            && old.declared != new.declared
        {
            recording.runs.iter_mut().for_each(|run| run.declared.clone_from(&new.declared));
        }
        for mut more in std::mem::take(&mut piece.runs) {
            if more.ordinal == recording.runs.len() {
                let Run { positive, ordinal, .. } = more;
                let columns = vec![Column::default(); places.len()];
                recording.runs.push(Run {
                    positive,
                    ordinal,
                    columns,
                    declared: more.declared.clone(),
                    ..Run::default()
                });
            }
            let run = &mut recording.runs[more.ordinal];
            let length = run.length();
            run.columns.resize(recording.all_variables.len(), Column::default());
            more.columns.resize(places.len(), Column::default());
            for (variable, &place) in places.iter().enumerate() {
                let column = match piece.all_variables[variable].kind >= VariableType::Text {
                    true => more.with_texts(variable, &texts),
                    false => std::mem::take(&mut more.columns[variable]),
                };
                run.columns[place].append(length, column, more.length());
            }
            run.lines.append(&mut more.lines);
        }
    }

    /// The place of each variable of a `piece`. A new one was unknown so far.
    fn take_variables(&mut self, piece: &Recording) -> Vec<usize> {
        let recording = &mut self.recording;
        if recording.all_variables == piece.all_variables {
            return (0..piece.all_variables.len()).collect();
        } else if recording.runs.is_empty() {
            recording.listed = piece.listed;
        }
        recording.aliases.clone_from(&piece.aliases);
        recording.clock.clone_from(&piece.clock);
        recording.ranges.clone_from(&piece.ranges);
        let mut places = Vec::new();
        for variable in &piece.all_variables {
            let known = recording
                .all_variables
                .iter()
                .find(|it| it.name == variable.name)
                .map(|it| it.kind);
            let place = recording.place_of(variable);
            if known.is_none_or(|kind| kind > variable.kind) {
                recording.map_values(place, |_| Value::Unknown);
            }
            recording.all_variables[place].kind = variable.kind;
            self.is_stale |= known != Some(variable.kind);
            places.push(place);
        }
        places
    }

    /// Gives each proposition its meaning for the steps so far. Messages call the input `file`. Returns whether a
    /// proposition that had no meaning has got one.
    pub fn resolve(&mut self, absent: &[String], file: &str) -> Result<bool, Obstacle> {
        if !std::mem::take(&mut self.is_stale) {
            return Ok(false);
        }
        let conditions =
            Vec::from_iter(self.propositions.iter().map(|name| self.condition_for(name)));
        if let Some(misfit) =
            early_misfit(&self.recording, &self.propositions, &conditions, absent, file)
        {
            return Err(Obstacle::Misfit(misfit));
        }
        let conditions = conditions.into_iter().map(|it| it.unwrap_or(Condition::Always(None)));
        let old = std::mem::replace(&mut self.conditions, conditions.collect());
        let mut has_changed = false;
        for (place, (old, new)) in old.iter().zip(&self.conditions).enumerate() {
            let (Condition::Always(assumed), Condition::Has { .. } | Condition::Compares(_)) =
                (old, new)
            else {
                continue;
            };
            has_changed = true;
            // The first step is kept, and is like the forgotten ones in what it lacks.
            if let Some(run) = self.recording.runs.iter().find(|run| run.gaps.end() > 0) {
                let truths = truths_of_all(std::slice::from_ref(new), run).swap_remove(0);
                if ltl::Truth::at(&truths, 0).known() != *assumed {
                    return Err(Obstacle::NewMeaning(place));
                }
            }
        }
        Ok(has_changed)
    }

    /// A proposition that later steps may give a meaning is a constant for now.
    fn condition_for(&self, name: &str) -> Result<Condition, Unresolved> {
        let recording = &self.recording;
        let is_undecided =
            |&variable: &usize| self.undecided.contains(&recording.all_variables[variable].name);
        match recording.condition_for(name) {
            Ok(Condition::Has { text, variable, .. })
                if !is_word(&text) && is_undecided(&variable) =>
            {
                Ok(Condition::Always(None))
            }
            Ok(condition @ Condition::Compares(_))
                if condition.variables().iter().any(is_undecided) =>
            {
                Ok(Condition::Always(None))
            }
            Err(Unresolved::Name(_)) if recording.events().is_some() && !has_operator(name) => {
                Ok(Condition::Always(Some(false)))
            }
            Err(Unresolved::Name(lacking))
                if self.may_get_names
                    || recording.events().is_some()
                    || may_be_text(&lacking, name) =>
            {
                Ok(Condition::Always(None))
            }
            other => other,
        }
    }

    /// How many steps its propositions look back.
    pub fn delay(&self) -> usize {
        let unresolved =
            |name: &String| ltl::Comparison::parse(name, &|_| false).map_or(0, |it| it.delay());
        let delay = |(condition, name): (&Condition, _)| match condition {
            Condition::Always(_) => unresolved(name),
            _ => condition.delay(),
        };
        self.conditions.iter().zip(&self.propositions).map(delay).max().unwrap_or(0)
    }

    /// The values of the propositions in the run with this `ordinal`, from the step `start` on.
    pub fn timeline(&self, ordinal: usize, start: usize) -> Timeline {
        let run = &self.recording.runs[ordinal];
        let steps = run.gaps.place_of(start)..run.length();
        let all = truths_of_all(&self.conditions, run);
        let propositions =
            all.iter().map(|truths| truths.map(|set| set.slice(steps.clone()))).collect();
        Timeline { steps: steps.len(), loop_start: None, propositions }
    }

    /// Forgets the steps of a run before the step `start`, apart from the `wanted` ones and the witnesses.
    pub fn forget(&mut self, ordinal: usize, start: usize, wanted: impl Iterator<Item = usize>) {
        let run = &self.recording.runs[ordinal];
        let first_whole = run.gaps.place_of(start);
        let mut places = witnesses(&self.recording, &self.propositions, &self.conditions, run);
        places.extend(wanted.map(|step| run.gaps.place_of(step)));
        places.retain(|&place| place < first_whole);
        places.sort_unstable();
        places.dedup();
        let kept = Vec::from_iter(places.iter().map(|&place| run.gaps.step_at(place)));
        let gaps = Gaps { forgotten: run.gaps.step_at(first_whole) - kept.len(), kept };
        places.extend(first_whole..run.length());
        let run = &mut self.recording.runs[ordinal];
        run.keep(&places);
        run.gaps = gaps;
    }

    /// Drops the texts that no step has any more, if they are many. The conditions must then be resolved anew.
    pub fn drop_spare_texts(&mut self) {
        let recording = &mut self.recording;
        if recording.texts.len() < 2 * self.needed_texts + SPARE_TEXTS {
            return;
        }
        let old = std::mem::take(&mut recording.texts);
        let mut needed = Numbering::default();
        let mut renumbered = |value: Value| match value {
            Value::Text(place) => Value::Text(needed.insert_full(place).0 as u32),
            _ => value,
        };
        for run in &mut recording.runs {
            for variable in 0..run.columns.len() {
                if run.columns[variable].dense().is_none() {
                    run.columns[variable] = run.mapped_column(variable, &mut renumbered);
                }
            }
        }
        recording.texts = needed.iter().map(|&place| old[place as usize].clone()).collect();
        self.needed_texts = needed.len();
        self.is_stale = true;
    }
}

/// Whether a name that the file is `lacking` may be a text in this `proposition`, once its variable has shown a word.
fn may_be_text(lacking: &str, proposition: &str) -> bool {
    let compared = proposition.split_once('=').filter(|(left, _)| !left.ends_with(['<', '>']));
    compared.is_some_and(|(_, right)| right.contains(lacking) || lacking == proposition)
}

/// Keeps the steps of each piece in which some comparisons hold, as [`Recording::keep_where`] does for a whole file.
pub struct Filter {
    /// For each comparison, the steps that reach it, and how many have passed it.
    stages: Vec<(Window, usize)>,
    absent: Vec<String>,
    file: String,
}

impl Filter {
    /// None of the `comparisons` may look back. Messages call the input `file`.
    pub fn new(comparisons: &[String], absent: &[String], file: &str) -> Self {
        let stages = comparisons.chunks(1).map(|comparison| (Window::new(comparison), 0)).collect();
        Self { stages, absent: absent.to_vec(), file: file.into() }
    }

    pub fn apply(&mut self, piece: &mut Piece) -> Result<()> {
        for (window, _) in &mut self.stages {
            let mut as_one_run = piece.clone();
            as_one_run.recording.runs.iter_mut().for_each(|run| run.ordinal = 0);
            window.append(as_one_run);
            if let Err(Obstacle::Misfit(_)) = window.resolve(&self.absent, &self.file) {
                window.recording.require_meaning_of_filter(
                    &window.propositions,
                    &self.absent,
                    &self.file,
                )?;
            }
            if let Some(run) = window.recording.runs.first() {
                window.forget(0, run.gaps.step_at(run.length()), std::iter::empty());
                window.drop_spare_texts();
            }
        }
        for (window, passed) in &mut self.stages {
            *passed += piece.recording.keep_steps_with(&window.propositions[0]);
        }
        Ok(())
    }

    /// Fails as [`Recording::keep_where`] would have.
    pub fn finish(self) -> Result<()> {
        for (window, _) in &self.stages {
            window.recording.require_meaning_of_filter(
                &window.propositions,
                &self.absent,
                &self.file,
            )?;
        }
        let idle = self.stages.iter().find(|(_, passed)| *passed == 0);
        idle.map_or(Ok(()), |(window, _)| Err(no_step_left(&window.propositions[0], &self.file)))
    }
}

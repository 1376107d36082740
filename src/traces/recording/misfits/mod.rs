//! Checks the propositions of some rules against the names and the types of a recording.
//!
//! A proposition that means nothing would be false in each step, and a rule such as `G!err` would pass. So each name
//! must be one that the file has, each value must be of the type that its use needs, and each variable must be known
//! in some step. Only an event or a text may never occur, and then nothing like it may.

mod types;
mod witnesses;

use std::cell::RefCell;
use std::ops::Range;
use std::rc::Rc;

use automata::words::{
    Misfit, Number, Numbering, Value, composed, doubt_about, is_cut_by_operators,
};
use automata::{Message, SHOWN_CHARACTERS, abridged, message, shown};
use ltl::Comparison;
use rustc_hash::{FxHashMap, FxHashSet};

pub(super) use self::witnesses::witnesses;
use super::condition::{Condition, Source, Unresolved};
use super::spellings::{is_placeholder, truth_named};
use super::{Recording, Run};

/// The end of a message, if something is wrong.
type Checked = Result<(), Message>;

/// A name with one of these was meant as a comparison or a formula, and not as an event or a text.
const OPERATORS: [&str; 6] = ["=", "<", ">", "&", "|", "prev("];

struct File<'a> {
    name: &'a str,
    runs: &'a [Run],
    /// Whether it shows only the names that occur.
    is_log: bool,
}

struct Examiner<'a> {
    recording: &'a Recording,
    files: Vec<File<'a>>,
    absent: &'a [String],
    /// If more steps may come, only what they cannot mend is a misfit.
    has_ended: bool,
    /// The events and texts that the propositions name.
    named: FxHashSet<String>,
    /// The texts that each variable has in some step, as far as they were needed.
    occurring: RefCell<FxHashMap<usize, Rc<Numbering<&'a str>>>>,
}

pub(super) fn first_misfit(
    recording: &Recording,
    propositions: &[String],
    absent: &[String],
    files: &[(&str, Range<usize>)],
) -> Option<Misfit> {
    let conditions = Vec::from_iter(propositions.iter().map(|it| recording.condition_for(it)));
    let examiner = Examiner::new(recording, propositions, &conditions, absent, files);
    examiner.first_misfit(propositions, &conditions)
}

/// Works like [`first_misfit`] on the part of a `file` that has come so far. It skips the conditions that are constants.
pub(super) fn early_misfit(
    recording: &Recording,
    propositions: &[String],
    conditions: &[Result<Condition, Unresolved>],
    absent: &[String],
    file: &str,
) -> Option<Misfit> {
    let files = [(file, 0..recording.runs.len())];
    let examiner = Examiner::new(recording, propositions, conditions, absent, &files);
    Examiner { has_ended: false, ..examiner }.first_misfit(propositions, conditions)
}

/// The events and texts that the `propositions` name.
fn names_in<'a>(
    propositions: &[String],
    conditions: impl Iterator<Item = &'a Condition>,
) -> FxHashSet<String> {
    let mut named = FxHashSet::from_iter(propositions.iter().map(|it| composed(it).into_owned()));
    for condition in conditions {
        match condition {
            Condition::Always(_) => {}
            Condition::Has { text, .. } => _ = named.insert(text.clone()),
            Condition::Compares(it) => {
                named.extend(it.references().map(|it| it.variable.name.clone()))
            }
        }
    }
    named
}

/// Whether `text` was meant as a comparison or a formula, and not as an event.
pub(super) fn has_operator(text: &str) -> bool {
    OPERATORS.iter().any(|operator| text.contains(operator))
}

/// Whether a rule that compares a variable with this `text` takes that variable for one of texts.
pub(super) fn is_word(text: &str) -> bool {
    Number::parse(text).is_none() && truth_named(text).is_none()
}

/// Whether a placeholder in a `cell` counts as a value, for a rule that compares its column with this `text`. A column
/// may well say `none` in each step, unless it is one of numbers.
fn is_value_beside(text: &str, cell: &str) -> bool {
    cell == text || (is_word(text) && cell.eq_ignore_ascii_case("none"))
}

impl<'a> File<'a> {
    /// `None` if no run has one of the `ordinals`.
    fn of(recording: &'a Recording, name: &'a str, ordinals: &Range<usize>) -> Option<Self> {
        let place = |ordinal| recording.runs.partition_point(|run| run.ordinal < ordinal);
        let runs = &recording.runs[place(ordinals.start)..place(ordinals.end)];
        let has_events = |events| runs.iter().any(|run| !run.column(events).is_empty());
        let is_log = runs.first()?.declared.is_none()
            || recording.events().is_some_and(has_events)
            || runs.iter().all(|run| run.length() == 0);
        Some(Self { name, runs, is_log })
    }

    fn declared(&self) -> &'a [String] {
        self.runs[0].declared.as_deref().unwrap_or_default()
    }

    /// Each value that a `variable` takes, with its line.
    fn values(&self, variable: usize) -> impl Iterator<Item = (u32, Value)> {
        self.runs.iter().flat_map(move |run| {
            let stretches = run.column(variable).stretches(run.length());
            stretches.map(|(steps, value)| (run.lines[steps.start], value))
        })
    }

    fn lacks(&self, name: &str) -> Message {
        let known = Vec::from_iter(self.declared().iter().map(String::as_str));
        // The file itself may have it, beside the variables that the user chose.
        let mut cause =
            format!("names {}, but no such variable was read from {}", shown(name), self.name);
        if !known.is_empty() {
            cause += &format!(", only {}", abridged(known.join(", "), SHOWN_CHARACTERS));
        }
        if let Some(whole) = known.into_iter().find(|whole| is_cut_by_operators(whole, name)) {
            cause += &format!("; {} needs quotes, since it starts like an operator", shown(whole));
        }
        cause.into()
    }
}

impl<'a> Examiner<'a> {
    fn new(
        recording: &'a Recording,
        propositions: &[String],
        conditions: &[Result<Condition, Unresolved>],
        absent: &'a [String],
        files: &[(&'a str, Range<usize>)],
    ) -> Self {
        let files = files.iter().filter_map(|(name, ordinals)| File::of(recording, name, ordinals));
        Self {
            recording,
            files: files.collect(),
            absent,
            has_ended: true,
            named: names_in(propositions, conditions.iter().flatten()),
            occurring: RefCell::default(),
        }
    }

    fn first_misfit(
        &self,
        propositions: &[String],
        conditions: &[Result<Condition, Unresolved>],
    ) -> Option<Misfit> {
        propositions.iter().zip(conditions).enumerate().find_map(
            |(proposition, (text, condition))| {
                Some(Misfit { proposition, cause: self.check(text, condition).err()? })
            },
        )
    }

    fn check(&self, text: &str, condition: &Result<Condition, Unresolved>) -> Checked {
        match condition {
            Ok(Condition::Always(_)) => Ok(()),
            Err(Unresolved::Bit(cause)) => Err(cause.clone().into()),
            Err(Unresolved::Name(name)) => {
                let is_formula = has_operator(text) || self.has_variable_in(text);
                let is_meant = self.is_meant(text) || self.is_meant(name);
                match self.files.iter().find(|file| !file.is_log || is_formula) {
                    Some(file) if !is_meant || !file.is_log => Err(file.lacks(name)),
                    _ => self.check_event(text),
                }
            }
            Ok(Condition::Has { variable, text, values, .. }) => {
                for file in &self.files {
                    self.check_variable(*variable, None, file, &|cell| {
                        is_value_beside(text, cell)
                    })?;
                }
                self.check_text(*variable, text, values)
            }
            Ok(Condition::Compares(comparison)) => {
                for file in &self.files {
                    self.check_comparison(comparison, file)?;
                }
                let is_event = |source: &&Source| {
                    let is_undeclared =
                        |file: &File| file.is_log && !self.is_declared(source, file);
                    self.files.iter().any(is_undeclared)
                };
                let mut events = comparison.references().map(|it| &it.variable).filter(is_event);
                events.try_for_each(|source| self.check_event(&source.name))
            }
        }
    }

    /// Whether `text` computes with a variable that a file lists, as `amount - limit` does.
    fn has_variable_in(&self, text: &str) -> bool {
        let is_declared =
            |name: &str| self.files.iter().any(|it| it.declared().iter().any(|it| it == name));
        let comparison = Comparison::parse(text, &is_declared);
        comparison.is_some_and(|it| it.references().any(|it| is_declared(&it.variable)))
    }

    fn is_meant(&self, name: &str) -> bool {
        self.absent.iter().any(|absent| composed(absent) == composed(name))
    }

    fn is_declared(&self, source: &Source, file: &File) -> bool {
        source
            .variable
            .is_some_and(|it| file.declared().contains(&self.recording.all_variables[it].name))
    }

    fn texts_of(&self, variable: usize) -> Rc<Numbering<&'a str>> {
        let recording = self.recording;
        let gathered = || {
            let mut occurs = vec![false; recording.texts.len()];
            for (_, value) in self.files.iter().flat_map(|file| file.values(variable)) {
                if let Value::Text(place) = value {
                    occurs[place as usize] = true;
                }
            }
            let texts = recording.texts.iter().zip(occurs).filter(|(_, occurs)| *occurs);
            Rc::new(texts.map(|(text, _)| text.as_str()).collect())
        };
        Rc::clone(self.occurring.borrow_mut().entry(variable).or_insert_with(gathered))
    }

    fn check_spelling<'b>(
        &self,
        name: &str,
        occurs: bool,
        others: impl Iterator<Item = &'b str>,
    ) -> Checked {
        if self.is_meant(name) || !(occurs || self.has_ended) {
            return Ok(());
        }
        let unnamed = others.filter(|other| !self.named.contains(*other));
        doubt_about(name, occurs, unnamed).map_or(Ok(()), Err)
    }

    /// In a log whose steps are sets, each event is a variable.
    fn check_event(&self, name: &str) -> Checked {
        let name = &*composed(name);
        let events =
            self.recording.events().map(|events| self.texts_of(events)).unwrap_or_default();
        let variables = self.recording.all_variables.iter().map(|variable| variable.name.as_str());
        let has_sets = self.files.iter().any(|file| file.runs[0].declared.is_none());
        let occurs = events.contains(name)
            || events.contains(&*name.replace("\\n", "\n"))
            || (has_sets && variables.clone().any(|it| it == name));
        let variables = variables.filter(|_| has_sets || !occurs);
        self.check_spelling(name, occurs, events.iter().copied().chain(variables))
    }

    fn check_text(&self, variable: usize, text: &str, values: &[Value]) -> Checked {
        let texts = self.texts_of(variable);
        let is_occurring = |value: &Value| {
            matches!(value, Value::Text(_)) && texts.contains(&*self.recording.text_of(value))
        };
        let occurs = values.iter().any(is_occurring);
        // A model checker's sets and records, such as `<<1, 2>>`, have those signs too.
        let is_formula =
            ["&", "||", " | ", " + ", " or ", " and "].iter().any(|sign| text.contains(sign));
        if !occurs && self.has_ended && is_formula && !self.is_meant(text) {
            return Err(message![
                format!(
                    "compares with the text {}, which never occurs and looks like a formula; ",
                    shown(text)
                ),
                "give each comparison its own quotes, or name the text with the option `absent`"
            ]);
        }
        self.check_spelling(text, occurs, texts.iter().copied())
    }

    /// The `variable`, or some `bits` of it, must be in the `file` and be known in some step. A column with nothing but
    /// `x` or `NA` was read as one of texts, which count only if the rule takes them for values, as `is_value` tells.
    fn check_variable(
        &self,
        variable: usize,
        bits: Option<[i32; 2]>,
        file: &File,
        is_value: &dyn Fn(&str) -> bool,
    ) -> Checked {
        let name = &self.recording.all_variables[variable].name;
        if file.runs[0].declared.is_some() && !file.declared().contains(name) {
            return Err(file.lacks(name));
        }
        let lacks_it =
            |run: &&Run| run.declared.is_some() && run.positive && run.column(variable).is_empty();
        if let Some(line) = file.runs.iter().filter(lacks_it).find_map(|run| run.lines.first()) {
            return Err(format!(
                "names {}, which the trace at {}:{line} does not have",
                shown(name),
                file.name
            )
            .into());
        }
        let is_unknown =
            |(_, value): (u32, Value)| self.recording.is_unknown(&value, bits, is_value);
        if !self.has_ended
            || file.values(variable).next().is_none()
            || !file.values(variable).all(is_unknown)
        {
            return Ok(());
        }
        let part = if bits.is_some() { "a bit of " } else { "" };
        Err(format!("names {part}{}, which is unknown in every step of {}", shown(name), file.name)
            .into())
    }

    fn check_comparison(&self, comparison: &Comparison<Source>, file: &File) -> Checked {
        for reference in comparison.references() {
            let source = &reference.variable;
            let is_in_file = self.is_declared(source, file) || file.runs[0].declared.is_none();
            match source.variable.filter(|_| is_in_file) {
                Some(variable) => {
                    self.check_variable(variable, reference.bits, file, &|_| false)?;
                    self.check_type(comparison, reference, file)?;
                }
                None if file.is_log && comparison.right.is_empty() => {}
                None if file.is_log && source.event.is_some() && self.is_event(source) => {}
                None => return Err(file.lacks(&source.name)),
            }
        }
        self.check_sign(comparison, file)
    }

    fn is_event(&self, source: &Source) -> bool {
        source
            .event
            .as_ref()
            .is_some_and(|(events, _)| self.texts_of(*events).contains(&*source.name))
    }
}

impl Recording {
    /// Whether nothing is known of these `bits` of a `value`. `is_value` tells the placeholders that count as texts.
    fn is_unknown(
        &self,
        value: &Value,
        bits: Option<[i32; 2]>,
        is_value: &dyn Fn(&str) -> bool,
    ) -> bool {
        match (value, bits) {
            (&Value::Text(place), _) => {
                let text = &self.texts[place as usize];
                is_placeholder(text) && !is_value(text)
            }
            (_, Some([high, low])) => {
                value.bits(high.cast_unsigned(), low.cast_unsigned()) == Value::Unknown
            }
            _ => *value == Value::Unknown,
        }
    }
}

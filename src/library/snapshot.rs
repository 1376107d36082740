//! A sample with all that it knows, as one text. The Python module's pickles are made of it.
//!
//! The words stand in it in the native format. Beside them are the places that they were read from, and the variables
//! of recorded runs. The types here are the stored format, and so must not follow changes of those in memory.

use std::collections::BTreeMap;
use std::sync::Arc;

use super::reading::SampleReader;
use super::sample::Sample;
use automata::words::{BitRange, Example, Number, Numbering, Value, Variable, VariableType};
use automata::{Error, Result};
use samples::formats::{OpenLetters, SampleFormat};
use samples::{Origins, PackedExamples, Sample as Words};
use serde::{Deserialize, Serialize};
use traces::{Column, Recording, Run};

/// Version 2 has exact numbers, partly known vectors, their ranges, and variables that are not listed.
const VERSION: u32 = 2;

const TYPES: [(&str, VariableType); 5] = [
    ("boolean", VariableType::Boolean),
    ("integer", VariableType::Integer),
    ("decimal", VariableType::Decimal),
    ("text", VariableType::Text),
    ("event", VariableType::Event),
];

#[derive(Serialize, Deserialize)]
struct Snapshot {
    version: u32,
    words: StoredWords,
    /// For each word in turn, its sign and the ordinal of each time that it was given.
    lines: Vec<(bool, Vec<usize>)>,
    are_whole_runs: bool,
    /// The name of each file, and the ordinal of its first word.
    files: Vec<(String, usize)>,
    /// The line of each ordinal.
    line_numbers: Vec<u32>,
    recording: StoredRecording,
    #[serde(default)]
    lists_names: bool,
    #[serde(default)]
    absent: Vec<String>,
    #[serde(default)]
    has_least_letters: bool,
}

#[derive(Serialize, Deserialize)]
#[serde(rename_all = "snake_case")]
enum StoredWords {
    Written {
        text: String,
        has_open_letters: bool,
        are_other_names_open: bool,
        /// The name and the type of the variable of each proposition.
        variables: Vec<(String, String)>,
        other_orders: Vec<Vec<usize>>,
    },
    /// The runs are not spelled as words, for this reason.
    Unspelled(String),
}

#[derive(Serialize, Deserialize)]
struct StoredRecording {
    /// The name and the type of each.
    variables: Vec<(String, String)>,
    aliases: Vec<(String, String)>,
    clock: Option<String>,
    /// So many of the last variables are not listed.
    #[serde(default)]
    unlisted: usize,
    /// The left index of each vector, its right index, and whether it has a sign.
    #[serde(default)]
    ranges: BTreeMap<String, (i32, i32, bool)>,
    /// The further ranges of the vectors that the files declare in several ways.
    #[serde(default)]
    other_ranges: Vec<(String, (i32, i32, bool))>,
    /// Version 1 has only the width of each unsigned vector.
    #[serde(default, skip_serializing)]
    widths: BTreeMap<String, u32>,
    texts: Vec<String>,
    /// The runs refer to these by their places.
    values: Vec<StoredValue>,
    declarations: Vec<Vec<String>>,
    runs: Vec<StoredRun>,
}

#[derive(Serialize, Deserialize)]
struct StoredRun {
    positive: bool,
    ordinal: usize,
    loop_start: Option<usize>,
    lines: Vec<u32>,
    declared: Option<usize>,
    /// For each variable and each of its changes, the steps since the last change and the new value.
    changes: Vec<Vec<(usize, usize)>>,
}

#[derive(Serialize, Deserialize)]
#[serde(rename_all = "snake_case")]
enum StoredValue {
    #[serde(alias = "missing")]
    Absent,
    Unknown,
    Boolean(bool),
    Integer(i128),
    /// Any other number.
    Decimal(String),
    /// Its least and its greatest value.
    PartlyKnown([String; 2]),
    /// A place among the texts.
    Text(u32),
}

impl Sample {
    /// All that the sample holds, for [`Self::from_snapshot`] in this version of the library or in any later one.
    /// Unlike [`Self::to_text`], it keeps the values of recorded runs, and the lines that words were read from.
    ///
    /// ```
    /// let mut reader = dpainf::SampleReader::default();
    /// reader.add_unsigned("run.csv", "level\n1\n2\n".as_bytes(), true)?;
    /// let copy = dpainf::Sample::from_snapshot(&reader.finish()?.0.to_snapshot()?)?;
    /// let rules: dpainf::Rules = "G \"level < 2\"".parse()?;
    /// assert_eq!(rules.check(&copy)?.violations[0].line, Some(3));
    /// # Ok::<(), dpainf::Error>(())
    /// ```
    ///
    /// # Errors
    /// As for [`Self::to_text`].
    pub fn to_snapshot(&self) -> Result<String> {
        let Self(sample) = self;
        let origins = &sample.origins;
        let words = match &origins.why_no_words {
            Some(reason) => StoredWords::Unspelled(reason.to_string()),
            None => StoredWords::Written {
                text: sample.to_text()?,
                has_open_letters: sample.has_open_letters(),
                are_other_names_open: origins.are_other_names_open,
                variables: sample
                    .variables_of(sample.names())
                    .iter()
                    .map(stored_variable)
                    .collect(),
                other_orders: sample.alphabet.other_orders.clone(),
            },
        };
        let line =
            |word| (sample.examples.is_positive(word), sample.examples.ordinals(word).collect());
        let lines: Vec<(bool, Vec<usize>)> = (0..sample.len()).map(line).collect();
        let mut ordinals = Vec::from_iter(lines.iter().flat_map(|line| line.1.iter().copied()));
        ordinals.sort_unstable();
        let snapshot = Snapshot {
            version: VERSION,
            words,
            lines,
            are_whole_runs: origins.are_whole_runs,
            files: origins.files.clone(),
            line_numbers: origins.lines.clone(),
            recording: StoredRecording::of(Recording::of(origins.runs()), &ordinals),
            lists_names: origins.lists_names,
            absent: origins.absent.clone(),
            has_least_letters: origins.has_least_letters,
        };
        Ok(serde_json::to_string(&snapshot).expect("it has only texts as keys"))
    }

    /// The sample that [`Self::to_snapshot`] has written as `text`.
    ///
    /// # Errors
    /// The text is no snapshot, or one of a later version.
    pub fn from_snapshot(text: &str) -> Result<Self> {
        let snapshot: Snapshot = serde_json::from_str(text).map_err(damaged)?;
        require(snapshot.version <= VERSION, "it is of a later version")?;
        let mut origins = Origins {
            files: snapshot.files,
            lines: snapshot.line_numbers,
            recorded: Some(Arc::new(snapshot.recording.restored()?)),
            are_whole_runs: snapshot.are_whole_runs,
            lists_names: snapshot.lists_names,
            absent: snapshot.absent,
            has_least_letters: snapshot.has_least_letters,
            ..Origins::default()
        };
        let mut sample = Words::of_names(&[], false);
        let mut words =
            Vec::from_iter(snapshot.lines.iter().map(|line| Example::placeholder(line.0)));
        match snapshot.words {
            StoredWords::Unspelled(reason) => {
                origins.why_no_words = Some(Error::Invalid(reason.into()))
            }
            StoredWords::Written {
                text,
                has_open_letters,
                are_other_names_open,
                variables,
                other_orders,
            } => {
                sample = read_words(&text, has_open_letters)?;
                require(
                    sample.len() == words.len(),
                    "it has another number of words than of lines",
                )?;
                for (place, example) in sample.examples.iter().enumerate() {
                    let written_at = sample.examples.ordinal(place);
                    *words.get_mut(written_at).ok_or_else(|| damaged("it repeats a word"))? =
                        example;
                }
                let count = sample.names().len();
                let is_order = |order: &Vec<usize>| {
                    order.len() == count && (0..count).all(|it| order.contains(&it))
                };
                require(
                    variables.len() == count && other_orders.iter().all(is_order),
                    "its names do not fit",
                )?;
                sample.alphabet.declare_each(restored_variables(variables)?);
                sample.alphabet.other_orders = other_orders;
                origins.are_other_names_open = are_other_names_open;
            }
        }
        let mut examples = PackedExamples::default();
        for (example, (_, ordinals)) in words.iter().zip(&snapshot.lines) {
            ordinals.iter().for_each(|&ordinal| examples.push_numbered(example, ordinal));
        }
        // The empty words that stand for runs are all alike, but are no repeats.
        if origins.why_no_words.is_none() {
            examples.sort_and_dedup();
        }
        Ok(Self(Words { alphabet: sample.alphabet, examples, origins: Arc::new(origins) }))
    }
}

fn damaged(cause: impl std::fmt::Display) -> Error {
    Error::cannot_read("the snapshot of a sample", cause.to_string())
}

fn require(holds: bool, otherwise: &str) -> Result<()> {
    if holds { Ok(()) } else { Err(damaged(otherwise)) }
}

fn read_words(text: &str, has_open_letters: bool) -> Result<Words> {
    let mut reader = SampleReader {
        format: Some(SampleFormat::Native),
        allows_both_signs: true,
        open_letters: if has_open_letters { OpenLetters::All } else { OpenLetters::Least },
        ..SampleReader::default()
    };
    reader.add("<snapshot>", text.as_bytes())?;
    Ok(reader.finish()?.0.0)
}

fn stored_variable(Variable { name, kind }: &Variable) -> (String, String) {
    let (type_name, _) = TYPES.iter().find(|known| known.1 == *kind).expect("each type has a name");
    (name.clone(), (*type_name).into())
}

fn restored_variables(stored: Vec<(String, String)>) -> Result<Vec<Variable>> {
    let restored = |(name, type_name): (String, String)| {
        let known = TYPES.iter().find(|known| known.0 == type_name);
        Ok(Variable { name, kind: known.ok_or_else(|| damaged("it has an unknown type"))?.1 })
    };
    stored.into_iter().map(restored).collect()
}

impl StoredRecording {
    /// With only the runs that have one of the ascending `ordinals`.
    fn of(recording: &Recording, ordinals: &[usize]) -> Self {
        let mut values = Numbering::default();
        let mut declarations = Numbering::default();
        let mut runs = Vec::new();
        for run in ordinals.iter().filter_map(|&ordinal| recording.run(ordinal)) {
            let changes = |column: &Column| {
                let mut last_change = 0;
                let change = |(steps, value): (std::ops::Range<usize>, Value)| {
                    let since = steps.start - std::mem::replace(&mut last_change, steps.start);
                    (since, values.insert_full(value).0)
                };
                column.stretches(run.length()).map(change).collect()
            };
            runs.push(StoredRun {
                positive: run.positive,
                ordinal: run.ordinal,
                loop_start: run.loop_start,
                lines: run.lines.clone(),
                changes: run.columns.iter().map(changes).collect(),
                declared: run.declared.as_ref().map(|names| declarations.insert_full(names).0),
            });
        }
        let stored_range = |name: &String, range: &BitRange| {
            (name.clone(), (range.left, range.right, range.is_signed))
        };
        Self {
            variables: recording.all_variables.iter().map(stored_variable).collect(),
            aliases: recording.aliases.clone(),
            clock: recording.clock.clone(),
            unlisted: recording.all_variables.len() - recording.listed,
            ranges: recording
                .ranges
                .iter()
                .map(|(name, range)| stored_range(name, range))
                .collect(),
            other_ranges: recording
                .other_ranges
                .iter()
                .map(|(name, range)| stored_range(name, range))
                .collect(),
            widths: BTreeMap::new(),
            texts: recording.texts.iter().cloned().collect(),
            values: values.into_iter().map(StoredValue::of).collect(),
            declarations: declarations.into_iter().map(|names| names.to_vec()).collect(),
            runs,
        }
    }

    fn restored(self) -> Result<Recording> {
        let texts = Numbering::from_iter(self.texts);
        let values: Vec<Value> =
            self.values.iter().map(|it| it.restored(texts.len())).collect::<Result<_>>()?;
        let declarations: Vec<Arc<[String]>> =
            self.declarations.into_iter().map(Into::into).collect();
        let mut runs = Vec::new();
        for StoredRun { positive, ordinal, loop_start, lines, declared, changes } in self.runs {
            let mut columns = vec![Column::default(); changes.len()];
            for (column, changes) in columns.iter_mut().zip(changes) {
                let mut step = 0_usize;
                for (since, value) in changes {
                    step = step.saturating_add(since);
                    require(
                        step < lines.len() && value < values.len(),
                        "a change is out of range",
                    )?;
                    column.push(step, &values[value]);
                }
            }
            let fits = loop_start.is_none_or(|start| start < lines.len())
                && columns.len() <= self.variables.len()
                && declared.is_none_or(|place| place < declarations.len());
            require(fits, "a run does not fit its steps or its variables")?;
            let declared = declared.map(|place| Arc::clone(&declarations[place]));
            runs.push(Run {
                positive,
                ordinal,
                loop_start,
                lines,
                columns,
                declared,
                ..Run::default()
            });
        }
        let of_width = |(name, width): (String, u32)| {
            (name, (width.saturating_sub(1).cast_signed(), 0, false))
        };
        let range = |(name, (left, right, is_signed))| (name, BitRange { left, right, is_signed });
        let listed = self.variables.len().checked_sub(self.unlisted);
        Ok(Recording {
            listed: listed.ok_or_else(|| damaged("it has too few variables"))?,
            all_variables: restored_variables(self.variables)?,
            texts,
            runs,
            aliases: self.aliases,
            clock: self.clock,
            ranges: self.widths.into_iter().map(of_width).chain(self.ranges).map(range).collect(),
            other_ranges: self.other_ranges.into_iter().map(range).collect(),
        })
    }
}

impl StoredValue {
    fn of(value: Value) -> Self {
        match value {
            Value::Absent => Self::Absent,
            Value::Unknown => Self::Unknown,
            Value::Boolean(truth) => Self::Boolean(truth),
            Value::Number(number) => number
                .small_integer()
                .map_or_else(|| Self::Decimal(number.to_string()), Self::Integer),
            Value::PartlyKnown(ends) => Self::PartlyKnown(ends.each_ref().map(ToString::to_string)),
            Value::Text(place) => Self::Text(place),
        }
    }

    /// The recording has so many `texts`.
    fn restored(&self, texts: usize) -> Result<Value> {
        let number = |text: &str| Number::parse(text).ok_or_else(|| damaged("a number is faulty"));
        let integer =
            |text: &str| number(text)?.scaled(0).ok_or_else(|| damaged("a vector is infinite"));
        Ok(match self {
            Self::Absent => Value::Absent,
            Self::Unknown => Value::Unknown,
            Self::Boolean(truth) => Value::Boolean(*truth),
            Self::Integer(integer) => Value::integer(*integer),
            Self::Decimal(text) => Value::Number(number(text)?),
            Self::PartlyKnown([least, greatest]) => {
                Value::PartlyKnown(Arc::new([integer(least)?, integer(greatest)?]))
            }
            Self::Text(place) => {
                require((*place as usize) < texts, "a text is out of range")?;
                Value::Text(*place)
            }
        })
    }
}

//! Words and samples.

use std::fs::File;
use std::io::Read;
use std::path::PathBuf;
use std::sync::Arc;

use dpainf::{DecimalMark, Error, OpenLetters, Remark, SampleFormat, SampleReader};
use pyo3::exceptions::PyUserWarning;
use pyo3::prelude::*;
use pyo3::pybacked::PyBackedBytes;

use crate::calls::{Bounds, call, choice, exception};

fn format(name: &str) -> PyResult<SampleFormat> {
    use SampleFormat::{Csv, Json, Native, Smpl, Trace};
    let formats =
        [("native", Native), ("trace", Trace), ("smpl", Smpl), ("csv", Csv), ("json", Json)];
    choice("format", name, &formats)
}

#[pyclass(frozen)]
pub struct Word(pub dpainf::Word);

#[pymethods]
impl Word {
    #[staticmethod]
    fn parse(text: &str) -> PyResult<Self> {
        text.parse().map(Self).map_err(exception)
    }

    /// Each letter lists its true names by their places.
    #[staticmethod]
    fn build(
        names: Vec<String>,
        is_plain: bool,
        spoke: Vec<Vec<usize>>,
        cycle: Vec<Vec<usize>>,
    ) -> PyResult<Self> {
        let sample = match is_plain {
            true => dpainf::Sample::over_letters(&names, [(true, spoke.concat(), cycle.concat())]),
            false => dpainf::Sample::over_propositions(&names, [(true, spoke, cycle)]),
        };
        Ok(Self(sample.map_err(exception)?.words().next().expect("it has one word").1))
    }

    #[staticmethod]
    fn finite(names: Vec<String>, is_plain: bool, steps: Vec<Vec<usize>>) -> PyResult<Self> {
        dpainf::Word::finite(&names, is_plain, steps).map(Self).map_err(exception)
    }

    fn text(&self) -> PyResult<String> {
        self.0.to_text().map_err(exception)
    }

    fn names(&self) -> &[String] {
        self.0.names()
    }

    fn is_plain(&self) -> bool {
        self.0.is_plain()
    }

    fn parts(&self) -> (Vec<Vec<&str>>, Vec<Vec<&str>>) {
        (self.0.spoke(), self.0.cycle())
    }
}

#[pyclass(frozen)]
pub struct Sample(pub Arc<dpainf::Sample>);

impl From<dpainf::Sample> for Sample {
    fn from(sample: dpainf::Sample) -> Self {
        Self(Arc::new(sample))
    }
}

#[pymethods]
impl Sample {
    #[staticmethod]
    fn from_log(py: Python, runs: Vec<(bool, Vec<String>)>) -> PyResult<Self> {
        call(py, move || dpainf::Sample::from_log(runs).map(Self::from))
    }

    #[staticmethod]
    fn from_snapshot(py: Python, text: String) -> PyResult<Self> {
        call(py, move || dpainf::Sample::from_snapshot(&text).map(Self::from))
    }

    fn snapshot(&self, py: Python) -> PyResult<String> {
        let sample = Arc::clone(&self.0);
        call(py, move || sample.to_snapshot())
    }

    fn union(&self, py: Python, other: &Self) -> PyResult<Self> {
        let [first, second] = [self, other].map(|sample| Arc::clone(&sample.0));
        call(py, move || first.union(&second).map(Self::from))
    }

    fn leaves_other_names_open(&self) -> bool {
        self.0.leaves_other_names_open()
    }

    fn has_whole_runs(&self) -> bool {
        self.0.has_whole_runs()
    }

    fn text(&self, py: Python, format: &str) -> PyResult<String> {
        let sample = Arc::clone(&self.0);
        let format = self::format(format)?;
        call(py, move || sample.to_format(format))
    }

    fn names(&self) -> &[String] {
        self.0.names()
    }

    fn with_absent(&self, names: Vec<String>) -> Self {
        self.0.with_absent(&names).into()
    }

    fn lacking(&self, propositions: Vec<String>) -> Vec<String> {
        self.0.lacking(&propositions).into_iter().cloned().collect()
    }

    fn is_plain(&self) -> bool {
        self.0.is_plain()
    }

    fn has_open_letters(&self) -> bool {
        self.0.has_open_letters()
    }

    fn size(&self) -> usize {
        self.0.len()
    }

    fn positive_words(&self) -> usize {
        self.0.words().filter(|(positive, _)| *positive).count()
    }

    fn words(&self) -> Vec<(bool, Word)> {
        self.0.words().map(|(positive, word)| (positive, Word(word))).collect()
    }

    fn origins(&self) -> Vec<Option<(&str, usize)>> {
        (0..self.0.len()).map(|index| self.0.origin(index)).collect()
    }
}

/// The Python class `ReadOptions`: how to read.
#[derive(FromPyObject)]
pub struct ReadOptions {
    format: Option<String>,
    encoding: Option<String>,
    variables: Vec<String>,
    finite: bool,
    open_letters: String,
    limits: Bounds,
    scope: Option<String>,
    clock: Option<String>,
    ltlf: bool,
    case: Option<String>,
    time: Option<String>,
    activity: Option<String>,
    #[pyo3(attribute("where"))]
    conditions: Vec<String>,
    signed: Vec<String>,
    absent: Vec<String>,
    run_per_line: bool,
    unit_rows: Option<usize>,
    decimal_mark: Option<String>,
    propositions: Option<Vec<String>>,
}

/// A large file is given by its path, so that it can be read as a stream.
#[derive(FromPyObject)]
pub enum Content {
    Bytes(PyBackedBytes),
    File(PathBuf),
}

impl Content {
    fn open(&self) -> Result<Box<dyn Read + '_>, Error> {
        Ok(match self {
            Self::Bytes(bytes) => Box::new(&bytes[..]),
            Self::File(path) => Box::new(File::open(path).map_err(|cause| {
                Error::Invalid(format!("cannot read {}: {cause}", path.display()).into())
            })?),
        })
    }
}

/// If the input `is_answer` of a teacher, it may be empty.
pub fn reader_with(options: ReadOptions, is_answer: bool) -> PyResult<SampleReader> {
    let mut reader = SampleReader::default();
    let kinds = [("least", OpenLetters::Least), ("all", OpenLetters::All)];
    reader.open_letters = choice("open_letters", &options.open_letters, &kinds)?;
    reader.format = options.format.as_deref().map(self::format).transpose()?;
    reader.variables = options.variables;
    reader.scope = options.scope;
    reader.clock = options.clock;
    reader.ltlf = options.ltlf;
    reader.case = options.case;
    reader.time = options.time;
    reader.activity = options.activity;
    reader.r#where = options.conditions;
    reader.signed = options.signed;
    reader.absent = options.absent;
    reader.run_per_line = options.run_per_line;
    reader.unit_rows = options.unit_rows;
    reader.propositions = options.propositions;
    let marks = [("point", DecimalMark::Point), ("comma", DecimalMark::Comma)];
    let mark = options.decimal_mark.map(|name| choice("decimal_mark", &name, &marks));
    reader.decimal_mark = mark.transpose()?;
    reader.finite = options.finite;
    reader.allows_both_signs = true;
    reader.allows_empty = is_answer;
    reader.only_counterexamples = is_answer;
    reader.limits = options.limits.limits();
    options.encoding.map_or(Ok(()), |name| reader.set_encoding(&name)).map_err(exception)?;
    Ok(reader)
}

/// Each input has a name, and a sign unless its words have theirs. Warnings come before a fault, which
/// they may explain.
#[pyfunction]
pub fn read_sample(
    py: Python,
    inputs: Vec<(String, Content, Option<bool>)>,
    options: ReadOptions,
    is_answer: bool,
) -> PyResult<Sample> {
    let mut reader = reader_with(options, is_answer)?;
    let (sample, remarks) = call(py, move || {
        for (name, content, sign) in inputs {
            match sign {
                Some(positive) => reader.add_unsigned(&name, content.open()?, positive)?,
                None => reader.add(&name, content.open()?)?,
            }
        }
        reader.finish()
    })?;
    warn(py, remarks)?;
    Ok(sample.into())
}

/// Issues the warnings among the `remarks`.
pub fn warn(py: Python, remarks: Vec<Remark>) -> PyResult<()> {
    for remark in remarks {
        if let Remark::Warning(text) = remark {
            // Level 3 is the user's call, above our helper and the function that calls it.
            let category = py.get_type::<PyUserWarning>();
            py.import("warnings")?.call_method1("warn", (&*text, category, 3))?;
        }
    }
    Ok(())
}

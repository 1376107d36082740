//! Learning and reducing. Results are dictionaries of the fields of the Python classes.

use std::sync::Arc;
use std::time::Duration;

use dpainf::{Acceptance, Algorithm, Error, Observer, Options, ReduceOptions};
use pyo3::prelude::*;

use crate::automata::Automaton;
use crate::calls::{Bounds, Caller, call_on, choice, exception};
use crate::formula::{Part, coverage, part};
use crate::known::{Known, specifications};
use crate::words::{Sample, Word};

/// The Python class `Search`: what learning and reducing have in common.
#[derive(FromPyObject)]
pub struct Search {
    effort: f64,
    timeout: Option<f64>,
    threads: Option<usize>,
    limits: Bounds,
    report: Option<Py<PyAny>>,
}

/// The Python class `Goal`: what kind of answer is wanted.
#[derive(FromPyObject)]
pub struct Goal {
    algorithm: String,
    acceptance: String,
    priorities: Option<usize>,
    minimal: bool,
    noise: Option<f64>,
    top: usize,
    mine: bool,
    inputs: Vec<String>,
    given: Vec<Known>,
    at_least: Vec<Known>,
    at_most: Vec<Known>,
    leading: Option<Py<Automaton>>,
}

impl Goal {
    pub fn options(&self) -> PyResult<Options> {
        use Acceptance::{Buchi, CoBuchi, Guarantee, Parity, Safety, Weak};
        use Algorithm::{Auto, DpaInf, Sprout};
        let algorithms = [("auto", Auto), ("dpainf", DpaInf), ("sprout", Sprout)];
        let kinds = [
            ("parity", Parity),
            ("buchi", Buchi),
            ("cobuchi", CoBuchi),
            ("weak", Weak),
            ("safety", Safety),
            ("guarantee", Guarantee),
        ];
        let mut options = Options::default();
        options.algorithm = choice("algorithm", &self.algorithm, &algorithms)?;
        options.acceptance = choice("acceptance", &self.acceptance, &kinds)?;
        options.priorities = self.priorities;
        options.minimal = self.minimal;
        options.noise = self.noise;
        options.top = self.top;
        options.mine = self.mine;
        options.inputs.clone_from(&self.inputs);
        options.given = specifications(&self.given);
        options.at_least = specifications(&self.at_least);
        options.at_most = specifications(&self.at_most);
        options.leading =
            self.leading.as_ref().map(|leading| dpainf::Automaton::clone(&leading.get().0));
        Ok(options)
    }
}

impl Search {
    /// Runs `work` with `options`, completed by these.
    pub fn run<T: Send + 'static>(
        self,
        py: Python,
        mut options: Options,
        work: impl FnOnce(Options, &Caller) -> Result<T, Error> + Send + 'static,
    ) -> PyResult<T> {
        let no_time = |_| {
            exception(Error::Invalid("the timeout must be a number of seconds, 0 or more".into()))
        };
        options.timeout =
            self.timeout.map(Duration::try_from_secs_f64).transpose().map_err(no_time)?;
        options.effort = self.effort;
        options.limits = self.limits.limits();
        call_on(py, self.threads.unwrap_or(0), move |caller| {
            options.cancel = Some(Arc::clone(&caller.cancel));
            options.observer = self.report.map(|report| observer(Arc::new(report), caller.clone()));
            work(options, caller)
        })
    }
}

fn observer(report: Arc<Py<PyAny>>, caller: Caller) -> Observer {
    Observer::new(move |step| {
        let fields = (step.name, step.states, step.remark.clone(), step.time.as_secs_f64());
        let report = Arc::clone(&report);
        // If that fails, the work is being cancelled.
        drop(caller.ask(move |py| report.call1(py, fields).map(drop)));
    })
}

#[derive(IntoPyObject)]
pub struct Learned {
    automaton: Automaton,
    learner: &'static str,
    timed_out: bool,
    lower_bound: Option<usize>,
    exceptions: usize,
    memorizes: bool,
    outliers: Sample,
    ignored: Sample,
    suspects: Sample,
    rivals: Vec<(Automaton, f64)>,
    parts: Vec<Part>,
    variables: Vec<(String, f64)>,
}

impl From<dpainf::Learned> for Learned {
    fn from(learned: dpainf::Learned) -> Self {
        Self {
            automaton: learned.automaton.into(),
            learner: learned.learner,
            timed_out: learned.timed_out,
            lower_bound: learned.lower_bound,
            exceptions: learned.exceptions,
            memorizes: learned.memorizes,
            outliers: learned.outliers.into(),
            ignored: learned.ignored.into(),
            suspects: learned.suspects.into(),
            rivals: learned.rivals.into_iter().map(|r| (r.automaton.into(), r.bits)).collect(),
            parts: learned.parts.into_iter().map(part).collect(),
            variables: coverage(learned.variables),
        }
    }
}

#[pyfunction]
pub fn learn(py: Python, sample: &Sample, goal: Goal, search: Search) -> PyResult<Learned> {
    let sample = Arc::clone(&sample.0);
    search.run(py, goal.options()?, move |options, _| {
        dpainf::learn(&sample, &options).map(Learned::from)
    })
}

#[pyfunction]
pub fn questions(py: Python, sample: &Sample, goal: Goal, search: Search) -> PyResult<Vec<Word>> {
    let sample = Arc::clone(&sample.0);
    let words =
        search.run(py, goal.options()?, move |options, _| dpainf::questions(&sample, &options))?;
    Ok(words.into_iter().map(Word).collect())
}

/// Also returns the lower bound, and whether the time ran out.
#[pyfunction]
pub fn reduce(
    py: Python,
    automaton: &Automaton,
    assumption: Vec<Known>,
    exact: bool,
    search: Search,
) -> PyResult<(Automaton, usize, bool)> {
    let automaton = Arc::clone(&automaton.0);
    let assumption = specifications(&assumption);
    let reduced = search.run(py, Options::default(), move |given, _| {
        let mut options = ReduceOptions::default().with_search(&given.search());
        options.exact = exact;
        dpainf::reduce_given(&automaton, &assumption, &options)
    })?;
    Ok((reduced.automaton.into(), reduced.lower_bound, reduced.timed_out))
}

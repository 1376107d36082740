//! Learning and reducing. Results are dictionaries of the fields of the Python classes.

use std::sync::Arc;
use std::time::{Duration, Instant};

use dpainf::{
    Acceptance, Algorithm, Error, MembershipOracle, Observer, Options, Oracles, ReduceOptions,
};
use pyo3::prelude::*;

use crate::automata::Automaton;
use crate::calls::{Bounds, Caller, call_on, choice, exception};
use crate::formula::{Part, part};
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
        (options.priorities, options.minimal) = (self.priorities, self.minimal);
        (options.noise, options.top, options.mine) = (self.noise, self.top, self.mine);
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
        (options.effort, options.limits) = (self.effort, self.limits.limits());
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
    suspects: Sample,
    rivals: Vec<(Automaton, f64)>,
    parts: Vec<Part>,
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
            suspects: learned.suspects.into(),
            rivals: learned.rivals.into_iter().map(|r| (r.automaton.into(), r.bits)).collect(),
            parts: learned.parts.into_iter().map(part).collect(),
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

/// A Python function from a list of words, and the seconds left, to the signs that it gets to.
struct Member<'a>(Arc<Py<PyAny>>, &'a Caller);

impl MembershipOracle for Member<'_> {
    fn signs(&mut self, words: &[dpainf::Word]) -> Result<Vec<bool>, Error> {
        let mut signs = Vec::new();
        self.sign_until(words, None, &mut signs).map(|()| signs)
    }

    fn sign_until(
        &mut self,
        words: &[dpainf::Word],
        deadline: Option<Instant>,
        signs: &mut Vec<bool>,
    ) -> Result<(), Error> {
        let (function, words) =
            (Arc::clone(&self.0), Vec::from_iter(words.iter().cloned().map(Word)));
        let left = deadline.map(|end| end.saturating_duration_since(Instant::now()).as_secs_f64());
        signs.extend(
            self.1.ask(move |py| function.call1(py, (words, left))?.extract::<Vec<bool>>(py))?,
        );
        Ok(())
    }
}

/// `most` is the most queries and rounds. Also returns all words known, the queries and the rounds.
#[pyfunction]
pub fn learn_from(
    py: Python,
    sample: &Sample,
    member: Option<Py<PyAny>>,
    teacher: Option<Py<PyAny>>,
    most: (Option<usize>, usize),
    goal: Goal,
    search: Search,
) -> PyResult<(Learned, Sample, usize, usize)> {
    let sample = Arc::clone(&sample.0);
    let taught = search.run(py, goal.options()?, move |options, caller| {
        let mut member = member.map(|function| Member(Arc::new(function), caller));
        let mut teacher = teacher.map(Arc::new).map(|function| {
            move |hypothesis: &dpainf::Automaton| {
                let (function, hypothesis) =
                    (Arc::clone(&function), Automaton::from(hypothesis.clone()));
                caller.ask(move |py| {
                    let answer: Option<Py<Sample>> =
                        function.call1(py, (hypothesis,))?.extract(py)?;
                    Ok(answer.map(|sample| dpainf::Sample::clone(&sample.get().0)))
                })
            }
        });
        let mut oracles = Oracles::default();
        oracles.member = member.as_mut().map(|member| member as _);
        oracles.teacher = teacher.as_mut().map(|teacher| teacher as _);
        (oracles.max_queries, oracles.max_rounds) = most;
        dpainf::learn_from(&sample, oracles, &options)
    })?;
    Ok((taught.learned.into(), taught.sample.into(), taught.queries, taught.rounds))
}

/// Also returns the lower bound, and whether the time ran out.
#[pyfunction]
pub fn reduce(
    py: Python,
    automaton: &Automaton,
    exact: bool,
    search: Search,
) -> PyResult<(Automaton, usize, bool)> {
    let automaton = Arc::clone(&automaton.0);
    let reduced = search.run(py, Options::default(), move |given, _| {
        let mut options = ReduceOptions::default();
        (options.exact, options.effort, options.timeout) = (exact, given.effort, given.timeout);
        (options.cancel, options.limits, options.observer) =
            (given.cancel, given.limits, given.observer);
        dpainf::reduce(&automaton, &options)
    })?;
    Ok((reduced.automaton.into(), reduced.lower_bound, reduced.timed_out))
}

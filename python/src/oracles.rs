//! Learning from Python functions as oracles.

use std::sync::Arc;
use std::time::Instant;

use dpainf::{Error, MembershipOracle, Options, Oracles, Taught};
use pyo3::prelude::*;

use crate::automata::Automaton;
use crate::calls::Caller;
use crate::formulas::LearnedFormula;
use crate::learning::{Goal, Learned, Search};
use crate::words::{Sample, Word};

/// The Python class `Oracles`.
#[derive(FromPyObject)]
pub struct Functions {
    member: Option<Py<PyAny>>,
    teacher: Option<Py<PyAny>>,
    max_queries: Option<usize>,
    max_rounds: usize,
    on_hypothesis: Option<Py<PyAny>>,
}

/// A Python function from a list of words, and the seconds left, to the answers that it gets to.
struct Member<'a>(Arc<Py<PyAny>>, &'a Caller);

impl MembershipOracle for Member<'_> {
    fn answer(
        &mut self,
        words: &[dpainf::Word],
        deadline: Option<Instant>,
        answers: &mut Vec<Option<bool>>,
    ) -> Result<(), Error> {
        let function = Arc::clone(&self.0);
        let words = Vec::from_iter(words.iter().cloned().map(Word));
        let left = deadline.map(|end| end.saturating_duration_since(Instant::now()).as_secs_f64());
        let ask =
            move |py: Python| function.call1(py, (words, left))?.extract::<Vec<Option<bool>>>(py);
        answers.extend(self.1.ask(ask)?);
        Ok(())
    }
}

type Learner<Answer> =
    for<'a> fn(&'a dpainf::Sample, Oracles<'a>, &Options) -> Result<Taught<Answer>, Error>;

/// The answer, all words known, the queries, their batches and the rounds.
type Outcome<Answer> = PyResult<(Answer, Sample, usize, usize, usize)>;

fn consult<Answer: Send + 'static, Converted: From<Answer>>(
    py: Python,
    learner: Learner<Answer>,
    sample: &Sample,
    functions: Functions,
    goal: Goal,
    search: Search,
) -> Outcome<Converted> {
    let sample = Arc::clone(&sample.0);
    let taught = search.run(py, goal.options()?, move |options, caller| {
        let mut member = functions.member.map(|function| Member(Arc::new(function), caller));
        let mut teacher = functions.teacher.map(Arc::new).map(|function| {
            move |hypothesis: &dpainf::Automaton| {
                let function = Arc::clone(&function);
                let hypothesis = Automaton::from(hypothesis.clone());
                caller.ask(move |py| {
                    let answer: Option<Py<Sample>> =
                        function.call1(py, (hypothesis,))?.extract(py)?;
                    Ok(answer.map(|sample| dpainf::Sample::clone(&sample.get().0)))
                })
            }
        });
        let mut on_hypothesis = functions.on_hypothesis.map(Arc::new).map(|function| {
            move |hypothesis: &dpainf::Automaton| {
                let function = Arc::clone(&function);
                let hypothesis = Automaton::from(hypothesis.clone());
                // If that fails, the work is being cancelled.
                drop(caller.ask(move |py| function.call1(py, (hypothesis,)).map(drop)));
            }
        });
        let mut oracles = Oracles::default();
        oracles.on_hypothesis = on_hypothesis.as_mut().map(|function| function as _);
        oracles.member = member.as_mut().map(|member| member as _);
        oracles.teacher = teacher.as_mut().map(|teacher| teacher as _);
        oracles.max_queries = functions.max_queries;
        oracles.max_rounds = functions.max_rounds;
        learner(&sample, oracles, &options)
    })?;
    Ok((taught.learned.into(), taught.sample.into(), taught.queries, taught.batches, taught.rounds))
}

#[pyfunction]
pub fn learn_from(
    py: Python,
    sample: &Sample,
    oracles: Functions,
    goal: Goal,
    search: Search,
) -> Outcome<Learned> {
    consult(py, dpainf::learn_from, sample, oracles, goal, search)
}

#[pyfunction]
pub fn learn_formula_from(
    py: Python,
    sample: &Sample,
    oracles: Functions,
    goal: Goal,
    search: Search,
) -> Outcome<LearnedFormula> {
    consult(py, dpainf::learn_formula_from, sample, oracles, goal, search)
}

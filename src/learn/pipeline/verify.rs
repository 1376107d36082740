//! The final check. It holds an answer against all that the request demands, and trusts no earlier stage.
//!
//! That is the sign of each line, the kind of automaton, and the bounds. The types enforce it: results are made only from
//! a [`Verified`], only this file makes one, and its answer cannot be changed.

use automata::search::{Control, Step, if_done};
use automata::{Automaton, Error, Result};
use ltl::Formula;
use samples::{AutomatonVerdicts, Sample};

use super::request::Request;
use super::whole_runs::finished;
use crate::task::{Answer, SPECIFICATION_WORK, Solution, Wanted};

/// An answer that has passed [`verify`]. Only that function makes one, and results are made only from one.
pub struct Verified {
    answer: Answer,
    pub context: Context,
}

/// What a caller learns along with an answer.
pub struct Context {
    /// The words that the answer gets wrong.
    pub outliers: Sample,
    /// The words that break the assumption.
    pub ignored: Sample,
    /// The words that its much simpler automaton gets wrong.
    pub suspects: Sample,
    /// The sample, for weighing the parts of a formula. It is kept only if there are parts.
    pub words: Option<Sample>,
    /// Bounds the time for that.
    pub overtime: Control,
    pub has_rivals: bool,
    pub steps: Vec<Step>,
    pub timed_out: bool,
}

impl Verified {
    /// The answer, which cannot be changed any more.
    pub fn answer(&self) -> &Answer {
        &self.answer
    }

    /// The solution, if an automaton was asked for.
    pub fn automaton(&self) -> &Automaton {
        self.answer.solution.as_automaton()
    }

    /// The solution, if a formula was asked for.
    pub fn formula(&self) -> &Formula {
        let Solution::Formula(formula, _) = &self.answer.solution else {
            unreachable!("a formula was asked for")
        };
        formula
    }

    /// The automaton and its rivals, each with its bits, if rivals were asked for.
    pub fn ranked_automata(&self) -> Vec<(&Automaton, f32)> {
        let best = self.context.has_rivals.then(|| (self.automaton(), self.answer.bits));
        let rivals = self.answer.rivals.iter().map(|(rival, bits)| (rival.as_automaton(), *bits));
        best.into_iter().chain(rivals).collect()
    }

    pub fn into_parts(self) -> (Answer, Context) {
        (self.answer, self.context)
    }
}

/// Why a solution does not satisfy a request.
enum Flaw {
    WrongWords(usize),
    WrongKind,
    OutOfBounds,
    /// It is a formula whose automaton is too large, and only that could show this.
    Undecided(&'static str),
}

/// Gives the answer its final form, and fails if that does not satisfy the `request`. A rival that does not is dropped.
pub fn verify(answer: Answer, request: &Request, control: &Control) -> Result<Verified> {
    let Request { sample, options, .. } = *request;
    let mut answer = finished(answer, request)?;
    let overtime = control.overtime(sample.examples.bytes());
    let wrong =
        checked(&answer.solution, request, &overtime)?.map_err(|flaw| flaw.error(request))?;
    for (rival, bits) in std::mem::take(&mut answer.rivals) {
        if overtime.has_time()? && checked(&rival, request, &overtime)?.is_ok() {
            answer.rivals.push((rival, bits));
        }
    }
    let has_suspects = request.wanted == Wanted::Automaton && options.noise.is_none();
    let simpler = answer.simpler.as_ref().filter(|_| has_suspects);
    let context = Context {
        outliers: sample.select(wrong.into_iter()),
        ignored: sample.without_words(),
        suspects: simpler
            .map_or_else(|| sample.without_words(), |simpler| simpler.misclassified(sample)),
        words: (request.wanted == Wanted::Formula).then(|| sample.clone()),
        overtime,
        has_rivals: options.top > 0,
        steps: control.steps(),
        timed_out: control.timed_out(),
    };
    Ok(Verified { answer, context })
}

/// The lines that `solution` gets wrong, if it satisfies the `request`.
fn checked(
    solution: &Solution,
    request: &Request,
    control: &Control,
) -> Result<Result<Vec<usize>, Flaw>> {
    let mistakes = solution.mistakes(&request.lines, control)?;
    let is_wanted = match solution {
        Solution::Automaton(automaton) => {
            request.wanted == Wanted::Automaton && has_allowed_priorities(automaton, request)
        }
        Solution::Formula(..) => request.wanted == Wanted::Formula,
    };
    let is_bounded = request.allowed_errors < request.lines.len();
    Ok(if mistakes.lines.len() > request.allowed_errors {
        Err(Flaw::WrongWords(mistakes.lines.len()))
    } else if !mistakes.is_certain && request.sample.has_open_letters() && is_bounded {
        Err(Flaw::Undecided("on every instance of the open letters"))
    } else if !is_wanted {
        Err(Flaw::WrongKind)
    } else if !solution.is_of_kind(&request.restriction, control)? {
        let has_automaton = solution.automaton(control)?.is_some();
        Err(if has_automaton { Flaw::WrongKind } else { Flaw::Undecided("for the kind asked for") })
    } else {
        match lies_between_the_bounds(solution, request, control)? {
            Some(true) => Ok(mistakes.lines),
            Some(false) => Err(Flaw::OutOfBounds),
            None => Err(Flaw::Undecided("against the bounds")),
        }
    })
}

/// `None` if the automata are too large to tell.
fn lies_between_the_bounds(
    solution: &Solution,
    request: &Request,
    control: &Control,
) -> Result<Option<bool>> {
    let Some(bounds) = request.bounds else { return Ok(Some(true)) };
    let Some(automaton) = solution.automaton(control)? else { return Ok(None) };
    if_done(bounds.admit(automaton, &mut control.budget(SPECIFICATION_WORK)))
}

fn has_allowed_priorities(automaton: &Automaton, request: &Request) -> bool {
    automaton.edges.iter().all(|edge| request.restriction.priorities.contains(&edge.priority))
}

impl Flaw {
    fn error(self, request: &Request) -> Error {
        let failure = match self {
            Self::Undecided(question) => {
                return Error::Limit(format!(
                    "the formula found is too large to check {question}; an automaton may serve as the answer"
                ).into());
            }
            Self::WrongWords(count) => {
                format!("gets {count} words wrong, where {} are allowed", request.allowed_errors)
            }
            Self::OutOfBounds => "does not lie between the bounds".into(),
            Self::WrongKind => "is not of the kind asked for".into(),
        };
        Error::Invalid(
            format!("the answer failed its final check: it {failure}; please report this bug")
                .into(),
        )
    }
}

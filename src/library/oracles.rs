//! The two kinds of oracle, and what is asked of a run with them.

use std::time::Instant;

use automata::Result;
use learn::{ListenerFn, MembershipFn, OracleFunctions, RecorderFn, TeacherFn, has_passed};

use super::automaton::Automaton;
use super::sample::Sample;
use super::word::Word;

/// Tells whether words are in the language. Closures from a word to its sign are such oracles.
pub trait MembershipOracle {
    /// Pushes the answer for each of the `words` onto `answers` in turn: whether it is in the language, or `None` if
    /// either will do. It may stop once the `deadline` has passed. No word comes twice in a run.
    ///
    /// # Errors
    /// Any error ends the run, and is handed to its caller. What was pushed before still reaches
    /// [`Oracles::recorder`].
    fn answer(
        &mut self,
        words: &[Word],
        deadline: Option<Instant>,
        answers: &mut Vec<Option<bool>>,
    ) -> Result<()>;
}

/// Makes a membership oracle of a function that may answer `None`, if either sign will do for a word.
///
/// ```
/// let mut member = dpainf::WithFreeWords(|word: &dpainf::Word| {
///     // Only the loops of one letter matter.
///     Ok((word.cycle().len() == 1).then(|| word.cycle()[0] == ["a"]))
/// });
/// let mut oracles = dpainf::Oracles::default();
/// oracles.member = Some(&mut member);
/// let taught = dpainf::learn_from(&"alphabet: a b".parse()?, oracles, &Default::default())?;
/// assert_eq!(taught.learned.automaton.states(), 1);
/// # Ok::<(), dpainf::Error>(())
/// ```
#[derive(Clone, Debug)]
pub struct WithFreeWords<F>(pub F);

impl<F: FnMut(&Word) -> Result<Option<bool>>> MembershipOracle for WithFreeWords<F> {
    fn answer(
        &mut self,
        words: &[Word],
        deadline: Option<Instant>,
        answers: &mut Vec<Option<bool>>,
    ) -> Result<()> {
        let mut in_time = words.iter().take_while(|_| !has_passed(deadline));
        in_time.try_for_each(|word| self.0(word).map(|answer| answers.push(answer)))
    }
}

impl<F: FnMut(&Word) -> Result<bool>> MembershipOracle for F {
    fn answer(
        &mut self,
        words: &[Word],
        deadline: Option<Instant>,
        answers: &mut Vec<Option<bool>>,
    ) -> Result<()> {
        WithFreeWords(|word: &Word| self(word).map(Some)).answer(words, deadline, answers)
    }
}

/// Tells whether a hypothesis is right. Closures of this method's form are teachers.
pub trait Teacher {
    /// `None` if `hypothesis` is right, and else words of which it gets at least one wrong.
    ///
    /// # Errors
    /// Any error ends the run, and is handed to its caller.
    fn counterexamples(&mut self, hypothesis: &Automaton) -> Result<Option<Sample>>;
}

impl<F: FnMut(&Automaton) -> Result<Option<Sample>>> Teacher for F {
    fn counterexamples(&mut self, hypothesis: &Automaton) -> Result<Option<Sample>> {
        self(hypothesis)
    }
}

/// A function that gets all words known so far.
type Recorder<'a> = &'a mut dyn FnMut(&Sample) -> Result<()>;

/// Whom to ask, and how often. Start from the default and set fields.
#[non_exhaustive]
pub struct Oracles<'a> {
    /// The membership oracle is asked about words over the sample's letters or propositions.
    pub member: Option<&'a mut dyn MembershipOracle>,
    /// The teacher refutes hypotheses. Without a membership oracle, it may bring in new letters or
    /// propositions.
    pub teacher: Option<&'a mut dyn Teacher>,
    /// The most words that go to the membership oracle.
    pub max_queries: Option<usize>,
    /// It is an error if the teacher accepts none of this many hypotheses. The default is 10,000.
    pub max_rounds: usize,
    /// This function gets all known words now and then, and again when the run ends in any way.
    pub recorder: Option<Recorder<'a>>,
    /// This function gets each hypothesis in turn. If the run fails, the last hypothesis is its best.
    pub on_hypothesis: Option<&'a mut dyn FnMut(&Automaton)>,
}

impl Default for Oracles<'_> {
    fn default() -> Self {
        Self {
            member: None,
            teacher: None,
            max_queries: None,
            max_rounds: 10_000,
            recorder: None,
            on_hypothesis: None,
        }
    }
}

impl<'a> Oracles<'a> {
    /// The same oracles, in the terms of the learners.
    pub(super) fn into_functions(self) -> OracleFunctions<'a> {
        let ask = |member: &'a mut dyn MembershipOracle| -> MembershipFn<'a> {
            Box::new(move |words, deadline, answers| {
                member.answer(&Vec::from_iter(words.iter().cloned().map(Word)), deadline, answers)
            })
        };
        let consult = |teacher: &'a mut dyn Teacher| -> TeacherFn<'a> {
            Box::new(move |hypothesis| {
                Ok(teacher.counterexamples(Automaton::view(hypothesis))?.map(|words| words.0))
            })
        };
        let record = |recorder: Recorder<'a>| -> RecorderFn<'a> {
            Box::new(move |words| recorder(Sample::view(words)))
        };
        let tell = |listener: &'a mut dyn FnMut(&Automaton)| -> ListenerFn<'a> {
            Box::new(move |hypothesis| listener(Automaton::view(hypothesis)))
        };
        OracleFunctions {
            member: self.member.map(ask),
            teacher: self.teacher.map(consult),
            recorder: self.recorder.map(record),
            on_hypothesis: self.on_hypothesis.map(tell),
            max_queries: self.max_queries,
            max_rounds: self.max_rounds,
        }
    }
}

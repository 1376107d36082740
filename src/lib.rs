//! Learns deterministic parity automata from positive and negative lasso words, after Bohn and
//! Löding, *Constructing Deterministic Parity Automata from Positive and Negative Examples*
//! (TheoretiCS, 2024).
//!
//! Make a [`Sample`], [`learn()`] from it, and use the [`Automaton`]. The library never prints, and
//! the same input gives the same result on every machine.
//!
//! ```
//! use dpainf::{Automaton, Limits, Options, Sample};
//!
//! let sample: Sample = "AP: a\n+ cycle{a}\n+ cycle{a; !a}\n- a; cycle{!a}\n- cycle{!a}".parse()?;
//! let learned = dpainf::learn(&sample, &Options::default())?.automaton;
//! assert!(learned.is_consistent_with(&sample));
//!
//! let infinitely_often: Automaton = "HOA: v1 Start: 0 AP: 1 \"a\" Acceptance: 1 Inf(0)
//!     --BODY-- State: 0 [0] 0 {0} [!0] 0 --END--".parse()?;
//! assert!(learned.is_equivalent(&infinitely_often, &Limits::default())?);
//! println!("{learned}"); // HOA
//! # Ok::<(), dpainf::Error>(())
//! ```
//!
//! | to | use |
//! |---|---|
//! | read and write files | [`SampleReader`], [`Sample::to_format`], [`Automaton::read_all`] |
//! | learn | [`learn()`], [`questions`], and from oracles [`learn_from`], whose answers a [`SavedSample`] keeps |
//! | use what you know | a [`Specification`] in [`Options::given`], [`Options::at_least`] or [`Options::at_most`] |
//! | find the rules of good runs alone | [`Options::mine`] |
//! | get an LTL [`Formula`] | [`learn_formula`], and for an automaton [`explain`] |
//! | turn it into an automaton, or write it for other tools | [`Formula::to_automaton`], [`Automaton::state_based`], [`Formula::to_syntax`] |
//! | check runs against formulas | [`Rules`] |
//! | look into an automaton | [`Automaton::edges`], [`Automaton::run`], [`Automaton::to_dot`] |
//! | judge it | [`Automaton::counterexample`], [`Automaton::misclassified`] |
//! | make it smaller | [`reduce`], and under an assumption [`reduce_given`] |
//! | follow the paper | [`Language`], [`Forc`], [`Mappings`], [`Automaton::characteristic_sample`] |
//! | watch or stop long work | [`Observer`], [`Options::cancel`], [`cancellable`] |
//!
//! The default feature `cli` builds the programs. A library user can turn it off.

#![warn(missing_docs)]

mod library;

/// The programs' entry point. Not part of the library's interface.
#[cfg(feature = "cli")]
#[doc(hidden)]
#[cfg_attr(not(unix), expect(dead_code, reason = "only Unix has commands as oracles"))]
pub mod cli;

pub use automata::limits::{Limits, cancellable};
pub use automata::reduce::ReduceOptions;
pub use automata::search::{Observer, SearchOptions, Step};
pub use automata::text::{Encoding, Remark};
pub use automata::{Diagnostic, Error, Message, Reading};
/// The version of `hoars` whose types [`Automaton`] converts to and from.
pub use hoars;
pub use learn::ExplainOptions;
pub use learn::pipeline::Feature;
pub use learn::task::{Acceptance, Algorithm};
pub use library::{
    AnswerReader, Automaton, AutomatonReader, Classified, Classifier, Counting, Edge, Explained,
    Family, Forc, Formula, Language, Leading, Learned, LearnedFormula, Mappings, MembershipOracle,
    Monitor, Monitored, Options, Oracles, Outcome, Part, Place, RandomWords, Reduced, Reference,
    Report, Rival, RuleReport, Rules, Run, RunReport, Sample, SampleLine, SampleReader,
    SavedSample, Taught, Teacher, TeacherAnswer, Violation, WithFreeWords, Word, explain, learn,
    learn_formula, learn_formula_from, learn_from, questions, questions_and_answer, reduce,
    reduce_given,
};
pub use ltl::text::{Notation, Syntax};
pub use ltl::{Role, Specification};
pub use mine::{Coverage, Evidence};
pub use readers::DecimalMark;
pub use samples::formats::{OpenLetters, SampleFormat};

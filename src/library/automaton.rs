//! The public form of an automaton.

use std::fmt;
use std::str::FromStr;

use super::report::mistakes_among_runs;
use super::sample::Sample;
use super::word::Word;
use automata::hoa::only_automaton;
use automata::limits::Limits;
use automata::{Automaton as Inner, Error, Result};
use hoars::HoaRepresentation;
use ltl::Specification;
use ref_cast::{RefCastCustom, ref_cast_custom};
use samples::{AutomatonVerdicts, random_runs};

/// A deterministic parity automaton over valuations of named propositions.
///
/// Priorities are on edges, and a run accepts if the least one that it sees infinitely often is
/// even. A missing edge rejects. Plain letters are one proposition each, and just one is true at a
/// time. [`str::parse`] reads HOA, and [`Display`](std::fmt::Display) writes it.
#[derive(Clone, Debug, RefCastCustom)]
#[repr(transparent)]
pub struct Automaton(pub(super) Inner);

impl Automaton {
    /// Shows a value of the crate below as the public type, without a copy.
    #[ref_cast_custom]
    pub(super) fn view(inner: &Inner) -> &Self;

    /// Reads every automaton of a HOA text. Any deterministic automaton is taken, and turned into
    /// a min-even parity automaton.
    ///
    /// # Errors
    /// The text is not HOA, an automaton is not deterministic, or it outgrows `limits`.
    pub fn parse_all(text: &str, limits: &Limits) -> Result<Vec<Self>> {
        Self::stream("<text>", text.as_bytes(), limits).collect()
    }

    /// The number of states. They are numbered from 0.
    pub fn states(&self) -> usize {
        self.0.states()
    }

    /// The initial state.
    pub fn start(&self) -> usize {
        self.0.start()
    }

    /// One more than the greatest priority.
    pub fn priorities(&self) -> usize {
        self.0.priorities()
    }

    /// The names of the propositions or plain letters.
    pub fn propositions(&self) -> &[String] {
        self.0.propositions()
    }

    /// Whether it counts as over plain letters: it has two or more propositions, and each edge reads
    /// only valuations in which just one is true.
    pub fn is_plain(&self) -> bool {
        self.0.is_plain()
    }

    /// The target and the priority of the edge that leaves `state` when just `true_propositions`
    /// hold, which are indices into [`Self::propositions`]. `None` if there is no such edge.
    pub fn step(&self, state: usize, true_propositions: &[usize]) -> Option<(usize, u32)> {
        self.0.step(state, true_propositions)
    }

    /// Whether `word` is accepted, or some continuation of it if it is finite. Propositions are matched by
    /// name, and those that the word does not name are false.
    ///
    /// ```
    /// let automaton = dpainf::learn(&"+ (ab)^w\n- (a)^w".parse()?, &Default::default())?.automaton;
    /// assert!(automaton.accepts(&"a(ba)^w".parse()?));
    /// # Ok::<(), dpainf::Error>(())
    /// ```
    pub fn accepts(&self, word: &Word) -> bool {
        self.0.accepts(&word.0)
    }

    /// The same language with no edge missing. If any was, it leads to a new rejecting sink.
    ///
    /// # Errors
    /// A label outgrows its limit.
    pub fn completed(&self) -> Result<Self> {
        self.0.completed().map(Self)
    }

    /// The same language without the states that accept no word, such as a rejecting sink.
    ///
    /// # Errors
    /// A label outgrows its limit.
    pub fn trimmed(&self) -> Result<Self> {
        self.0.trimmed().map(Self)
    }

    /// Whether both accept the same words. Propositions are matched by name.
    ///
    /// # Errors
    /// The product of the two is too large.
    pub fn is_equivalent(&self, other: &Self, limits: &Limits) -> Result<bool> {
        self.0.is_equivalent(&other.0, limits)
    }

    /// A short word that just one of the two accepts, unless they are equivalent. It is over plain letters if one
    /// of the two has all names as its letters, and they differ on such a word.
    ///
    /// # Errors
    /// The product of the two is too large.
    pub fn counterexample(&self, other: &Self, limits: &Limits) -> Result<Option<Word>> {
        Ok(self.0.counterexample(&other.0, limits)?.map(Word))
    }

    /// The same states with the least priorities that keep the language. Edges that then differ only
    /// in their labels become one.
    ///
    /// ```
    /// let automaton: dpainf::Automaton = "HOA: v1 Start: 0 AP: 1 \"a\"
    ///     Acceptance: 4 Inf(0) | (Fin(1) & (Inf(2) | Fin(3)))
    ///     --BODY-- State: 0 [0] 0 {2} [!0] 0 {3} --END--".parse()?;
    /// assert_eq!(automaton.priorities(), 4);
    /// assert_eq!(automaton.normalized().priorities(), 2);
    /// # Ok::<(), dpainf::Error>(())
    /// ```
    #[must_use]
    pub fn normalized(self) -> Self {
        Self(self.0.normalized())
    }

    /// The same automaton with each label cut into disjoint cubes, and an edge for each of them.
    ///
    /// # Errors
    /// There would be more edges than `limits` allow.
    pub fn with_edges_split(&self, limits: &Limits) -> Result<Self> {
        self.0.with_edges_split(limits).map(Self)
    }

    /// Whether it is written with its priorities on the states, as [`Self::state_based`] makes it.
    pub fn is_state_based(&self) -> bool {
        self.0.is_state_based()
    }

    /// An equivalent automaton in which all edges of a state have one priority. HOA then has that on the
    /// state, as Storm and PRISM need it.
    ///
    /// ```
    /// let on_edges = "GF a".parse::<dpainf::Formula>()?.to_automaton(&Default::default())?;
    /// let on_states = on_edges.state_based(&Default::default())?;
    /// assert_eq!((on_edges.states(), on_states.states()), (1, 2));
    /// assert!(on_states.to_string().contains("state-acc"));
    /// # Ok::<(), dpainf::Error>(())
    /// ```
    ///
    /// # Errors
    /// It outgrows the `limits`.
    pub fn state_based(&self, limits: &Limits) -> Result<Self> {
        self.0.state_based(limits).map(Self)
    }

    /// The least automaton that outputs the same priorities on every word.
    ///
    /// # Errors
    /// The labels make too many letter classes.
    pub fn minimized(&self, limits: &Limits) -> Result<Self> {
        self.0.minimized(limits).map(Self)
    }

    /// The smallest automaton that accepts the same whole runs, and no word in which `alive` is never false or
    /// comes back. This is the form that Spot's `autfilt --to-finite` expects.
    ///
    /// # Errors
    /// It has no proposition `alive`, or a label outgrows its limit.
    pub fn for_whole_runs(&self) -> Result<Self> {
        self.0.for_whole_runs().map(Self)
    }

    /// Up to `count` distinct random runs of at most `longest` steps, with half of each sign as far as there are any.
    /// Without a bound, runs are as long as the automaton and the count need.
    ///
    /// # Errors
    /// As for [`Self::for_whole_runs`].
    pub fn random_runs(&self, count: usize, longest: Option<usize>, seed: u64) -> Result<Sample> {
        random_runs(&self.0, count, longest, seed).map(Sample)
    }

    /// Whether every positive word of `sample` is accepted and every negative one rejected, however its open letters
    /// are filled in. Propositions are matched by name. Those that the sample's header does not list are false.
    pub fn is_consistent_with(&self, sample: &Sample) -> bool {
        self.misclassified(sample).is_empty()
    }

    /// The words of `sample` that get the other sign.
    pub fn misclassified(&self, sample: &Sample) -> Sample {
        mistakes_among_runs(&sample.0, self.propositions(), |lines| self.0.misclassified(lines))
    }

    /// The words of `sample`, each with the sign that this automaton does not give it. That signs the
    /// counterexamples of a teacher that only says where a hypothesis is wrong.
    ///
    /// If the instances of a line with open letters differ in their verdicts, only the least is signed.
    pub fn refutation(&self, sample: &Sample) -> Sample {
        Sample(self.0.refutation(&sample.0))
    }

    /// The number of edges of all states.
    pub fn edge_count(&self) -> usize {
        self.0.edges.len()
    }

    /// The same automaton with this `name:` header.
    #[must_use]
    pub fn named(mut self, name: &str) -> Self {
        self.0.name = Some(name.into());
        self
    }

    /// The headers that the input had, and that are not known to hold of this automaton.
    pub fn dropped_headers(&self) -> &[String] {
        &self.0.annotations.dropped
    }
}

impl fmt::Display for Automaton {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.0.fmt(f)
    }
}

/// Reads a HOA text that holds one automaton.
impl FromStr for Automaton {
    type Err = Error;

    fn from_str(text: &str) -> Result<Self> {
        only_automaton(Self::parse_all(text, &Limits::default())?)
    }
}

impl From<Automaton> for Specification {
    fn from(automaton: Automaton) -> Self {
        automaton.0.into()
    }
}

/// Converts to a min-even parity automaton of `hoars`, which can evaluate all its labels.
///
/// ```
/// use dpainf::{Automaton, Limits, hoars::HoaRepresentation};
///
/// let ours: Automaton = "HOA: v1 Start: 0 AP: 1 \"a\" Acceptance: 1 Inf(0)
///     --BODY-- State: 0 [0] 0 {0} [!0] 0 --END--".parse()?;
/// let theirs = HoaRepresentation::try_from(&ours)?;
/// assert_eq!(theirs.num_states(), Some(1));
/// assert!(Automaton::try_from(&theirs)?.is_equivalent(&ours, &Limits::default())?);
/// # Ok::<(), dpainf::Error>(())
/// ```
impl TryFrom<&Automaton> for HoaRepresentation {
    type Error = Error;

    fn try_from(automaton: &Automaton) -> Result<Self> {
        Self::try_from(&automaton.0)
    }
}

impl TryFrom<&HoaRepresentation> for Automaton {
    type Error = Error;

    fn try_from(theirs: &HoaRepresentation) -> Result<Self> {
        Inner::try_from(theirs).map(Self)
    }
}

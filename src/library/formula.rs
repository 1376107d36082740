//! The public form of a formula.

use std::fmt;
use std::str::FromStr;
use std::time::Duration;

use super::automaton::Automaton;
use super::report::mistakes_among_runs;
use super::sample::Sample;
use super::word::Word;
use automata::limits::Limits;
use automata::{Error, Result};
use ltl::text::{Notation, Syntax, looks_like_formula};
use ltl::{Formula as Inner, Specification};
use ref_cast::{RefCastCustom, ref_cast_custom};
use samples::FormulaVerdicts;
use traces::monitor::{Rule, RuleSet};

/// A formula of linear temporal logic (LTL).
///
/// [`Display`](std::fmt::Display) writes it in Spot's syntax, and [`str::parse`] reads that.
///
/// ```
/// let formula: dpainf::Formula = "G(!req | F ack)".parse()?;
/// assert_eq!(formula.to_string(), "G(req -> F ack)");
/// assert!(formula.accepts(&"req; cycle{ack}".parse()?));
/// assert_eq!(formula.to_automaton(&Default::default())?.states(), 2);
/// # Ok::<(), dpainf::Error>(())
/// ```
#[derive(Clone, Debug, PartialEq, RefCastCustom)]
#[repr(transparent)]
pub struct Formula(pub(super) Inner);

impl Formula {
    /// Shows a value of the crate below as the public type, without a copy.
    #[ref_cast_custom]
    pub(super) fn view(inner: &Inner) -> &Self;

    /// Reads the one formula that is all of `text`, which messages call `name`.
    ///
    /// # Errors
    /// The text is no formula in this `notation`.
    pub fn parse(name: &str, text: &str, notation: Notation) -> Result<Self> {
        notation.parse(name, text).map(Self)
    }

    /// Works like [`Self::parse`] and then [`Self::over`]. In LTLf, `last` is a proposition if it is one of the `names`.
    ///
    /// # Errors
    /// As for those two.
    pub fn parse_over(
        text: &str,
        notation: Notation,
        names: &[String],
        is_plain: bool,
    ) -> Result<Self> {
        let formula = notation.parse_about(
            "<text>",
            text,
            Some(&|name| names.iter().any(|known| known == name)),
        )?;
        formula.over(names, is_plain).map(Self)
    }

    /// Whether `text` is a formula with an operator, and so is no name of a file.
    pub fn is_recognized_in(text: &str) -> bool {
        looks_like_formula(text)
    }

    /// The formula that says that all of the `formulas` hold.
    ///
    /// # Errors
    /// Together they have too many propositions.
    pub fn conjunction(formulas: impl IntoIterator<Item = Self>) -> Result<Self> {
        let rule = |formula: Self| Rule::new("", String::new(), formula.0, Default::default());
        Ok(Self(RuleSet::of(formulas.into_iter().map(rule).collect())?.conjunction()))
    }

    /// Reads LTLf in Spot's syntax. The formula is about whole runs: `X a` holds at the last step, and `X[!] a` does not.
    ///
    /// ```
    /// let formula = dpainf::Formula::from_ltlf("G(open -> X[!] close)")?;
    /// assert!(formula.accepts(&"open; close; ...".parse()?) && !formula.accepts(&"close; open; ...".parse()?));
    /// # Ok::<(), dpainf::Error>(())
    /// ```
    ///
    /// # Errors
    /// The text is no such formula.
    pub fn from_ltlf(text: &str) -> Result<Self> {
        Inner::from_ltlf(text).map(Self)
    }

    /// Reads the prefix notation of LBT, which Storm and PRISM pass to a translator.
    ///
    /// ```
    /// assert_eq!(dpainf::Formula::from_lbt("G i p0 F \"done\"")?.to_string(), "G(p0 -> F done)");
    /// # Ok::<(), dpainf::Error>(())
    /// ```
    ///
    /// # Errors
    /// The text is no such formula.
    pub fn from_lbt(text: &str) -> Result<Self> {
        Inner::from_lbt(text).map(Self)
    }

    /// The names of the propositions or plain letters. It need not use them all.
    pub fn propositions(&self) -> &[String] {
        self.0.propositions()
    }

    /// Whether it is in LTLf, and so about whole runs. Its propositions then include `alive`.
    pub fn is_ltlf(&self) -> bool {
        self.0.is_ltlf()
    }

    /// The same formula over these `names`, which are plain letters if `is_plain`.
    ///
    /// # Errors
    /// They lack one of its names, or repeat one.
    pub fn over(&self, names: &[String], is_plain: bool) -> Result<Self> {
        self.0.over(names, is_plain).map(Self)
    }

    /// The same formula, whose SystemVerilog assertions have this `clock`. By default that is the clock of the
    /// waveform that it was learned from, or else `clk`.
    #[must_use]
    pub fn clocked_by(self, clock: &str) -> Self {
        Self(self.0.clocked_by(clock))
    }

    /// The clock of the waveform that it was learned from, or the one that [`Self::clocked_by`] has given it.
    pub fn clock(&self) -> Option<&str> {
        self.0.clock()
    }

    /// Whether its names are plain letters, of which just one holds at a time.
    pub fn is_plain(&self) -> bool {
        self.0.is_plain()
    }

    /// How many names, constants and operators it is written with.
    pub fn nodes(&self) -> usize {
        self.0.nodes()
    }

    /// Formulas whose conjunction it is: each of its guarantees, under all its assumptions.
    ///
    /// ```
    /// let formula: dpainf::Formula = "GF go -> (G(req -> F ack) & G!(ack & busy))".parse()?;
    /// let rules = Vec::from_iter(formula.rules().iter().map(ToString::to_string));
    /// assert_eq!(rules, ["GF go -> G(req -> F ack)", "GF go -> G!(ack & busy)"]);
    /// # Ok::<(), dpainf::Error>(())
    /// ```
    pub fn rules(&self) -> Vec<Self> {
        self.0.rules().into_iter().map(Self).collect()
    }

    /// Whether `word` satisfies it. Propositions are matched by name, and those that the word does not
    /// name are false.
    ///
    /// For LTLf, a finite trace is a whole run. Otherwise it is accepted if some continuation is. That may take the
    /// formula's automaton. If that is too large, the trace is accepted unless its steps alone show a violation.
    pub fn accepts(&self, word: &Word) -> bool {
        self.0.accepts(&word.0)
    }

    /// A small DPA for its language. For LTLf, it is as by [`Automaton::for_whole_runs`]. If it was learned over
    /// plain letters, the automaton is over them too.
    ///
    /// # Errors
    /// The automaton, or the work on it, outgrows the `limits`.
    pub fn to_automaton(&self, limits: &Limits) -> Result<Automaton> {
        self.0.to_automaton(limits).map(Automaton)
    }

    /// Works like [`Self::to_automaton`]. If the time gets short, the automaton is reduced less.
    ///
    /// # Errors
    /// Also if the `timeout` comes before there is any automaton.
    pub fn to_automaton_within(&self, limits: &Limits, timeout: Duration) -> Result<Automaton> {
        self.0.to_automaton_within(limits, timeout).map(Automaton)
    }

    /// The formula as another tool reads it. That is one line, except that [`Syntax::Sva`] has one for each rule.
    ///
    /// ```
    /// use dpainf::{Formula, Syntax};
    ///
    /// let formula: Formula = r#"G(push -> X "level > 0")"#.parse()?;
    /// let assertion = "assert property (@(posedge clk) push |=> level > 0);";
    /// assert_eq!(formula.to_syntax(Syntax::Sva)?, assertion);
    /// assert_eq!("G(a -> F b)".parse::<Formula>()?.to_syntax(Syntax::Spin)?, "[](a -> <>b)");
    /// # Ok::<(), dpainf::Error>(())
    /// ```
    ///
    /// # Errors
    /// The syntax cannot hold one of the propositions.
    pub fn to_syntax(&self, syntax: Syntax) -> Result<String> {
        self.0.to_syntax(syntax)
    }

    /// The words of `sample` that get the other sign, as by [`Self::accepts`]. If the automaton is too
    /// large, only the least instance of a word with open letters is judged.
    pub fn misclassified(&self, sample: &Sample) -> Sample {
        mistakes_among_runs(&sample.0, self.propositions(), |lines| self.0.misclassified(lines))
    }
}

impl fmt::Display for Formula {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.0.fmt(f)
    }
}

/// Reads Spot's syntax for LTL. The propositions are those that it names, in that order.
impl FromStr for Formula {
    type Err = Error;

    fn from_str(text: &str) -> Result<Self> {
        text.parse().map(Self)
    }
}

impl From<Formula> for Specification {
    fn from(formula: Formula) -> Self {
        formula.0.into()
    }
}

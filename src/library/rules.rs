//! The public form of a list of rules.

use automata::Result;
use ltl::Specification;
use ltl::text::{Notation, Syntax};
use traces::monitor::{Rule, RuleSet};

use super::formula::Formula;
use super::sample::Sample;

/// LTL formulas that are all to hold. Each is checked on its own, so their conjunction may be too large for
/// an automaton.
///
/// [`str::parse`] reads them as from a rules file: one on each line, with comments after `#`.
///
/// ```
/// let rules: dpainf::Rules = "G(req -> X ack)\nG \"level < 3\"".parse()?;
/// let mut reader = dpainf::SampleReader::default();
/// reader.add_unsigned("run.csv", "req,ack,level\n1,0,0\n1,1,2\n0,0,2\n".as_bytes(), true)?;
/// let report = rules.check(&reader.finish()?.0)?;
/// assert_eq!(report.violations[0].to_string(), "run.csv:4: step 2: G(req -> X ack) is broken once");
/// # Ok::<(), dpainf::Error>(())
/// ```
#[derive(Clone, Debug)]
pub struct Rules(pub(super) RuleSet);

impl Rules {
    /// Reads one rule from each of the `texts`, whatever its line breaks. Messages call each `name`.
    ///
    /// # Errors
    /// A text is no formula.
    pub fn from_texts(name: &str, texts: &[impl AsRef<str>]) -> Result<Self> {
        let lines = texts.iter().map(|text| Rule::parse(name, text.as_ref(), Notation::Spot));
        RuleSet::of_lines(lines.collect::<Result<_>>()?).map(Self)
    }

    /// The same rules, read as LTLf. They are then about whole runs.
    ///
    /// # Errors
    /// With `alive`, they have too many propositions.
    pub fn in_ltlf(&self) -> Result<Self> {
        self.0.in_ltlf().map(Self)
    }

    /// The same rules for an input that has the propositions or variables with these `names`. If one is called `last`,
    /// that word means it and not the final step. If one is called `a` and none `a = 1`, that comparison means `a`.
    ///
    /// # Errors
    /// They then have too many propositions.
    pub fn among(&self, names: &[String]) -> Result<Self> {
        Ok(Self(self.0.about(&|name| names.iter().any(|known| known == name))?.into_owned()))
    }

    /// Works like [`Self::among`] for the names and the variables of a `sample`. [`Self::check`] does that itself.
    ///
    /// # Errors
    /// As for [`Self::among`].
    pub fn about(&self, sample: &Sample) -> Result<Self> {
        Ok(Self(self.0.about(&|name| sample.0.has_proposition(name))?.into_owned()))
    }

    /// They are in LTLf if they are about `whole_runs`.
    pub(super) fn for_runs(&self, whole_runs: bool) -> Result<Self> {
        if whole_runs && !self.0.is_ltlf() { self.in_ltlf() } else { Ok(self.clone()) }
    }

    /// Each rule. A line such as `G a & G b` has given two.
    pub fn formulas(&self) -> impl ExactSizeIterator<Item = &Formula> {
        self.0.rules.iter().map(|rule| Formula::view(&rule.formula))
    }

    /// Each rule as it was written.
    pub fn texts(&self) -> impl ExactSizeIterator<Item = &str> {
        self.0.rules.iter().map(|rule| &*rule.text)
    }

    /// The propositions of all rules.
    pub fn propositions(&self) -> &[String] {
        self.0.propositions()
    }

    /// The clock that their file names in a comment `# clock: NAME`, as a mined one does.
    pub fn clock(&self) -> Option<&str> {
        self.0.clock.as_deref()
    }

    /// The formula that says that all rules hold.
    pub fn conjunction(&self) -> Formula {
        Formula(self.0.conjunction())
    }

    /// The rules in another `syntax`, one on each line.
    ///
    /// # Errors
    /// As for [`Formula::to_syntax`].
    pub fn to_syntax(&self, syntax: Syntax) -> Result<String> {
        self.conjunction().to_rules(syntax)
    }
}

impl From<Rules> for Specification {
    fn from(rules: Rules) -> Self {
        rules.conjunction().into()
    }
}

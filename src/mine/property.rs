//! The single properties of an answer.

use ltl::{Implication, Ltl};

/// How far the mined rules explain one variable.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Coverage {
    /// The variable's name. A group of Booleans of which exactly one always holds is named like `{a, b, c}`.
    pub name: String,
    /// The share of the steps in which the rules fix its value. It is 1 if the variable is fully explained.
    pub fixed: f64,
}

/// What speaks for a mined property.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct Evidence {
    /// How often it was put to the test: the steps at which its premise holds, or the words if it is only
    /// about their beginnings or their loops.
    pub tests: usize,
    /// How much shorter it makes the description of the positive words, given the other properties. It is an
    /// estimate, and may change between versions.
    pub bits: f64,
    /// For a rule about events, how many runs have put it to the test.
    pub runs: Option<usize>,
}

/// A mined property, before it gets the names of its propositions.
#[derive(Clone)]
pub struct Property {
    pub formula: Ltl,
    pub evidence: Evidence,
    /// The same formula with its cause and its effect, if those are known.
    pub implication: Option<Implication>,
    pub variable: Option<String>,
    pub description: Option<String>,
    /// The ordinal of the line and the step, for each place that breaks it.
    pub exceptions: Vec<(usize, usize)>,
}

impl Property {
    pub fn new(formula: Ltl, evidence: Evidence) -> Self {
        Self {
            formula,
            evidence,
            implication: None,
            variable: None,
            description: None,
            exceptions: Vec::new(),
        }
    }
}

/// The rules that an answer is made of.
#[derive(Default)]
pub struct Findings {
    /// Their propositions are those of the answer.
    pub properties: Vec<Property>,
    /// How far they explain each variable that is no input.
    pub variables: Vec<Coverage>,
}

impl Coverage {
    /// A line for the `variables` that are fully explained, and one for the others. `None` if there are none.
    pub fn summary(variables: &[Self]) -> Option<String> {
        let (explained, open): (Vec<_>, Vec<_>) =
            variables.iter().partition(|variable| variable.fixed == 1.0);
        let described = |Self { name, fixed }: &Self| match (1000.0 * fixed).floor() / 10.0 {
            0.0 | 100.0 => name.clone(),
            percent => format!("{name} ({percent}% of its steps are explained)"),
        };
        let line = |(title, listed): (&str, Vec<&Self>)| {
            let names = Vec::from_iter(listed.into_iter().map(described));
            (!names.is_empty()).then(|| format!("{title}: {}\n", names.join(", ")))
        };
        let lines =
            [("fully explained", explained), ("left open", open)].into_iter().filter_map(line);
        (!variables.is_empty()).then(|| lines.collect())
    }
}

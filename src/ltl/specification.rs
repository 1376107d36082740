//! A language that the caller already knows, in whichever form it has.

use automata::Automaton;
use automata::search::{Attempt, Budget};

use crate::formula::Formula;
use crate::outline::Outline;

/// A language that is given as a formula or as an automaton. Make one with `into()` from a `Formula`, from
/// `Rules` or from an `Automaton`.
///
/// For a sample of whole runs, give a formula in LTLf.
#[derive(Clone, Debug)]
pub struct Specification(Form);

#[derive(Clone, Debug)]
enum Form {
    Formula(Box<Formula>),
    Automaton(Box<Automaton>),
}

impl From<Formula> for Specification {
    fn from(formula: Formula) -> Self {
        Self(Form::Formula(Box::new(formula)))
    }
}

impl From<Automaton> for Specification {
    fn from(automaton: Automaton) -> Self {
        Self(Form::Automaton(Box::new(automaton)))
    }
}

impl Specification {
    #[doc(hidden)]
    pub fn names(&self) -> &[String] {
        match &self.0 {
            Form::Formula(formula) => formula.propositions(),
            Form::Automaton(automaton) => automaton.propositions(),
        }
    }

    /// Whether it is about plain letters.
    #[doc(hidden)]
    pub fn is_plain(&self) -> bool {
        match &self.0 {
            Form::Formula(formula) => formula.is_plain(),
            Form::Automaton(automaton) => automaton.is_plain(),
        }
    }

    #[doc(hidden)]
    pub fn formula(&self) -> Option<&Formula> {
        if let Form::Formula(formula) = &self.0 { Some(formula) } else { None }
    }

    /// The automaton, if it was given as one.
    #[doc(hidden)]
    pub fn given_automaton(&self) -> Option<&Automaton> {
        if let Form::Automaton(automaton) = &self.0 { Some(automaton) } else { None }
    }

    /// Specifications whose conjunction it is. The automaton of each is often far smaller than that of the whole.
    #[doc(hidden)]
    pub fn conjuncts(&self) -> Vec<Self> {
        let Form::Formula(whole) = &self.0 else { return vec![self.clone()] };
        let conjunct =
            |part| Formula { outline: Outline::of_one(part), ..(**whole).clone() }.into();
        whole.outline.formula().conjuncts().into_iter().map(conjunct).collect()
    }

    /// A complete automaton for its language, over valuations of its names.
    #[doc(hidden)]
    pub fn automaton(&self, budget: &mut Budget) -> Attempt<Automaton> {
        match &self.0 {
            Form::Formula(formula) => formula.roughly_translated(false, budget),
            Form::Automaton(automaton) => Ok(automaton.completed_over(&[])?),
        }
    }
}

//! Formulas in infix notation. One shunting-yard parser serves HOA labels, acceptance
//! conditions and Spot's letters alike, and does not recurse.

use super::source::{Fault, Parsed};
use crate::limits::MAX_NESTING;
use crate::words::{BooleanFormula, Cube, Operator, Term};

#[derive(Clone, Copy, PartialEq)]
pub enum Symbol {
    Term(Term),
    Open,
    Close,
}

/// Takes the symbols of a formula one by one.
#[derive(Default)]
pub struct Infix {
    output: BooleanFormula,
    waiting: Vec<(usize, Symbol)>,
    after_operand: bool,
}

/// Spot's precedences; HOA's "and" and "or" agree with them.
fn precedence(term: Term) -> u8 {
    match term {
        Term::Binary(Operator::Implies | Operator::Iff) => 1,
        Term::Binary(Operator::Or) => 2,
        Term::Binary(Operator::Xor) => 3,
        Term::Binary(Operator::And) => 4,
        _ => 5,
    }
}

impl Infix {
    pub fn push(&mut self, offset: usize, symbol: Symbol) -> Parsed<()> {
        let follows_operand = matches!(symbol, Symbol::Close | Symbol::Term(Term::Binary(_)));
        if follows_operand != self.after_operand {
            let missing = if follows_operand { "an operand" } else { "an operator" };
            return Err(Fault::new(offset, format!("{missing} is missing here")));
        }
        match symbol {
            Symbol::Close => {
                self.unwind(0);
                if self.waiting.pop().is_none() {
                    return Err(Fault::new(offset, "this `)` closes nothing"));
                }
            }
            Symbol::Term(operator @ Term::Binary(_)) => {
                // The weakest operators, the arrows, group to the right.
                self.unwind(precedence(operator).max(2));
                self.waiting.push((offset, symbol));
                self.after_operand = false;
            }
            Symbol::Open | Symbol::Term(Term::Not) => self.waiting.push((offset, symbol)),
            Symbol::Term(operand) => {
                self.output.0.push(operand);
                self.after_operand = true;
            }
        }
        if self.waiting.len() > MAX_NESTING {
            return Err(Fault::new(offset, format!("the formula nests deeper than {MAX_NESTING}")));
        }
        Ok(())
    }

    /// Negates the operand just pushed.
    pub fn negate_operand(&mut self) {
        self.output.0.push(Term::Not);
    }

    /// Outputs the waiting operators that bind at least as tightly as `floor`.
    fn unwind(&mut self, floor: u8) {
        while let Some(&(_, Symbol::Term(operator))) = self.waiting.last()
            && precedence(operator) >= floor
        {
            self.output.0.push(operator);
            self.waiting.pop();
        }
    }

    pub fn finish(mut self, offset: usize) -> Parsed<BooleanFormula> {
        if !self.after_operand {
            return Err(Fault::new(offset, "an operand is missing here"));
        }
        self.unwind(0);
        match self.waiting.last() {
            Some(&(open, _)) => Err(Fault::new(open, "this `(` is never closed")),
            None => Ok(self.output),
        }
    }
}

/// A sum of cubes, with `name` for the propositions and `constants` for false and true.
pub(crate) fn write_cover(
    cubes: &[Cube],
    constants: [&str; 2],
    name: impl FnMut(&mut String, usize),
) -> String {
    let mut text = String::new();
    push_cover(&mut text, cubes, constants, name);
    text
}

/// Works like [`write_cover`], and appends to the `text`.
pub(crate) fn push_cover(
    text: &mut String,
    cubes: &[Cube],
    constants: [&str; 2],
    mut name: impl FnMut(&mut String, usize),
) {
    text.push_str(if cubes.is_empty() { constants[0] } else { "" });
    for (place, cube) in cubes.iter().enumerate() {
        text.push_str(if place == 0 { "" } else { " | " });
        text.push_str(if cube.is_empty() { constants[1] } else { "" });
        for (place, literal) in cube.iter().enumerate() {
            if place > 0 {
                text.push('&');
            }
            if !literal.positive {
                text.push('!');
            }
            name(text, literal.proposition);
        }
    }
}

//! What the writers for all tools share.

use automata::limits::MAX_INPUT_BYTES;
use automata::{Error, Result};

use crate::comparison::Operation;

/// The language of a tool that formulas are written for.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum Syntax {
    /// Spot's, which `dpainf` also reads. Past operators are written as in NuSMV, and Spot itself has none.
    #[default]
    Spot,
    /// That of Owl, Rabinizer and Strix.
    Owl,
    /// That of `spin -f`, and of `ltl` blocks in Promela.
    Spin,
    /// That of `LTLSPEC` in NuSMV and nuXmv.
    NuSmv,
    /// SystemVerilog assertions, one for each rule.
    Sva,
}

/// The text of a formula, and whether it needs parentheses as an operand.
pub(super) struct Text {
    pub text: String,
    pub is_infix: bool,
}

impl Text {
    pub fn closed(text: String) -> Self {
        Self { text, is_infix: false }
    }

    pub fn infix(text: String) -> Self {
        Self { text, is_infix: true }
    }

    pub fn enclosed(self) -> String {
        if self.is_infix { format!("({})", self.text) } else { self.text }
    }
}

/// An `operation` on `operands` that are in parentheses. The tool's `remainder` has the sign of the dividend, as in C.
pub(super) fn applied_text(
    operation: Operation,
    operands: impl Iterator<Item = String>,
    remainder: &str,
) -> String {
    let symbol = operation.symbol();
    let pair = |left: String, right: String| match operation {
        Operation::Remainder => {
            format!("(({left} {remainder} {right} + {right}) {remainder} {right})")
        }
        _ => format!("({left} {symbol} {right})"),
    };
    let text = operands.reduce(pair).unwrap_or_default();
    if operation == Operation::Abs { format!("abs{text}") } else { text }
}

/// Some tools lack operators, and spelling those out can make a formula far longer.
pub(super) fn check_length(bytes: usize) -> Result<()> {
    match bytes <= MAX_INPUT_BYTES {
        true => Ok(()),
        false => Err(Error::Limit("the formula would be too long in this syntax".into())),
    }
}

//! Formulas as text, with the parentheses that a reader would miss and no others.

use std::fmt;

use crate::error::{Error, Result};
use crate::formats::sample::name_text;
use crate::ltl::{Connector, Formula, Prefix, Written};

fn write(written: &Written, names: &[String], f: &mut fmt::Formatter) -> fmt::Result {
    let operand = |operand: &Written, is_enclosed: bool, f: &mut fmt::Formatter| {
        f.write_str(if is_enclosed { "(" } else { "" })?;
        write(operand, names, f)?;
        f.write_str(if is_enclosed { ")" } else { "" })
    };
    match written {
        Written::Constant(value) => write!(f, "{value}"),
        Written::Name(name) => f.write_str(&name_text(&names[*name])),
        Written::Unary(prefix, inner) => {
            match prefix {
                Prefix::Not => f.write_str("!")?,
                Prefix::Next(steps) => f.write_str(&"X".repeat(*steps))?,
                Prefix::Finally => f.write_str("F")?,
                Prefix::Globally => f.write_str("G")?,
            }
            let is_spaced = *prefix != Prefix::Not
                && matches!(**inner, Written::Constant(_) | Written::Name(_));
            f.write_str(if is_spaced { " " } else { "" })?;
            operand(inner, matches!(**inner, Written::Infix(..)), f)
        }
        Written::Infix(connector, all) => all.iter().enumerate().try_for_each(|(place, own)| {
            let symbol = [" & ", " | ", " -> ", " <-> ", " U ", " W ", " R "][*connector as usize];
            f.write_str(if place > 0 { symbol } else { "" })?;
            let is_enclosed = match (connector, own) {
                (Connector::Implies, Written::Infix(Connector::And | Connector::Or, _))
                | (Connector::And, Written::Infix(Connector::And, _)) => false,
                _ => matches!(own, Written::Infix(..)),
            };
            operand(own, is_enclosed, f)
        }),
    }
}

impl Formula {
    /// As it is displayed, unless a name would break the line.
    pub(crate) fn to_line(&self) -> Result<String> {
        Some(self.to_string()).filter(|text| !text.contains(['\n', '\r'])).ok_or_else(|| {
            Error::Invalid("a name has a line break, which no formula on one line can hold".into())
        })
    }
}

/// In Spot's syntax.
impl fmt::Display for Formula {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        write(&Written::of_outline(&self.outline), &self.names, f)
    }
}

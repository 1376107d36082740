//! Propositions and Boolean formulas as Spot writes them.

use std::borrow::Cow;

use super::infix::{Symbol, write_cover};
use super::quoting::quoted;
use crate::words::{Cube, Operator, Term};

pub const fn binary(operator: Operator) -> Symbol {
    Symbol::Term(Term::Binary(operator))
}

pub fn keyword(name: &str) -> Option<Symbol> {
    match name {
        "xor" => Some(binary(Operator::Xor)),
        _ if name == "1" || name.eq_ignore_ascii_case("true") => {
            Some(Symbol::Term(Term::Constant(true)))
        }
        _ if name == "0" || name.eq_ignore_ascii_case("false") => {
            Some(Symbol::Term(Term::Constant(false)))
        }
        _ => None,
    }
}

/// `name` as it must be written for Spot to read it as a proposition.
pub fn name_text(name: &str) -> Cow<'_, str> {
    let is_bare = name.starts_with(|c: char| c.is_ascii_alphabetic() || c == '_')
        && name.chars().all(|c| c.is_ascii_alphanumeric() || c == '_' || c == '.')
        && !name.starts_with(['F', 'G', 'X'])
        && !["U", "V", "W", "M", "R", "first_match"].contains(&name)
        && keyword(name).is_none();
    if is_bare { name.into() } else { quoted(name).into() }
}

/// A sum of `cubes` over the propositions with these `names`.
pub fn formula_text(cubes: &[Cube], names: &[String]) -> String {
    write_cover(cubes, ["0", "1"], |text, p| text.push_str(&name_text(&names[p])))
}

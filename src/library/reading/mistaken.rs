//! Tells automata, rules and samples apart, so that one in the place of another is named as what it is.

use automata::hoa::VERDICTS;
use automata::text::{Fault, Parsed, after_keyword, content_lines, offset_in};
use ltl::Formula;
use ltl::text::looks_like_formula;
use samples::formats::looks_like_sample;

use super::foreign::recognized;

/// A text with a faulty first formula counts too, so that the error is about that formula.
pub(crate) fn starts_as_rules(text: &str) -> bool {
    let Some(first) = content_lines(text).next() else { return text.contains('#') };
    let is_hoa = first.starts_with("HOA:")
        || first.starts_with("--")
        || VERDICTS.iter().any(|verdict| first.split_whitespace().next() == Some(verdict));
    if is_hoa || text.contains("--BODY--") || recognized(text).is_some() {
        return false;
    }
    first.parse::<Formula>().is_ok() || !(first.starts_with("/*") || looks_like_sample(text))
}

/// Fails for a text that is clearly no sample of infinite words.
pub(crate) fn refuse_other_kinds(text: &str) -> Parsed<()> {
    recognized(text).map_or(Ok(()), Err)?;
    let first = content_lines(text).next().unwrap_or(text);
    if after_keyword(first, "HOA").is_none() && !(first.starts_with("/*") && text.contains("HOA:"))
    {
        return Ok(());
    }
    let fault =
        Fault::new(offset_in(text, first), "this is an automaton, but a sample is expected");
    Err(fault
        .hint("`dpainf sample` with the option `characteristic` turns an automaton into a sample"))
}

/// Names the format of a `text` that was never meant as formulas.
pub(crate) fn explained_for_formulas(fault: Fault, text: &str) -> Fault {
    let what = match recognized(text) {
        Some(other) => return other,
        None if text.trim_start().starts_with("HOA:") => "an automaton",
        None if looks_like_sample(text) && !text.trim_start().starts_with(['[', '{', '0', '1']) => {
            "a sample"
        }
        None => return fault,
    };
    Fault::new(fault.offset, format!("this is {what}, but formulas are expected"))
}

/// Names the format of the `text` from the `offset` on, if that was never meant as automata.
pub(crate) fn explained_for_automata(
    fault: Fault,
    text: &str,
    offset: usize,
    line: usize,
) -> Fault {
    let rest = &text[offset..];
    if let Some(foreign) = recognized(rest) {
        return foreign.shifted(offset);
    }
    let (cause, hint) = match content_lines(rest).next() {
        _ if line > 1 || rest.contains("--BODY--") => return fault,
        _ if looks_like_sample(rest) => (
            "this is a sample, but an automaton is expected",
            "`dpainf learn` turns a sample into an automaton",
        ),
        Some(first) if looks_like_formula(first) => (
            "this is a formula, but an automaton is expected",
            "`dpainf translate` turns formulas into automata",
        ),
        _ => return fault,
    };
    Fault::new(fault.offset, cause).hint(hint)
}

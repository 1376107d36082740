//! Short labels for automata over hundreds of plain letters.
//!
//! Spelled out, each letter names every proposition, so a state over 1000 letters takes 5 MB. Here the alias
//! `@letter` says once that exactly one proposition holds, and a label only adds which: `@letter&(3 | 7)`,
//! or `@letter&!3&!7` for all others.

use std::fmt::Write;
use std::ops::Range;

use crate::dpa::Automaton;

/// With up to this many literals in all its labels, an automaton is spelled out. Some readers know no aliases.
const MOST_LITERALS: usize = 1_000_000;
/// With up to this many letters it always is, since aliases would save little.
const FEW_LETTERS: usize = 32;

/// The text of each label, if the automaton is over so many plain letters that it needs aliases. Those are
/// added to the `header`.
pub(super) fn bracketed_labels(header: &mut String, automaton: &Automaton) -> Option<Vec<String>> {
    let letters = Some(automaton.propositions.len()).filter(|&letters| letters > FEW_LETTERS)?;
    let mut members = vec![Vec::new(); automaton.labels.len()];
    let mut literals = 0;
    for label in automaton.edges.iter().map(|edge| edge.label()) {
        if members[label].is_empty() {
            members[label] = automaton.labels[label].one_hot_members(letters)?;
        }
        literals += members[label].len() * letters;
    }
    if literals <= MOST_LITERALS {
        return None;
    }
    let [_, exactly_one] = declare_aliases(header, 0..letters);
    header.push_str(&format!("Alias: @letter {exactly_one}\n"));
    Some(members.iter().map(|chosen| bracketed_label(chosen, letters)).collect())
}

/// Declares aliases for "none" and for "exactly one" of the `propositions`, and returns how to say the two.
/// Halving the range keeps the aliases shallow and their diagrams small.
fn declare_aliases(header: &mut String, propositions: Range<usize>) -> [String; 2] {
    let Range { start, end } = propositions;
    if end - start == 1 {
        return [format!("!{start}"), start.to_string()];
    }
    let middle = start.midpoint(end);
    let [none_before, one_before] = declare_aliases(header, start..middle);
    let [none_after, one_after] = declare_aliases(header, middle..end);
    let none = format!("@none{start}to{}", end - 1);
    let one = format!("@one{start}to{}", end - 1);
    let declared = writeln!(
        header,
        "Alias: {none} {none_before}&{none_after}\nAlias: {one} {one_before}&{none_after} | {none_before}&{one_after}"
    );
    declared.expect("a string takes any text");
    [none, one]
}

/// Lists the ascending `chosen` letters, or the others if those are fewer.
fn bracketed_label(chosen: &[usize], letters: usize) -> String {
    if 2 * chosen.len() <= letters {
        let listed = Vec::from_iter(chosen.iter().map(usize::to_string));
        return format!("[@letter&({})] ", listed.join(" | "));
    }
    let others = (0..letters).filter(|letter| chosen.binary_search(letter).is_err());
    format!("[@letter{}] ", String::from_iter(others.map(|letter| format!("&!{letter}"))))
}

//! Writing automata.

use std::fmt::{self, Write};

use super::bracketed::BracketedLabels;
use super::speller::{Speller, push_number};
use crate::dpa::{Annotations, Automaton, Shapes, State};
use crate::text::quoted;

/// What the acceptance sets of a written automaton mean.
#[derive(Clone, Debug)]
pub enum Marks {
    Priorities,
    None,
    /// Set 0 on positive states, set 1 on negative ones.
    Signs(Vec<Option<bool>>),
    /// Set 0 on the accepting states of a DFA, which count as positive.
    Accepting(Vec<Option<bool>>),
}

/// The canonical formula for `parity min even`.
fn parity_formula(sets: usize) -> String {
    let mut formula = String::new();
    for set in 0..sets {
        let (atom, operator) = if set % 2 == 0 { ("Inf", " | ") } else { ("Fin", " & ") };
        let open = if set > 0 && set + 1 < sets { "(" } else { "" };
        formula += &format!("{open}{atom}({set}){}", if set + 1 < sets { operator } else { "" });
    }
    formula + &")".repeat(sets.saturating_sub(2))
}

/// All headers but the aliases.
fn write_header(text: &mut String, automaton: &Automaton, marks: &Marks) -> fmt::Result {
    let Annotations { controllable, of_language, of_states, .. } = &automaton.annotations;
    // Version 1 has no dots in the names of headers.
    let names = of_language.iter().map(|h| &h.0).chain(of_states.iter().map(|h| &h.0));
    let minor = if names.into_iter().any(|name| name.contains('.')) { ".1" } else { "" };
    writeln!(text, "HOA: v1{minor}")?;
    if let Some(name) = &automaton.name {
        writeln!(text, "name: {}", quoted(name))?;
    }
    writeln!(text, "States: {}\nStart: {}", automaton.states(), automaton.start)?;
    write!(text, "AP: {}", automaton.propositions.len())?;
    automaton.propositions.iter().try_for_each(|name| write!(text, " {}", quoted(name)))?;
    let sets = automaton.priorities();
    let (acceptance, properties) = match marks {
        Marks::Priorities => (
            format!(
                "acc-name: parity min even {sets}\nAcceptance: {sets} {}",
                parity_formula(sets)
            ),
            if automaton.is_state_based() { "state-acc colored" } else { "trans-acc colored" },
        ),
        Marks::None => ("acc-name: all\nAcceptance: 0 t".into(), "state-acc"),
        Marks::Accepting(_) => ("Acceptance: 1 Inf(0)".into(), "state-acc"),
        Marks::Signs(_) => ("Acceptance: 2 Inf(0) & Fin(1)".into(), "state-acc"),
    };
    let complete = if Shapes::of(automaton).is_complete(automaton) { " complete" } else { "" };
    writeln!(text, "\n{acceptance}")?;
    writeln!(
        text,
        "properties: trans-labels explicit-labels {properties} deterministic{complete}"
    )?;
    let numbered = of_states.iter().map(|(name, numbers)| (name.as_str(), numbers));
    for (name, numbers) in controllable.iter().map(|all| ("controllable-AP", all)).chain(numbered) {
        writeln!(text, "{name}:{}", String::from_iter(numbers.iter().map(|n| format!(" {n}"))))?;
    }
    of_language.iter().try_for_each(|(name, word)| writeln!(text, "{name}: {}", quoted(word)))
}

pub(super) fn write_marked(
    out: &mut impl Write,
    automaton: &Automaton,
    marks: &Marks,
    speller: &mut Speller,
) -> fmt::Result {
    let mut text = String::new();
    write_header(&mut text, automaton, marks)?;
    let labels = BracketedLabels::of(automaton, &mut text, speller);
    text.push_str("--BODY--\n");
    let has_priorities = matches!(marks, Marks::Priorities);
    let is_state_based = has_priorities && automaton.is_state_based();
    for state in State::first(automaton.states()) {
        text.push_str("State: ");
        push_number(&mut text, state.index());
        if let Some(name) = automaton.annotations.state_name(state) {
            write!(text, " {}", quoted(name))?;
        }
        if let Marks::Signs(signs) | Marks::Accepting(signs) = marks {
            text.push_str(
                signs[state].map_or("", |positive| if positive { " {0}" } else { " {1}" }),
            );
        }
        if is_state_based {
            let priority = automaton.edges_of(state).first().map(|edge| edge.priority);
            write!(text, " {{{}}}", priority.unwrap_or_default())?;
        }
        text.push('\n');
        for edge in automaton.edges_of(state) {
            text.push_str(labels.get(edge.label()));
            push_number(&mut text, edge.target().index());
            if has_priorities && !is_state_based {
                text.push_str(" {");
                push_number(&mut text, edge.priority.value() as usize);
                text.push('}');
            }
            text.push('\n');
        }
        if text.len() > 1 << 16 {
            out.write_str(&text)?;
            text.clear();
        }
    }
    text.push_str("--END--\n");
    out.write_str(&text)
}

/// Writes HOA with `parity min even`. The priorities are on the edges, unless it [is state-based](Automaton::is_state_based).
impl fmt::Display for Automaton {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write_marked(f, self, &Marks::Priorities, &mut Speller::default())
    }
}

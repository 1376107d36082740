//! Mends an automaton without new states but two sinks.
//!
//! Over many letters, a word nearly always reads some letter in some state where no word of the other sign
//! does. An edge from there to a sink of its sign sets it right, and changes little else.

use std::collections::BTreeMap;

use crate::task::Restriction;
use automata::words::{Example, Label, Letter, Valuation};
use automata::{Automaton, Edge, Priority, Result, State, least_priority};
use rayon::prelude::*;
use rustc_hash::{FxHashMap, FxHashSet};
use samples::Sample;

/// A state, and a letter that is read there.
type Visit = (State, Letter);

fn visits(automaton: &Automaton, valuations: &[Valuation], example: &Example) -> Vec<Visit> {
    automaton
        .steps(valuations, &example.word)
        .steps
        .into_iter()
        .map(|step| (step.0, step.1))
        .collect()
}

/// Gives some of the `wrong` words an edge to a sink. Returns the new automaton, and the words that
/// are still wrong. `base` must be complete, and the result is still of the kind that the
/// `restriction` asks for.
pub(crate) fn with_shortcuts(
    base: &Automaton,
    wrong: Vec<Example>,
    sample: &Sample,
    restriction: &Restriction,
) -> Result<(Automaton, Vec<Example>)> {
    let valuations = base.valuations(&sample.alphabet);
    let runs = Vec::from_iter(wrong.iter().map(|example| visits(base, &valuations, example)));
    let candidates: FxHashSet<Visit> = runs.iter().flatten().copied().collect();
    let is_candidate = |example: &Example| {
        let visited = visits(base, &valuations, example)
            .into_iter()
            .filter(|visit| candidates.contains(visit));
        Vec::from_iter(visited.map(|visit| (visit, example.positive)))
    };
    let made: FxHashSet<(Visit, bool)> = (0..sample.len())
        .into_par_iter()
        .flat_map_iter(|word| is_candidate(&sample.examples.get(word)))
        .collect();
    let mut helped: FxHashMap<Visit, usize> = FxHashMap::default();
    runs.iter()
        .flat_map(|run| FxHashSet::from_iter(run.iter().copied()))
        .for_each(|visit| *helped.entry(visit).or_default() += 1);

    // Where only a sink gives one of the signs, no edge may lead out of a sink.
    let may_leave = |state: State| {
        restriction.by_sink.is_none()
            || base.edges_of(state).iter().any(|edge| edge.target() != state)
    };
    let mut chosen = BTreeMap::new();
    let mut left = Vec::new();
    for (example, run) in wrong.into_iter().zip(runs) {
        // Of two visits that help equally many words, the later one is chosen, since fewer unseen
        // words make it.
        let visited = run
            .into_iter()
            .filter(|&visit| !made.contains(&(visit, !example.positive)) && may_leave(visit.0));
        match visited.max_by_key(|visit| (chosen.contains_key(visit), helped[visit])) {
            Some(visit) => _ = chosen.insert(visit, example.positive),
            None => left.push(example),
        }
    }
    Ok((redirected(base, &chosen, sample, restriction.priorities.start)?, left))
}

/// The automaton in which each of the `chosen` visits leads to the sink of its sign.
fn redirected(
    base: &Automaton,
    chosen: &BTreeMap<Visit, bool>,
    sample: &Sample,
    least: Priority,
) -> Result<Automaton> {
    let to_sink = |label: usize, sign: bool| {
        Edge::new(label, State::new(base.states() + usize::from(sign)), least_priority(least, sign))
    };
    let mut result = base.without_states();
    for state in State::first(base.states()) {
        let outgoing =
            chosen.range((state, Letter::new(0))..(State::new(state.index() + 1), Letter::new(0)));
        if outgoing.clone().next().is_none() {
            result.push_state(base.edges_of(state).iter().copied());
            continue;
        }
        let letters = |sign: bool| {
            Vec::from_iter(outgoing.clone().filter(|pair| *pair.1 == sign).map(|pair| pair.0.1))
        };
        let [rejected, accepted] = [false, true].map(|sign| sample.alphabet.label(&letters(sign)));
        let taken = rejected.or(&accepted)?;
        let mut row = Vec::new();
        let mut add = |label: Label, edge: &dyn Fn(usize) -> Edge| {
            row.extend((!label.is_false()).then(|| edge(result.add_label(label))))
        };
        for edge in base.edges_of(state) {
            add(base.labels[edge.label()].without(&taken)?, &|label| {
                Edge::new(label, edge.target(), edge.priority)
            });
        }
        add(rejected, &|label| to_sink(label, false));
        add(accepted, &|label| to_sink(label, true));
        result.push_state(row);
    }
    let all = result.add_label(sample.alphabet.domain());
    [false, true].into_iter().for_each(|sign| result.push_state([to_sink(all, sign)]));
    Ok(result)
}

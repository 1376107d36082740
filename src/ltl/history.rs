//! A co-Büchi automaton for `FG φ`, where `φ` looks ahead by a bounded number of steps.
//!
//! A state has what each of the last few instances of `φ` still demands. An instance that fails is dropped, and
//! the others go on. The breakpoint construction starts afresh then, and needs states for each shorter history.
//! So this automaton is the smaller one for `FG(a <-> XXXXX a)`, and the larger one for `FG(a -> F[0:6] b)`.

use automata::search::{Attempt, Budget, Stop};
use automata::words::{Label, Numbering};
use automata::{Automaton, Edge, Priority, Result, State};

use crate::syntax::Ltl;
use crate::unrolling::Unrolling;

/// Gives up beyond `most_states`. The other arguments are as for [`super::breakpoint::automaton`].
pub(super) fn automaton(
    lasting: &Ltl,
    names: &[String],
    meanings: &[Label],
    most_states: usize,
    budget: &mut Budget,
) -> Attempt<Automaton> {
    let (unrolling, fresh) = Unrolling::of(lasting, meanings, budget)?;
    let mut result = Automaton::new(names.to_vec());
    let mut states = Numbering::from_iter([Vec::<Label>::new()]);
    while let Some(pending) = states.get_index(result.states()).cloned() {
        let stepped = pending.iter().chain([&fresh]).map(|instance| unrolling.step(instance));
        let cases = unrolling.cases(&stepped.collect::<Result<Vec<_>>>()?, budget)?;
        let edge = |(letters, mut rests): (Label, Vec<Label>)| {
            let priority = Priority::new(if rests.iter().any(Label::is_false) { 1 } else { 2 });
            rests.retain(|rest| !rest.is_false() && !rest.is_true());
            Edge::new(result.add_label(letters), State::new(states.insert_full(rests).0), priority)
        };
        let row = Vec::from_iter(cases.into_iter().map(edge));
        result.push_state(row);
        if states.len() > most_states {
            return Err(Stop::GaveUp);
        }
    }
    Ok(result)
}

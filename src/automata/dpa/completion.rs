//! Rejecting sinks in place of missing edges, and the other way round.
//!
//! To complete an automaton, each state gets one edge to a new sink, for the valuations that its labels leave out.
//! To trim it, the states that reach no accepting cycle are dropped. With the least priorities, those cycles are
//! just the ones with an even edge.

use super::ids::{Priority, State};
use super::labelled::{Automaton, Edge};
use super::shapes::Shapes;
use crate::error::Result;
use crate::words::Label;

impl Automaton {
    /// With a new last state, to which the missing edges lead. `None` if none is missing.
    pub fn with_sink(&self) -> Result<Option<Self>> {
        let shapes = Shapes::of(self);
        let labels = Vec::from_iter(self.labels.iter().cloned());
        let gaps: Vec<Label> = shapes.gaps(&labels).collect::<Result<_>>()?;
        if gaps.iter().all(Label::is_false) {
            return Ok(None);
        }
        let mut complete = self.without_states();
        let sink = self.states();
        let mut to_sink = |label: Label| {
            (!label.is_false()).then(|| {
                Edge::new(complete.add_label(label), State::new(sink), Priority::REJECTING)
            })
        };
        let self_loop = to_sink(Label::constant(true));
        let gaps = Vec::from_iter(gaps.into_iter().map(to_sink));
        for (state, &shape) in shapes.of_state.iter().enumerate() {
            complete
                .push_state(self.edges_of(State::new(state)).iter().copied().chain(gaps[shape]));
        }
        complete.push_state(self_loop);
        Ok(Some(complete))
    }

    /// The same language with no edge missing. If any was, it leads to a new rejecting sink.
    pub fn completed(&self) -> Result<Self> {
        let Some(mut complete) = self.with_sink()? else { return Ok(self.clone()) };
        if self.is_state_based() {
            // An edge to the sink is on no cycle, so it can take the priority of its state.
            for state in State::first(complete.states()) {
                let edges = complete.edge_range(state);
                let priority = complete.edges[edges.start].priority;
                complete.edges[edges].iter_mut().for_each(|edge| edge.priority = priority);
            }
            complete.is_marked_on_states = true;
        }
        Ok(complete)
    }

    /// The same language without the states that accept no word, such as a rejecting sink.
    pub fn trimmed(&self) -> Result<Self> {
        let live = self.live_states();
        let mut trimmed =
            self.redirected(|state| live[state].then_some(state)).renumbered()?.in_place_of(self);
        trimmed.name.clone_from(&self.name);
        trimmed.is_marked_on_states = self.is_marked_on_states;
        Ok(trimmed)
    }

    /// For each state of a normalized automaton, whether it reaches a rejecting cycle, and an
    /// accepting one.
    pub fn reachable_signs(&self) -> Vec<[bool; 2]> {
        self.graph().reachable_signs(self.states(), |edge| self.edges[edge].priority)
    }

    /// For each state that can be reached, whether it accepts some word.
    pub fn live_states(&self) -> Vec<bool> {
        let signs = self.clone().with_least_priorities().reachable_signs();
        signs.into_iter().map(|[_, accepts]| accepts).collect()
    }

    /// Makes a sink of each state from which all words have one sign. The priorities must be the least.
    pub fn with_plain_sinks(&self) -> Result<Self> {
        let mut result = self.without_states();
        for (state, [rejects, accepts]) in State::along(self.reachable_signs()) {
            let edges = self.edges_of(state);
            if rejects == accepts {
                result.push_state(edges.iter().copied());
            } else {
                let all =
                    Label::any(edges.iter().map(|e| self.labels[e.label()].clone()).collect())?;
                let all = result.add_label(all);
                result.push_state([Edge::new(all, state, Priority::of_sign(accepts))]);
            }
        }
        Ok(result)
    }

    /// As [`Self::tidied`], with a sink for the states from which all words have one sign. It must be complete.
    pub fn with_least_priorities_and_sinks(&self) -> Result<Self> {
        self.clone().with_least_priorities().with_plain_sinks()?.tidied()
    }

    /// Without the valuations that are no plain letter. It must start in state 0.
    pub fn over_plain_letters(&self) -> Result<Self> {
        let domain = Label::one_hot(&vec![true; self.propositions.len()]);
        let labels: Vec<Label> =
            self.labels.iter().map(|label| label.and(&domain)).collect::<Result<_>>()?;
        let mut plain = Self::new(self.propositions.clone());
        for state in State::first(self.states()) {
            let edges = self.edges_of(state).iter().filter(|edge| !labels[edge.label()].is_false());
            let row = Vec::from_iter(edges.map(|edge| {
                Edge::new(
                    plain.add_label(labels[edge.label()].clone()),
                    edge.target(),
                    edge.priority,
                )
            }));
            plain.push_state(row);
        }
        plain.renumbered()
    }

    /// The same states, with each edge led to the `image` of its target, or dropped if that has none.
    pub fn redirected(&self, image: impl Fn(State) -> Option<State>) -> Self {
        let mut result = self.without_states();
        result.start = image(self.start).unwrap_or(self.start);
        for state in State::first(self.states()) {
            let led =
                |edge: &Edge| Some(Edge::new(edge.label(), image(edge.target())?, edge.priority));
            result.push_state(self.edges_of(state).iter().filter_map(led));
        }
        result
    }
}

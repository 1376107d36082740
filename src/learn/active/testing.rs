//! Words that test a hypothesis: near misses, each made around one of its edges.

use std::collections::VecDeque;

use automata::words::{Lasso, Letter};
use automata::{Priority, State};
use fastrand::Rng;

/// The edges of a complete hypothesis that starts in state 0: target and priority, by state.
pub(super) type Rows = Vec<Vec<(State, Priority)>>;
/// A state, and the place of one of its edges.
pub(super) type Edge = (State, usize);

pub(super) struct Tester {
    pub random: Rng,
    /// Counts the tests so far, so that the edges are tested in turn.
    turn: usize,
}

impl Default for Tester {
    fn default() -> Self {
        Self { random: Rng::with_seed(0), turn: 0 }
    }
}

impl Tester {
    pub fn below(&mut self, bound: usize) -> usize {
        self.random.u32(..bound as u32) as usize
    }

    /// `count` words, with a random `letter` of each edge.
    pub fn words(
        &mut self,
        rows: &Rows,
        count: usize,
        mut letter: impl FnMut(Edge, &mut Rng) -> Letter,
    ) -> Vec<Lasso> {
        let edges = Vec::from_iter(
            State::first(rows.len())
                .flat_map(|state| (0..rows[state].len()).map(move |place| (state, place))),
        );
        let mut word = || {
            // A large stride spreads a few tests over all states.
            self.turn += 1;
            let [spoke, cycle] = self.around(rows, edges[self.turn * 1_000_003 % edges.len()]);
            let [spoke, cycle] = [spoke, cycle].map(|part| {
                Vec::from_iter(part.into_iter().map(|edge| letter(edge, &mut self.random)))
            });
            Lasso::new(&spoke, &cycle)
        };
        (0..count).map(|_| word()).collect()
    }

    /// A lasso with `edge` in its cycle, which tests its priority, or in its spoke, which tests its
    /// target. It ends in a cycle of the hypothesis, or in any short one.
    fn around(&mut self, rows: &Rows, edge: Edge) -> [Vec<Edge>; 2] {
        let mut spoke = if self.below(4) == 0 {
            self.walk(rows, State::INITIAL, 3, Priority::ACCEPTING)
        } else {
            Vec::new()
        };
        let detour = path(rows, end(rows, State::INITIAL, &spoke), edge.0, Priority::ACCEPTING);
        spoke = detour.map_or_else(
            || path(rows, State::INITIAL, edge.0, Priority::ACCEPTING).unwrap_or_default(),
            |rest| [spoke, rest].concat(),
        );
        if self.random.bool()
            && let Some(cycle) = self.cycle_through(rows, edge)
        {
            return [spoke, cycle];
        }
        spoke.push(edge);
        let length = self.below(3);
        spoke.extend(self.walk(
            rows,
            end(rows, State::INITIAL, &spoke),
            length,
            Priority::ACCEPTING,
        ));
        let state = end(rows, State::INITIAL, &spoke);
        let length = 1 + self.below(4);
        let cycle = self.walk(rows, state, length, Priority::ACCEPTING);
        let drawn = if self.random.bool() { self.cycle_through(rows, cycle[0]) } else { None };
        [spoke, drawn.unwrap_or(cycle)]
    }

    /// A cycle on which `edge` has the least priority, if that can be, or else any cycle through it.
    fn cycle_through(&mut self, rows: &Rows, edge: Edge) -> Option<Vec<Edge>> {
        let (target, priority) = rows[edge.0][edge.1];
        [(priority, self.below(7)), (priority, 0), (Priority::ACCEPTING, 0)].into_iter().find_map(
            |(floor, length)| {
                let detour = self.walk(rows, target, length, floor);
                let back = path(rows, end(rows, target, &detour), edge.0, floor)?;
                Some([&[edge][..], &detour, &back].concat())
            },
        )
    }

    /// A path of up to `length` random edges whose priorities are at least `floor`. It stays out of
    /// sinks if it can.
    fn walk(&mut self, rows: &Rows, mut state: State, length: usize, floor: Priority) -> Vec<Edge> {
        let is_sink = |state: State| rows[state].iter().all(|&(target, _)| target == state);
        let step = |_| {
            let allowed = Vec::from_iter(
                (0..rows[state].len()).filter(|&place| rows[state][place].1 >= floor),
            );
            let mut draws = (0..4).map(|_| {
                allowed.get(self.random.u32(..allowed.len().max(1) as u32) as usize).copied()
            });
            let first = draws.next()??;
            let place = [first]
                .into_iter()
                .chain(draws.flatten())
                .find(|&p| !is_sink(rows[state][p].0))
                .unwrap_or(first);
            let source = state;
            state = rows[state][place].0;
            Some((source, place))
        };
        (0..length).map_while(step).collect()
    }
}

fn end(rows: &Rows, start: State, edges: &[Edge]) -> State {
    edges.last().map_or(start, |&(state, place)| rows[state][place].0)
}

/// A shortest way over edges from `floor` up.
fn path(rows: &Rows, from: State, to: State, floor: Priority) -> Option<Vec<Edge>> {
    let mut entered_by = vec![None; rows.len()];
    let mut queue = VecDeque::from([from]);
    while from != to && entered_by[to].is_none() {
        let state = queue.pop_front()?;
        for (place, &(target, priority)) in rows[state].iter().enumerate() {
            if priority >= floor && target != from && entered_by[target].is_none() {
                entered_by[target] = Some((state, place));
                queue.push_back(target);
            }
        }
    }
    let mut edges =
        Vec::from_iter(std::iter::successors(entered_by[to], |&(state, _)| entered_by[state]));
    edges.reverse();
    Some(edges)
}

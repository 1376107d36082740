//! The colouring `κ_c` of a progress congruence (section 4, and step 2 of the learner).
//!
//! The paper assigns one priority after the other. One pass over the components, from the bottom
//! up, gives the same: the greatest priority below, raised to the parity of the component's sign.

use super::forc::{Forc, Progress};
use super::fwpm::Fwpm;
use crate::dpa::{Dpa, Priority, State, components, least_priority};
use crate::words::Letter;

/// A component with a positive and a negative class.
#[derive(Debug)]
pub struct MixedComponent {
    pub positive: State,
    pub negative: State,
}

impl Progress {
    /// The Mealy machine that outputs the colour of each transition's target.
    pub fn coloured(&self) -> Result<Dpa, MixedComponent> {
        let component = components(&self.ts);
        let mut states: Vec<State> = State::first(self.ts.states()).collect();
        states.sort_by_key(|&state| component[state]);
        let mut colours = vec![0; states.len()];
        for members in states.chunk_by(|&p, &q| component[p] == component[q]) {
            let targets =
                |&state| Letter::first(self.ts.letters()).map(move |a| self.ts.next(state, a));
            let below = members.iter().flat_map(targets).map(|target| colours[target]).max();
            let below = below.unwrap_or(0);
            let with_sign = |sign| members.iter().copied().find(|&q| self.signs[q] == Some(sign));
            let colour = match (with_sign(true), with_sign(false)) {
                (Some(positive), Some(negative)) => {
                    return Err(MixedComponent { positive, negative });
                }
                (None, None) => below,
                (positive, _) => least_priority(Priority::new(below), positive.is_some()).value(),
            };
            members.iter().for_each(|&state| colours[state] = colour);
        }
        let priorities =
            (0..self.ts.transitions()).map(|t| Priority::new(colours[self.ts.target(t)])).collect();
        Ok(Dpa { ts: self.ts.clone(), priorities })
    }
}

impl Forc {
    /// The Mealy machines of the colouring, or a class whose congruence cannot be coloured.
    pub fn coloured(&self) -> Result<Fwpm, (State, MixedComponent)> {
        let colour = |(class, progress): (State, &Progress)| {
            progress.coloured().map(|machine| machine.minimized()).map_err(|mixed| (class, mixed))
        };
        let machines = State::along(&self.progress).map(colour).collect::<Result<_, _>>()?;
        Ok(Fwpm { leading: self.leading.clone(), machines })
    }
}

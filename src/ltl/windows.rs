//! Finds the bounded operators in a formula that spells them out: `g | X(g | X g)` is `F[0:2] g`.
//!
//! Each operand of an "or" or an "and" is listed with the steps at which it stands, through any `X` and any bounded
//! operator. Steps in a row are joined to one window, and the result is kept if it is smaller.

use std::collections::BTreeMap;
use std::ops::Range;

use crate::syntax::{Junction, Ltl};

/// For each formula, the ranges of steps at which it is an operand.
type Occurrences<'a> = BTreeMap<&'a Ltl, Vec<Range<usize>>>;

/// Adds the operands of `formula`, which stands at each of the steps in `window`. It looks through each `X`.
fn collect<'a>(
    formula: &'a Ltl,
    junction: Junction,
    window: Range<usize>,
    found: &mut Occurrences<'a>,
) {
    match formula {
        Ltl::Next(steps, operand) => {
            collect(operand, junction, window.start + steps..window.end + steps, found)
        }
        Ltl::Junction(kind, operands) if *kind == junction => {
            operands.iter().for_each(|operand| collect(operand, junction, window.clone(), found));
        }
        Ltl::Bounded(kind, steps, operand) if *kind == junction => {
            collect(operand, junction, window.start..window.end + steps, found);
        }
        _ => found.entry(formula).or_default().push(window),
    }
}

/// The same steps in as few ranges as possible.
fn united(mut ranges: Vec<Range<usize>>) -> Vec<Range<usize>> {
    ranges.sort_by_key(|range| range.start);
    ranges.dedup_by(|later, earlier| {
        let touches = later.start <= earlier.end;
        if touches {
            earlier.end = earlier.end.max(later.end);
        }
        touches
    });
    ranges
}

impl Ltl {
    /// A smaller formula for this `junction`, if an operand recurs in three or more steps in a row.
    pub(super) fn with_window(&self, junction: Junction) -> Option<Self> {
        let mut occurrences = Occurrences::new();
        collect(self, junction, 0..1, &mut occurrences);
        let mut has_grown = false;
        let mut operands = Vec::new();
        for (operand, ranges) in occurrences {
            for window in united(ranges.clone()) {
                has_grown |= window.len() > 2 && !ranges.contains(&window);
                operands
                    .push(operand.clone().bounded(junction, window.len() - 1).next(window.start));
            }
        }
        has_grown.then(|| Self::junction(junction, operands)).filter(|new| new.size() < self.size())
    }
}

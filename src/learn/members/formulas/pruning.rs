//! Drops from a formula all that no word needs.
//!
//! Each subformula in turn is replaced by a constant, by one of its operands, or by itself with one step less. The change
//! stays if no more words go wrong. That goes round until nothing can be dropped.

use automata::Result;
use automata::search::Control;
use ltl::Ltl;

use super::scoring::Scorer;

/// `formula` with the subformula at `place`, counted from the top, replaced by its `image`.
fn changed_at(formula: &Ltl, place: &mut usize, image: &impl Fn(&Ltl) -> Ltl) -> Ltl {
    let is_here = *place == 0;
    let size = formula.size();
    let is_inside = *place < size;
    *place = place.wrapping_sub(if is_inside { 1 } else { size });
    match (is_here, is_inside) {
        (true, _) => image(formula),
        (false, true) => formula.map(|operand| changed_at(operand, place, image)),
        (false, false) => formula.clone(),
    }
}

/// What a subformula can shrink to: a constant, an operand, or itself with one step less.
fn remainder(formula: &Ltl, way: usize) -> Ltl {
    match (way, formula) {
        (0 | 1, _) => Ltl::Constant(way == 1),
        (2, Ltl::Next(steps, operand)) => (**operand).clone().next(steps - 1),
        (2, Ltl::Bounded(junction, steps, operand)) => {
            (**operand).clone().bounded(*junction, steps - 1)
        }
        (3, Ltl::Bounded(_, _, operand)) => (**operand).clone(),
        (_, Ltl::Junction(..)) => formula.clone(),
        _ => formula.operands().get(way - 2).unwrap_or(formula).clone(),
    }
}

/// A part of `formula` that gets no more words wrong, and from which nothing can be dropped. If it is too
/// long for the `work`, some may be left.
pub(crate) fn pruned(
    formula: Ltl,
    scorer: &mut Scorer,
    work: u64,
    control: &Control,
) -> Result<Ltl> {
    let end = scorer.work() + work;
    let allowed = scorer.mistakes(&formula);
    pruned_while(formula, |shorter| {
        let may_go_on = scorer.work() < end && control.has_time()?;
        Ok(may_go_on.then(|| scorer.passes(shorter, &allowed)))
    })
}

/// Drops parts of `formula` as long as the rest `still_fits`. That returns `None` to end the search.
pub(crate) fn pruned_while(
    mut formula: Ltl,
    mut still_fits: impl FnMut(&Ltl) -> Result<Option<bool>>,
) -> Result<Ltl> {
    let mut place = 0;
    // The places come round until a whole round has dropped nothing.
    let mut kept_in_a_row = 0;
    'places: while kept_in_a_row < formula.size() && !matches!(formula, Ltl::Constant(_)) {
        place %= formula.size();
        for way in 0..4 {
            let shorter = changed_at(&formula, &mut { place }, &|part| remainder(part, way));
            if shorter == formula {
                continue;
            }
            let Some(fits) = still_fits(&shorter)? else { break 'places };
            if fits {
                formula = shorter.simplified();
                kept_in_a_row = 0;
                continue 'places;
            }
        }
        place += 1;
        kept_in_a_row += 1;
    }
    Ok(formula)
}

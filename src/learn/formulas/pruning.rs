//! Drops from a formula all that no word needs.

use super::marking::Marker;
use crate::ltl::Ltl;
use crate::search::{Attempt, Control};

/// `formula` with the subformula at `place`, counted from the top, replaced by its `image`.
fn changed_at(formula: &Ltl, place: &mut usize, image: &impl Fn(&Ltl) -> Ltl) -> Ltl {
    let (is_here, size) = (*place == 0, formula.size());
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
        (_, Ltl::Junction(..)) => formula.clone(),
        _ => formula.operands().get(way - 2).unwrap_or(formula).clone(),
    }
}

/// A part of `formula` that gets no more words wrong, and from which nothing can be dropped. If it is too
/// long for the `work`, some may be left.
pub(crate) fn pruned(
    mut formula: Ltl,
    marker: &mut Marker,
    work: u64,
    control: &Control,
) -> Attempt<Ltl> {
    let (end, allowed) = (marker.work() + work, marker.mistakes(&formula));
    // Places come round until a whole round has dropped nothing.
    let (mut place, mut kept) = (0, 0);
    while kept < formula.size() && marker.work() < end && control.has_time()? {
        let shorter =
            (0..4).map(|way| changed_at(&formula, &mut { place }, &|own| remainder(own, way)));
        match shorter
            .filter(|own| *own != formula && !matches!(formula, Ltl::Constant(_)))
            .find(|own| marker.passes(own, &allowed))
        {
            Some(shorter) => (formula, kept) = (shorter.simplified(), 0),
            None => (place, kept) = (place + 1, kept + 1),
        }
        place %= formula.size();
    }
    Ok(formula)
}

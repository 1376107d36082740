//! Short disjunctive forms: irredundant covers by prime cubes, after Minato (1992) and Morreale (1970).
//!
//! A cover is looked for between two functions, which it must hold and may hold. It has three parts: the cubes that
//! need the first variable to be false, those that need it to be true, and those that cover the rest without it.
//! Covers share their parts, so the number of cubes is known before any is listed.
//!
//! The cover depends on the function alone, which canonical output relies on.

use rustc_hash::FxHashMap;

use super::label::Label;
use super::valuation::{Cube, Literal};
use crate::diagram::{FALSE, Functions, Meter, NodeId, TRUE, TooLarge};

/// Parity functions have no short cover, so the writer of HOA spells them with aliases.
const MAX_CUBES: usize = 4096;
/// The steps on one label, which take about a tenth of a second.
const MAX_STEPS: usize = 2_000_000;

#[derive(Clone, Copy)]
struct Cover {
    /// The union of its cubes.
    function: NodeId,
    cubes: usize,
    variable: u32,
    /// The covers that go with the variable false, with it true, and without it.
    parts: [CoverId; 3],
}

type CoverId = u32;

/// The covers found so far for the functions of one table.
pub struct Covers {
    /// The first two have no cube, and the empty cube.
    all: Vec<Cover>,
    between: FxHashMap<[NodeId; 2], CoverId>,
}

impl Default for Covers {
    fn default() -> Self {
        let constant =
            |function| Cover { function, cubes: function as usize, variable: 0, parts: [0; 3] };
        Self { all: vec![constant(FALSE), constant(TRUE)], between: FxHashMap::default() }
    }
}

impl Covers {
    /// Sorted cubes whose union is the `function`.
    pub fn of(
        &mut self,
        function: NodeId,
        functions: &mut Functions,
    ) -> Result<Vec<Cube>, TooLarge> {
        let cover = self.between(function, function, functions)?;
        let mut cubes = Vec::with_capacity(self.all[cover as usize].cubes);
        self.list(cover, &mut Cube::new(), &mut cubes);
        Ok(cubes)
    }

    /// Works like [`Self::of`], for a label. `None` if that takes too many cubes or steps.
    pub fn of_label(&mut self, label: &Label, functions: &mut Functions) -> Option<Vec<Cube>> {
        if label.is_cube() {
            return Some(vec![label.least_cube()]);
        }
        functions.meter = Meter::allowing(MAX_STEPS);
        let function = label.imported(functions);
        self.of(function, functions).ok()
    }

    fn between(
        &mut self,
        lower: NodeId,
        upper: NodeId,
        functions: &mut Functions,
    ) -> Result<CoverId, TooLarge> {
        if lower == FALSE || upper == TRUE {
            return Ok(CoverId::from(lower != FALSE));
        } else if let Some(&known) = self.between.get(&[lower, upper]) {
            return Ok(known);
        }
        let cover = functions.nested(|functions| self.split(lower, upper, functions))?;
        if cover.cubes > MAX_CUBES {
            return Err(TooLarge);
        }
        let id = self.all.len() as CoverId;
        self.all.push(cover);
        self.between.insert([lower, upper], id);
        Ok(id)
    }

    fn split(
        &mut self,
        lower: NodeId,
        upper: NodeId,
        functions: &mut Functions,
    ) -> Result<Cover, TooLarge> {
        let variable = functions.node(lower).variable.min(functions.node(upper).variable);
        let lower = functions.node(lower).cofactors(lower, variable);
        let upper = functions.node(upper).cofactors(upper, variable);
        let mut parts = [0; 3];
        let mut left_over = [FALSE; 2];
        for value in 0..2 {
            let needs_literal = functions.without(lower[value], upper[1 - value])?;
            parts[value] = self.between(needs_literal, upper[value], functions)?;
            let covered = self.all[parts[value] as usize].function;
            left_over[value] = functions.without(lower[value], covered)?;
        }
        let left_over = functions.or(left_over[0], left_over[1])?;
        let allowed = functions.and(upper[0], upper[1])?;
        parts[2] = self.between(left_over, allowed, functions)?;
        let [low, high, both] = parts.map(|part| self.all[part as usize]);
        let low_union = functions.or(low.function, both.function)?;
        let high_union = functions.or(high.function, both.function)?;
        let function = functions.table.branch(variable, low_union, high_union);
        Ok(Cover { function, cubes: low.cubes + high.cubes + both.cubes, variable, parts })
    }

    /// Appends each cube of the `cover`, after the literals of the `prefix`.
    fn list(&self, cover: CoverId, prefix: &mut Cube, cubes: &mut Vec<Cube>) {
        let Cover { function, variable, parts, .. } = self.all[cover as usize];
        if function <= TRUE {
            return cubes.extend((function == TRUE).then(|| prefix.clone()));
        }
        for positive in [false, true] {
            prefix.push(Literal { proposition: variable as usize, positive });
            self.list(parts[usize::from(positive)], prefix, cubes);
            prefix.pop();
        }
        self.list(parts[2], prefix, cubes);
    }
}

impl Label {
    /// Cubes whose union is this label, or `None` if that takes too many.
    pub fn cover(&self) -> Option<Vec<Cube>> {
        Covers::default().of_label(self, &mut Functions::default())
    }
}

//! Explains all variables, in an order that keeps the rules from explaining each other in a circle.
//!
//! 1. An *output* is a function of other variables in the same step, such as `full` of `level`.
//! 2. A *register* is a function of the step before.
//! 3. Any other variable stays *open*. Its rules may read the step before, and in their own step the inputs, the
//!    registers, the open variables before it, and the outputs of all those.

use super::covering::{Causes, Explainer};
use super::rule::Explanation;
use automata::Result;
use rayon::prelude::*;

/// An explanation for each variable. Those that are `inputs` get no rule.
pub(super) fn explanations(explainer: &Explainer, inputs: &[bool]) -> Result<Vec<Explanation>> {
    let count = inputs.len();
    let mut all = vec![Explanation::default(); count];
    let outputs = find_outputs(explainer, inputs, &mut all)?;

    let others =
        Vec::from_iter((0..count).filter(|number| !inputs[*number] && !outputs.contains(number)));
    let only_before = |_| Causes { before: true, now: vec![false; count] };
    explain_each(explainer, &others, only_before, false, &mut all)?;

    // The less the past says about a variable, the more it looks like an input.
    let mut open = Vec::from_iter(others.into_iter().filter(|&number| !all[number].is_closed()));
    open.sort_by(|&a, &b| all[a].gain().total_cmp(&all[b].gain()));
    let causes_of_outputs =
        Vec::from_iter(outputs.iter().map(|&number| all[number].causes_now(explainer.conditions)));
    let settled_before = |number: usize| {
        let mut now = vec![true; count];
        open.iter().skip_while(|&&other| other != number).for_each(|&later| now[later] = false);
        for (&output, causes) in outputs.iter().zip(&causes_of_outputs).rev() {
            now[output] = causes.iter().all(|&cause| now[cause]);
        }
        Causes { before: true, now }
    };
    explain_each(explainer, &open, settled_before, true, &mut all)?;
    Ok(all)
}

fn explain_each(
    explainer: &Explainer,
    variables: &[usize],
    causes_of: impl Fn(usize) -> Causes + Sync,
    is_final: bool,
    all: &mut [Explanation],
) -> Result<()> {
    let explained = |&number: &usize| explainer.explain(number, &causes_of(number), is_final);
    let found: Vec<_> =
        variables.par_iter().with_max_len(1).map(explained).collect::<Result<_>>()?;
    variables.iter().zip(found).for_each(|(&number, explanation)| all[number] = explanation);
    Ok(())
}

/// Takes the output with the shortest rules, again and again. So an output reads only those that come after it.
fn find_outputs(
    explainer: &Explainer,
    inputs: &[bool],
    all: &mut [Explanation],
) -> Result<Vec<usize>> {
    /// A variable with more gaps may be a register that the others only nearly give away.
    const LEAST_FIXED: f64 = 0.998;
    let mut readable = vec![true; inputs.len()];
    let mut outputs = Vec::new();
    let mut candidates = Vec::from_iter((0..inputs.len()).filter(|&number| !inputs[number]));
    let mut outdated = candidates.clone();
    loop {
        explain_each(
            explainer,
            &outdated,
            |_| Causes { before: false, now: readable.clone() },
            false,
            all,
        )?;
        candidates.retain(|&number| all[number].is_closed() && all[number].fixed >= LEAST_FIXED);
        // Of two equal variables, the later is taken for the output, since ports are mostly listed that way.
        let by_price =
            |&a: &usize, &b: &usize| all[a].price.total_cmp(&all[b].price).then(b.cmp(&a));
        let Some(output) = candidates.iter().copied().min_by(by_price) else { return Ok(outputs) };
        outputs.push(output);
        readable[output] = false;
        candidates.retain(|&number| number != output);
        let reads_it =
            |&number: &usize| all[number].causes_now(explainer.conditions).contains(&output);
        outdated = candidates.iter().copied().filter(reads_it).collect();
    }
}

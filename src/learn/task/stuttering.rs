//! Automata that take a repeated letter for one, as those of specifications without "next" do.
//!
//! A sample seldom shows whether an obligation starts with the letter that raises it or with the
//! one after. People nearly always mean the first, so such automata are made a little cheaper, and
//! each answer is also tried in that form.

use automata::Dpa;

/// Whether reading a letter again never leaves the state that it has led to.
pub(crate) fn is_ignored_by(dpa: &Dpa) -> bool {
    let ts = &dpa.ts;
    (0..ts.transitions()).all(|t| ts.next(ts.target(t), ts.letter(t)) == ts.target(t))
}

/// The automaton in which each letter leads at once to where repeating it would. `None` if that is
/// `dpa` already, or some letter goes round a cycle.
pub(crate) fn destuttered(dpa: &Dpa) -> Option<Dpa> {
    let mut result = dpa.clone();
    for transition in 0..dpa.ts.transitions() {
        let letter = dpa.ts.letter(transition);
        let path = std::iter::successors(Some(dpa.ts.target(transition)), |&q| {
            Some(dpa.ts.next(q, letter))
        });
        let end =
            path.take(dpa.states().min(8)).find(|&state| dpa.ts.next(state, letter) == state)?;
        result.ts.set_target(transition, end);
    }
    (result != *dpa).then_some(result)
}

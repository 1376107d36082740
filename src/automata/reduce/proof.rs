//! Whether a part can do with so many states, by a SAT solver.
//!
//! A word tells the class at each of its positions. So the solver only chooses which copy of that class
//! the automaton is in, and the formula grows with the states beyond one for each class. Words are
//! added as its proposals get them wrong. The priorities of the normalized part suffice for any
//! structure, since they are as few as the language allows.

use super::part::{Leading, Part};
use super::trials::Trials;
use crate::dpa::{Priority, SatEncoding, Shape, State};
use crate::search::Attempt;
use crate::words::{Example, Lasso, Letter};

/// Numbers the letters of all classes in a row.
struct Edges<'a> {
    leading: &'a Leading,
    first: Vec<usize>,
    targets: Vec<State>,
}

impl<'a> Edges<'a> {
    fn new(leading: &'a Leading) -> Self {
        let mut first = Vec::new();
        let mut targets = Vec::new();
        for (class, &width) in State::along(&leading.widths) {
            first.push(targets.len());
            targets.extend(Letter::first(width).map(|letter| leading.ts.next(class, letter)));
        }
        Self { leading, first, targets }
    }

    /// The edges that the word takes.
    fn along(&self, Example { word, positive }: &Example) -> Example {
        let mut edges = Vec::new();
        let mut class = State::INITIAL;
        let mut rounds = Vec::new();
        for letters in [word.spoke()].into_iter().chain(std::iter::repeat(word.cycle())) {
            for &letter in letters {
                edges.push(Letter::new(
                    self.first[class] + letter.index().min(self.leading.widths[class] - 1),
                ));
                class = self.leading.ts.next(class, letter);
            }
            if let Some(&(_, spoke)) =
                rounds.iter().find(|round: &&(State, usize)| round.0 == class)
            {
                return Example {
                    word: Lasso::new(&edges[..spoke], &edges[spoke..]),
                    positive: *positive,
                };
            }
            rounds.push((class, edges.len()));
        }
        unreachable!("a class recurs")
    }
}

/// Lets the classes have at most `spare` copies in all, beyond their first.
fn limit_copies(encoding: &mut SatEncoding, edges: &Edges, spare: usize) {
    // With one copy of each class, the encoding has no others to rule out.
    if spare == 0 {
        return;
    }
    let classes = edges.first.len();
    let is_used = Vec::from_iter((0..classes * spare).map(|_| encoding.solver.fresh()));
    for transition in 0..encoding.target.len() {
        let class = edges.targets[transition % edges.targets.len()];
        for copy in 0..spare {
            encoding.solver.clause([
                !encoding.target[transition][copy + 1],
                is_used[class.index() * spare + copy],
            ]);
        }
    }
    // Entry `k` says that the classes so far have more than `k` spare copies.
    let mut before = is_used[..spare].to_vec();
    for row in is_used.chunks(spare).skip(1) {
        let after = Vec::from_iter((0..spare).map(|_| encoding.solver.fresh()));
        for k in 0..spare {
            encoding.solver.clause([!before[k], after[k]]);
            encoding.solver.clause([!row[k], after[k]]);
            for (copy, &is_used) in row.iter().enumerate() {
                encoding.solver.clause(
                    [!before[k], !is_used].into_iter().chain(after.get(k + copy + 1).copied()),
                );
            }
        }
        before = after;
    }
}

/// A part with `states` states, given that none has fewer. The solver does up to so much `work`, which it
/// takes from there. `words` are those that earlier formulas needed.
pub(super) fn with_states(
    trials: &mut Trials,
    states: usize,
    words: &mut Vec<Example>,
    work: &mut u64,
) -> Attempt<Option<Part>> {
    trials.draw_words()?;
    let best = trials.best.clone();
    let control = trials.budget.control;
    let edges = Edges::new(&best.leading);
    let spare = states - best.classes();
    let least = best.dpa.priorities.iter().copied().min().unwrap_or(Priority::ACCEPTING);
    let shape = Shape {
        states: spare + 1,
        letters: edges.targets.len(),
        priorities: least..best.dpa.max_priority() + 1,
    };
    let mut encoding = SatEncoding::new(shape, control, std::mem::take(work))?;
    if best.classes() == 1 {
        encoding.number_states_breadth_first();
    } else {
        encoding.solver.afford(best.classes() * spare * spare)?;
        limit_copies(&mut encoding, &edges, spare);
    }
    words.iter().try_for_each(|word| encoding.add_word(&edges.along(word)))?;
    while let Some(copies) = encoding.solve()? {
        let step = |class: usize, copy, letter: Letter| {
            copies.step(copy, Letter::new(edges.first[class] + letter.index()))
        };
        let proposal = best.product(State::INITIAL, step, &control.limits)?;
        let mut wrong = shortest_error(trials, &proposal);
        if wrong.is_none() {
            if let Some(dpa) =
                trials.fit(&proposal.dpa.ts, State::INITIAL, |state| proposal.width(state))?
            {
                return Ok(Some(proposal.of(&dpa, State::INITIAL, &control.limits)?));
            }
            trials.refutes(&proposal.dpa, State::INITIAL, 4)?;
            wrong = shortest_error(trials, &proposal);
        }
        let wrong = wrong.expect("the proposal is refuted");
        encoding.add_word(&edges.along(&wrong))?;
        encoding.solver.spend(20 * trials.words.len() as u64);
        words.push(wrong);
    }
    *work = encoding.solver.work_left();
    Ok(None)
}

fn shortest_error(trials: &Trials, proposal: &Part) -> Option<Example> {
    let wrong = trials.words.iter().filter(|word| proposal.dpa.misclassifies(word));
    wrong.min_by_key(|Example { word, .. }| word.spoke().len() + 4 * word.cycle().len()).cloned()
}

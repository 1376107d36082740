//! What a state does with the valuations that no word has shown it: they follow the shortest labels that fit the
//! letters that it did see.
//!
//! A small decision tree is fitted to those letters, and its leaves become the labels. If `a & b` and `a & !b` lead one
//! way and `!a & b` another, the tree tests only `a`, and `!a & !b` goes with `!a & b`. An unseen plain letter takes the
//! state's most common edge.

use super::numbered::Task;
use automata::words::{Alphabet, Cube, Example, Label, Letter, Literal, Valuation};
use automata::{Automaton, Dpa, Edge, Result, State};
use rustc_hash::FxHashMap;

/// With up to this many propositions to choose from, all orders of testing them are tried.
const FEW_PROPOSITIONS: usize = 4;

/// Gives each valuation an edge. Its depth is at most the number of propositions.
pub(crate) enum DecisionTree {
    Edge(usize),
    /// A proposition, and the trees for false and true.
    Test(usize, Box<[Self; 2]>),
}

impl DecisionTree {
    /// A small tree that gives the valuation of each of `letters` the edge that it is paired with.
    pub fn fit(valuations: &[Valuation], letters: &[(Letter, usize)]) -> Self {
        let (_, first_edge) = letters[0];
        if letters.iter().all(|&(_, edge)| edge == first_edge) {
            return Self::Edge(first_edge);
        }
        let mut candidates = by_purity(valuations, letters);
        if candidates.len() > FEW_PROPOSITIONS {
            candidates.truncate(1);
        }
        let test = |proposition| {
            let (high, low): (Vec<_>, Vec<_>) =
                letters.iter().partition(|(a, _)| valuations[*a].holds(proposition));
            Self::Test(proposition, Box::new([low, high].map(|part| Self::fit(valuations, &part))))
        };
        candidates
            .into_iter()
            .map(test)
            .min_by_key(Self::tests)
            .expect("the letters differ in a proposition")
    }

    pub fn tests(&self) -> usize {
        match self {
            Self::Edge(_) => 0,
            Self::Test(_, children) => 1 + children[0].tests() + children[1].tests(),
        }
    }

    fn edge_of(&self, valuation: &Valuation) -> usize {
        match self {
            Self::Edge(edge) => *edge,
            Self::Test(proposition, children) => {
                children[usize::from(valuation.holds(*proposition))].edge_of(valuation)
            }
        }
    }

    /// Adds the cube of each leaf below `path` to the list of its edge.
    fn collect_cubes(&self, path: &mut Cube, cubes: &mut [Vec<Cube>]) {
        match self {
            Self::Edge(edge) => cubes[*edge].push(path.clone()),
            Self::Test(proposition, children) => {
                for (child, positive) in children.iter().zip([false, true]) {
                    path.push(Literal { proposition: *proposition, positive });
                    child.collect_cubes(path, cubes);
                    path.pop();
                }
            }
        }
    }
}

/// The propositions that split `letters`. Those that leave the purest halves by Gini's measure come
/// first.
fn by_purity(valuations: &[Valuation], letters: &[(Letter, usize)]) -> Vec<usize> {
    let edges = letters.iter().map(|&(_, edge)| edge + 1).max().unwrap_or(0);
    let mut totals = vec![0.0_f32; edges];
    let mut when_true: Vec<f32> = Vec::new();
    for &(letter, edge) in letters {
        totals[edge] += 1.0;
        for proposition in valuations[letter].true_propositions() {
            when_true.resize(when_true.len().max((proposition + 1) * edges), 0.0);
            when_true[proposition * edges + edge] += 1.0;
        }
    }
    let purity = |counts: &mut dyn Iterator<Item = f32>| {
        let (sum, squares) =
            counts.fold((0.0, 0.0), |(sum, squares), n| (sum + n, squares + n * n));
        (sum > 0.0).then_some(squares / sum)
    };
    let score = |(proposition, counts): (usize, &[f32])| {
        let when_false = &mut totals.iter().zip(counts).map(|(all, n)| all - n);
        Some((purity(&mut counts.iter().copied())? + purity(when_false)?, proposition))
    };
    let mut scored: Vec<(f32, usize)> =
        when_true.chunks(edges).enumerate().filter_map(score).collect();
    scored.sort_by(|a, b| b.0.total_cmp(&a.0));
    scored.into_iter().map(|(_, proposition)| proposition).collect()
}

/// The tree for the non-empty `letters` of one state. Plain letters follow the majority.
fn tree_for(task: &Task, letters: &[(Letter, usize)]) -> DecisionTree {
    if let Some(valuations) = &task.valuations {
        return DecisionTree::fit(valuations, letters);
    }
    let mut edges: Vec<usize> = letters.iter().map(|&(_, edge)| edge).collect();
    edges.sort_unstable();
    DecisionTree::Edge(
        edges.chunk_by(usize::eq).rev().max_by_key(|same| same.len()).map_or(0, |same| same[0]),
    )
}

/// Gives each transition that no word takes the target of a similar transition of its state that
/// some word does take.
pub(crate) fn with_unused_transitions_filled(
    mut dpa: Dpa,
    task: &Task,
    examples: &[Example],
) -> Dpa {
    let letters = dpa.letters();
    let mut used = vec![false; dpa.ts.transitions()];
    let mut unused = dpa.ts.transitions();
    let mut last_word_at = vec![usize::MAX; dpa.states()];
    for (number, Example { word, .. }) in examples.iter().enumerate() {
        if unused == 0 {
            return dpa;
        }
        let mut read = |state: State, &letter: &Letter| {
            unused -=
                usize::from(!std::mem::replace(&mut used[dpa.ts.transition(state, letter)], true));
            dpa.ts.next(state, letter)
        };
        let mut state = word.spoke().iter().fold(State::INITIAL, &mut read);
        while std::mem::replace(&mut last_word_at[state], number) != number {
            state = word.cycle().iter().fold(state, &mut read);
        }
    }
    for (state, used) in used
        .chunks(letters)
        .enumerate()
        .filter(|(_, row)| row.contains(&true) && row.contains(&false))
    {
        let groups = dpa.grouped_row(State::new(state));
        let tree = tree_for(task, &numbered(&groups, |letter| used[letter]));
        for letter in Letter::first(letters).filter(|&letter| !used[letter]) {
            let valuation = task.valuations.as_ref().map(|all| &all[letter]);
            dpa.set(
                state * letters + letter.index(),
                groups[tree.edge_of(valuation.unwrap_or(&Valuation::default()))].0,
            );
        }
    }
    dpa
}

/// The `chosen` letters of a grouped row, each with the number of its group.
pub(crate) fn numbered<T>(
    groups: &[(T, Vec<Letter>)],
    chosen: impl Fn(Letter) -> bool,
) -> Vec<(Letter, usize)> {
    let pairs =
        groups.iter().enumerate().flat_map(|(edge, group)| group.1.iter().map(move |&a| (a, edge)));
    pairs.filter(|&(letter, _)| chosen(letter)).collect()
}

/// The automaton of the kind asked for over the whole `alphabet`, for a table over the letters of `task`.
pub(crate) fn labelled(dpa: Dpa, task: &Task, alphabet: &Alphabet) -> Result<Automaton> {
    let automaton = over_all_letters(&task.restriction.imposed_on(dpa), task, alphabet)?;
    if task.restriction.by_sink.is_some() {
        task.restriction.tidied(automaton)
    } else {
        Ok(automaton)
    }
}

fn over_all_letters(dpa: &Dpa, task: &Task, alphabet: &Alphabet) -> Result<Automaton> {
    if task.letters.len() == alphabet.len() {
        return Ok(dpa.labelled(alphabet));
    }
    let others: Vec<Letter> =
        Letter::first(alphabet.len()).filter(|a| task.letters.binary_search(a).is_err()).collect();
    // A tree is fitted to least valuations, so it may cut through a class of several valuations.
    let trees_suffice = !alphabet.is_plain() && alphabet.are_single_valuations(&task.letters);
    let unseen = (!trees_suffice).then(|| alphabet.label(&others));
    let mut automaton = Automaton::new(alphabet.names().to_vec());
    let mut known: FxHashMap<Vec<(Letter, usize)>, Vec<usize>> = FxHashMap::default();
    for state in State::first(dpa.states()) {
        let groups = dpa.grouped_row(state);
        let letters = numbered(&groups, |_| true);
        if !known.contains_key(&letters) {
            let mut cubes = vec![Vec::new(); groups.len()];
            tree_for(task, &letters).collect_cubes(&mut Vec::new(), &mut cubes);
            let mut labels = Vec::new();
            for ((_, members), cubes) in groups.iter().zip(cubes) {
                let mut label = Label::sum(&cubes)?;
                if let Some(unseen) = &unseen {
                    let members: Vec<Letter> =
                        members.iter().map(|&letter| task.letters[letter]).collect();
                    label = label.and(unseen)?.or(&alphabet.label(&members))?;
                }
                let label = automaton.add_label(label);
                if trees_suffice {
                    automaton.suggest_cover(label, cubes);
                }
                labels.push(label);
            }
            known.insert(letters.clone(), labels);
        }
        let edges = groups.iter().zip(&known[&letters]);
        automaton.push_state(
            edges.map(|(&((target, priority), _), &label)| Edge::new(label, target, priority)),
        );
    }
    Ok(automaton)
}

/// Symbolic hypotheses are fitted to least valuations, so they may cut through a class of several valuations.
/// This gives each class that a word uses the edges of its least valuation.
pub(crate) fn with_whole_classes(
    automaton: Automaton,
    task: &Task,
    alphabet: &Alphabet,
) -> Result<Automaton> {
    let is_wide = |letter: &&Letter| !alphabet.are_single_valuations(&[**letter]);
    let classes: Vec<Letter> = task.letters.iter().filter(is_wide).copied().collect();
    if classes.is_empty() {
        return Ok(automaton);
    }
    let all = alphabet.label(&classes);
    let mut whole = Automaton::new(alphabet.names().to_vec());
    let widened = |label: &Label| {
        let inside = classes.iter().copied().filter(|&class| label.contains(alphabet.least(class)));
        label.without(&all)?.or(&alphabet.label(&Vec::from_iter(inside)))
    };
    let labels: Vec<Label> = automaton.labels.iter().map(widened).collect::<Result<_>>()?;
    for state in State::first(automaton.states()) {
        let edges =
            automaton.edges_of(state).iter().filter(|edge| !labels[edge.label()].is_false());
        let edge = |old: &Edge| {
            Edge::new(whole.add_label(labels[old.label()].clone()), old.target(), old.priority)
        };
        let row: Vec<Edge> = edges.map(edge).collect();
        whole.push_state(row);
    }
    Ok(whole)
}

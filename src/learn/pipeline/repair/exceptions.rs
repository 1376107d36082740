//! Makes any automaton consistent, by adding the words that it gets wrong as exceptions.
//!
//! The new automaton follows those words beside the old one, and falls back on the old one at the
//! first letter that leaves them. The new cycles are components of their own, so no kind of
//! automaton is lost and no priority gained.

use std::collections::BTreeMap;

use automata::limits::Limits;
use automata::search::Control;
use automata::words::{Alphabet, Example, Label, Lasso, Letter, Numbering, Suffix, Suffixes};
use automata::{Automaton, Edge, Priority, Result, State, least_priority};

/// An operation on labels counts as this many table entries, so that the default limit allows a few seconds.
const ENTRIES_PER_OPERATION: usize = 32;

/// What remains of an exception: its suffix, its sign, and how many letters are left if only a
/// prefix is followed.
type Rest = (Suffix, bool, Option<usize>);

/// The old automaton's state, and the exceptions that the letters so far belong to.
type Following = (State, Vec<Rest>);

/// `base` with the `wrong` words of a sample over `alphabet` set right. A word that has one of the `lengths`
/// is followed only so far, and decides all that begin like it, unless another that is followed further
/// says otherwise. `base` must be complete and over the same names. No priority added is below `least`.
pub(crate) fn with_exceptions(
    base: &Automaton,
    wrong: &[Example],
    lengths: &[Option<usize>],
    alphabet: &Alphabet,
    least: Priority,
    control: &Control,
) -> Result<Automaton> {
    let limits = &control.limits;
    let endless = |(Example { word, .. }, length): (&Example, &Option<usize>)| match *length {
        Some(length) => {
            Lasso::new(&Vec::from_iter(word.unrolled().take(length)), &[Letter::new(0)])
        }
        None => word.clone(),
    };
    let endless = Vec::from_iter(wrong.iter().zip(lengths).map(endless));
    let suffixes = Suffixes::of(&endless);
    let rests = (0..wrong.len())
        .map(|word| (suffixes.whole_words()[word], wrong[word].positive, lengths[word]));
    let mut mender = Mender {
        alphabet,
        result: base.clone(),
        first_sink: base.states(),
        followed: Numbering::default(),
        work: 0,
    };
    let all = mender.result.add_label(alphabet.domain());
    for sign in [false, true] {
        let stays = Edge::new(all, State::new(mender.result.states()), least_priority(least, sign));
        mender.result.push_state([stays]);
    }
    mender.result.start = mender.state_for((base.start, rests.collect()));
    while let Some(following) =
        mender.followed.get_index(mender.result.states() - base.states() - 2)
    {
        let row = mender.row(following.clone(), &suffixes, least, limits)?;
        mender.result.push_state(row);
        limits.check("the exceptions", mender.result.states(), mender.result.edges.len())?;
    }
    Ok(mender.result)
}

struct Mender<'a> {
    alphabet: &'a Alphabet,
    result: Automaton,
    /// The rejecting sink and the accepting one come after the old states.
    first_sink: usize,
    /// The new states, which come after those.
    followed: Numbering<Following>,
    /// The operations on labels that open letters have taken. A few lines can need exponentially many.
    work: usize,
}

impl Mender<'_> {
    fn state_for(&mut self, (mut state, mut rests): Following) -> State {
        if let Some(sign) = rests.iter().filter(|rest| rest.2 == Some(0)).map(|rest| rest.1).min() {
            state = State::new(self.first_sink + usize::from(sign));
            let goes_on = rests.iter().any(|rest| rest.1 != sign && rest.2 != Some(0));
            rests.retain(|rest| goes_on && rest.2 != Some(0));
        }
        match rests.is_empty() {
            true => state,
            false => State::new(self.first_sink + 2 + self.followed.insert_full((state, rests)).0),
        }
    }

    /// The valuations that some of the exceptions go on with, by where they lead.
    fn cells(
        &mut self,
        state: State,
        by_letter: BTreeMap<Letter, Vec<Rest>>,
        limits: &Limits,
    ) -> Result<Vec<(Label, Following)>> {
        let Self { alphabet, result, work, .. } = self;
        let Some(open) = alphabet.open_letters() else {
            let cell = |(letter, rests)| {
                let (next, _) = result.read(state, alphabet.least(letter)).expect("it is complete");
                (alphabet.label(&[letter]), (next, rests))
            };
            return Ok(by_letter.into_iter().map(cell).collect());
        };
        let of_edge =
            |edge: &Edge| (result.labels[edge.label()].clone(), (edge.target(), Vec::new()));
        let mut cells = Vec::from_iter(result.edges_of(state).iter().map(of_edge));
        for (letter, more) in by_letter {
            for (label, (next, rests)) in std::mem::take(&mut cells) {
                let inside = (label.and(&open[letter])?, (next, [&rests[..], &more].concat()));
                cells.extend(
                    [(label.without(&open[letter])?, (next, rests)), inside]
                        .into_iter()
                        .filter(|edge| !edge.0.is_false()),
                );
            }
            limits.check_letters(cells.len())?;
            *work += cells.len();
            limits.check("the exceptions", 0, ENTRIES_PER_OPERATION * *work)?;
        }
        cells.retain(|(_, (_, rests))| !rests.is_empty());
        Ok(cells)
    }

    fn row(
        &mut self,
        (state, rests): Following,
        suffixes: &Suffixes,
        least: Priority,
        limits: &Limits,
    ) -> Result<Vec<Edge>> {
        let mut by_letter: BTreeMap<Letter, Vec<Rest>> = BTreeMap::new();
        for (suffix, sign, length) in rests {
            let next = (suffixes.next(suffix), sign, length.map(|length| length - 1));
            by_letter.entry(suffixes.first_letter(suffix)).or_default().push(next);
        }
        let mut targets: BTreeMap<(State, Priority), Vec<Label>> = BTreeMap::new();
        for (label, (next, mut rests)) in self.cells(state, by_letter, limits)? {
            rests.sort_unstable();
            let priority = least_priority(least, rests[0].1);
            targets.entry((self.state_for((next, rests)), priority)).or_default().push(label);
        }
        let mut row = Vec::new();
        let mut followed = Vec::new();
        for ((target, priority), labels) in targets {
            let label = Label::any(labels)?;
            followed.push(label.clone());
            row.push(Edge::new(self.result.add_label(label), target, priority));
        }
        let followed = Label::any(followed)?;
        for edge in self.result.edges_of(state).to_vec() {
            let label = &self.result.labels[edge.label()];
            let label = if label.intersects(&followed)? {
                label.without(&followed)?
            } else {
                label.clone()
            };
            if !label.is_false() {
                row.push(Edge::new(self.result.add_label(label), edge.target(), edge.priority));
            }
        }
        Ok(row)
    }
}

//! Seeded random samples with both signs balanced.
//!
//! Words are first drawn blindly. If that leaves a sign short, as it does for safety properties,
//! more are made by walking the automaton towards a cycle of that sign.
//!
//! Each letter is a plain letter or one valuation. A blind draw takes all valuations alike, so its words say nothing
//! of the automaton's labels. A walk picks an edge, and then one of its valuations.

use std::collections::VecDeque;

use fastrand::Rng;

use super::ids::{Priority, State, is_accepting};
use super::labelled::Automaton;
use super::table::{Dpa, recurring_priority};
use crate::error::Result;
use crate::limits::Limits;
use crate::words::{Example, Lasso, Letter, Numbering, Valuation};

const USUAL_LENGTH: usize = 8;
const FAR: usize = usize::MAX;

/// The longest spoke and cycle. Without a bound, words are as long as the count and language need.
#[derive(Clone, Copy, Default)]
pub struct Lengths {
    pub max_spoke: Option<usize>,
    pub max_cycle: Option<usize>,
}

/// What the letters of the words are.
enum Letters<'a> {
    OfTable,
    /// They are places among the valuations `drawn` so far. The table's letters are the places of the edges of the
    /// `complete` automaton, and a state with fewer edges repeats its last.
    Valuations {
        complete: &'a Automaton,
        drawn: &'a mut Numbering<Valuation>,
    },
}

struct Drawer<'a> {
    dpa: &'a Dpa,
    letters: Letters<'a>,
    random: Rng,
    bounds: Lengths,
    /// The longest spoke and cycle aimed at.
    aim: [usize; 2],
    count: usize,
    /// Negative words, and positive ones.
    found: [Numbering<Lasso>; 2],
    steps_left: usize,
}

/// `count` distinct words over the letters of the table, or all that were found if the lengths allow fewer.
pub fn random_words(
    dpa: &Dpa,
    count: usize,
    bounds: Lengths,
    seed: u64,
    limits: &Limits,
) -> Result<Vec<Example>> {
    Drawer::new(dpa, Letters::OfTable, count, bounds, seed).words(limits)
}

/// Works like [`random_words`], but makes do with fewer words once it has taken about so many `steps`.
pub(crate) fn random_words_within(
    dpa: &Dpa,
    count: usize,
    steps: usize,
    limits: &Limits,
) -> Result<Vec<Example>> {
    let drawer = Drawer::new(dpa, Letters::OfTable, count, Lengths::default(), 0);
    Drawer { steps_left: steps, ..drawer }.words(limits)
}

/// Works like [`random_words`], but each letter is a valuation. It needs no letter classes.
///
/// The letters of the words are places in the list of valuations.
pub fn random_words_of_valuations(
    automaton: &Automaton,
    count: usize,
    bounds: Lengths,
    seed: u64,
    limits: &Limits,
) -> Result<(Vec<Valuation>, Vec<Example>)> {
    let complete = &automaton.completed()?.renumbered()?;
    let edges = |state| complete.edges_of(state);
    let width = State::first(complete.states()).map(|state| edges(state).len()).max().unwrap_or(1);
    limits.check("the table of edges", 0, complete.states() * width)?;
    let dpa = Dpa::from_fn(complete.states(), width, |state, column| {
        let edge = edges(state)[column.index().min(edges(state).len() - 1)];
        (edge.target(), edge.priority)
    });
    let mut drawn = Numbering::default();
    let letters = Letters::Valuations { complete, drawn: &mut drawn };
    let words = Drawer::new(&dpa, letters, count, bounds, seed).words(limits)?;
    Ok((Vec::from_iter(drawn), words.into_iter().collect()))
}

impl<'a> Drawer<'a> {
    fn new(dpa: &'a Dpa, letters: Letters<'a>, count: usize, bounds: Lengths, seed: u64) -> Self {
        let random = Rng::with_seed(seed);
        Self {
            dpa,
            letters,
            random,
            bounds,
            aim: [0; 2],
            count,
            found: Default::default(),
            steps_left: usize::MAX,
        }
    }

    fn words(&mut self, limits: &Limits) -> Result<Vec<Example>> {
        let Self { dpa, bounds, count, .. } = *self;
        let letters = self.letter_count();
        let usual = USUAL_LENGTH.max(count.max(1).ilog(letters.max(2)) as usize / 2 + 4);
        let aim = [bounds.max_spoke, bounds.max_cycle].map(|bound| bound.unwrap_or(usual));
        limits.check("the sample", 0, count.saturating_mul(aim[0] / 2 + aim[1] / 2 + 1))?;
        self.aim = aim;

        let short_words = letters.checked_pow((aim[0] + aim[1]) as u32);
        if letters > 1 && short_words.is_some_and(|all| all <= count.max(1 << 12) * 4) {
            self.try_all();
        } else {
            self.until_stalled(|drawer| drawer.total() >= count, Drawer::draw_blindly);
        }
        for positive in [false, true] {
            let enough =
                |drawer: &Drawer| drawer.found[usize::from(positive)].len() >= count.div_ceil(2);
            let has_sign = |&transition: &usize| {
                let is_real = transition % dpa.letters() < self.width(dpa.ts.source(transition));
                is_real && is_accepting(dpa.priorities[transition]) == positive
            };
            let anchors: Vec<usize> =
                dpa.transitions_on_own_cycles().into_iter().filter(has_sign).collect();
            if !anchors.is_empty() {
                self.until_stalled(enough, |drawer| {
                    drawer.draw_blindly();
                    let anchor = anchors[drawer.below(anchors.len())];
                    drawer.draw_through(anchor);
                });
            }
        }

        let [negative, positive] = std::mem::take(&mut self.found);
        let positives =
            positive.len().min(count.div_ceil(2).max(count.saturating_sub(negative.len())));
        let signed = |positive| move |word| Example { word, positive };
        let chosen = positive.into_iter().take(positives).map(signed(true));
        Ok(chosen.chain(negative.into_iter().map(signed(false))).take(count).collect())
    }

    /// How many letters there are, up to `usize::MAX`.
    fn letter_count(&self) -> usize {
        match &self.letters {
            Letters::OfTable => self.dpa.letters(),
            Letters::Valuations { complete, .. } => {
                2_usize.saturating_pow(complete.propositions.len() as u32)
            }
        }
    }

    /// Every letter. There must be few.
    fn all_letters(&mut self) -> Vec<Letter> {
        let Letters::Valuations { complete, drawn } = &mut self.letters else {
            return Letter::first(self.dpa.letters()).collect();
        };
        let next = |valuation: &Valuation| valuation.successor(complete.propositions.len());
        let all = std::iter::successors(Some(Valuation::default()), next);
        all.map(|valuation| Letter::new(drawn.insert_full(valuation).0)).collect()
    }

    fn any_letter(&mut self) -> Letter {
        let Letters::Valuations { complete, drawn } = &mut self.letters else {
            return Letter::new(self.below(self.dpa.letters()));
        };
        let valuation =
            Valuation::new((0..complete.propositions.len()).filter(|_| self.random.bool()));
        Letter::new(drawn.insert_full(valuation).0)
    }

    /// A letter for the transition that leaves `state` in this `column` of the table.
    fn letter_for(&mut self, state: State, column: Letter) -> Letter {
        let Letters::Valuations { complete, drawn } = &mut self.letters else { return column };
        let label = &complete.labels[complete.edges_of(state)[column].label()];
        let valuation = label.draw_uniformly(complete.propositions.len(), &mut self.random);
        Letter::new(drawn.insert_full(valuation).0)
    }

    /// The columns of the table that `state` really has.
    fn width(&self, state: State) -> usize {
        match &self.letters {
            Letters::OfTable => self.dpa.letters(),
            Letters::Valuations { complete, .. } => complete.edges_of(state).len(),
        }
    }

    fn accepts(&self, word: &Lasso) -> bool {
        let Letters::Valuations { complete, drawn } = &self.letters else {
            return self.dpa.accepts(word);
        };
        let step = |state, letter: Letter| {
            complete.read(state, &drawn[letter.index()]).expect("it is complete")
        };
        is_accepting(recurring_priority(State::INITIAL, word, step))
    }

    /// A number below `bound`, the same on every platform.
    fn below(&mut self, bound: usize) -> usize {
        self.random.u32(..bound as u32) as usize
    }

    fn total(&self) -> usize {
        self.found[0].len() + self.found[1].len()
    }

    fn offer(&mut self, spoke: &[Letter], cycle: &[Letter]) {
        let word = Lasso::new(spoke, cycle);
        let fits = self.bounds.max_spoke.is_none_or(|most| word.spoke().len() <= most)
            && self.bounds.max_cycle.is_none_or(|most| word.cycle().len() <= most);
        let same_sign = &mut self.found[usize::from(self.accepts(&word))];
        if fits && same_sign.len() < self.count {
            same_sign.insert(word);
        }
    }

    /// Draws until `done`. When nothing new turns up, the lengths that are free grow a few times.
    fn until_stalled(&mut self, done: impl Fn(&Self) -> bool, mut draw: impl FnMut(&mut Self)) {
        const PATIENCE: usize = 500;
        let usual_aim = self.aim;
        let mut failures = 0;
        let mut growths = 0;
        while !done(self) && growths < 8 && self.steps_left > 0 {
            let before = self.total();
            draw(self);
            failures = if self.total() > before { 0 } else { failures + 1 };
            if failures == PATIENCE {
                failures = 0;
                growths += 1;
                let bounds = [self.bounds.max_spoke, self.bounds.max_cycle];
                self.aim = [0, 1].map(|part| bounds[part].unwrap_or(2 * self.aim[part]));
            }
        }
        self.aim = usual_aim;
    }

    /// Offers every word within the lengths, in random order.
    fn try_all(&mut self) {
        let letters = self.all_letters();
        let mut by_length = vec![vec![Vec::new()]];
        for length in 0..self.aim[0].max(self.aim[1]) {
            let longer = |word: &Vec<Letter>| {
                Vec::from_iter(letters.iter().map(|&letter| [word, &[letter][..]].concat()))
            };
            by_length.push(by_length[length].iter().flat_map(longer).collect());
        }
        let spokes = by_length[..=self.aim[0]].concat();
        let cycles = by_length[1..=self.aim[1]].concat();
        let mut order: Vec<usize> = (0..spokes.len() * cycles.len()).collect();
        for place in 0..order.len() {
            let other = place + self.below(order.len() - place);
            order.swap(place, other);
            self.offer(&spokes[order[place] / cycles.len()], &cycles[order[place] % cycles.len()]);
        }
    }

    /// Half of the words use only a few letters, since what a word avoids often decides its sign.
    fn draw_blindly(&mut self) {
        let few = if self.random.bool() { 1 + self.below(4) } else { 0 };
        let palette: Vec<Letter> = (0..few).map(|_| self.any_letter()).collect();
        let lengths = [self.below(self.aim[0] + 1), 1 + self.below(self.aim[1])];
        let [spoke, cycle] = lengths.map(|length| {
            let letter = |_| {
                if few == 0 { self.any_letter() } else { palette[self.below(few)] }
            };
            (0..length).map(letter).collect::<Vec<Letter>>()
        });
        self.offer(&spoke, &cycle);
    }

    /// Draws words whose cycle takes the transition `anchor` and sees no smaller priority.
    fn draw_through(&mut self, anchor: usize) {
        let source = anchor / self.dpa.letters();
        let column = anchor % self.dpa.letters();
        let floor = self.dpa.priorities[anchor];
        let to_reach = self.distances_to(State::new(source), Priority::ACCEPTING);
        let to_close = self.distances_to(State::new(source), floor);
        self.steps_left = self.steps_left.saturating_sub(2 * self.dpa.ts.transitions());
        // Several words for each anchor, to pay for the distances.
        for _ in 0..1 + (self.count / 64).min(self.dpa.ts.transitions() / 8) {
            let lengths = [self.below(self.aim[0] + 1), self.below(self.aim[1])];
            let spoke = self.walk(State::INITIAL, lengths[0], &to_reach, Priority::ACCEPTING);
            let rest = self.walk(self.dpa.ts.target(anchor), lengths[1], &to_close, floor);
            let first = self.letter_for(State::new(source), Letter::new(column));
            self.offer(&spoke, &[&[first], &rest[..]].concat());
        }
    }

    fn distances_to(&self, goal: State, floor: Priority) -> Vec<usize> {
        let mut sources = vec![Vec::new(); self.dpa.states()];
        for state in State::first(self.dpa.states()) {
            let allowed = self.dpa.row(state).filter(|step| step.1 >= floor);
            allowed.for_each(|(target, _)| sources[target].push(state));
        }
        let mut distance = vec![FAR; self.dpa.states()];
        distance[goal] = 0;
        let mut queue = VecDeque::from([goal]);
        while let Some(state) = queue.pop_front() {
            for &source in &sources[state] {
                if distance[source] == FAR {
                    distance[source] = distance[state] + 1;
                    queue.push_back(source);
                }
            }
        }
        distance
    }

    /// A random way to distance 0 of at most `length` letters, or a shortest one if that is longer.
    fn walk(
        &mut self,
        mut state: State,
        length: usize,
        distance: &[usize],
        floor: Priority,
    ) -> Vec<Letter> {
        let mut word = Vec::new();
        for left in (0..length.max(distance[state])).rev() {
            let in_time = |&letter: &Letter| {
                let (target, priority) = self.dpa.step(state, letter);
                priority >= floor && distance[target] <= left
            };
            let choices: Vec<Letter> = Letter::first(self.width(state)).filter(in_time).collect();
            if choices.is_empty() {
                break;
            }
            let column = choices[self.below(choices.len())];
            word.push(self.letter_for(state, column));
            state = self.dpa.ts.next(state, column);
        }
        self.steps_left = self.steps_left.saturating_sub(word.len() * self.dpa.letters());
        word
    }
}

//! Learns a progress congruence from membership queries (Angluin and Fisman 2016), with a
//! discrimination tree as in Li, Chen, Zhang and Liu (2017).
//!
//! Its letters are the branches of the leading congruence, so it is that of a syntactic family.

use rustc_hash::FxHashMap;

use super::knowledge::Knowledge;
use super::leading::Leading;
use super::tree::{Tree, breakpoint};
use crate::automata::{Dpa, State, Ts};
use crate::search::Attempt;
use crate::words::{Lasso, Letter};

/// The class of the words that leave the leading component, and so never loop.
const LOST: State = State::new(1);

struct Class {
    word: Vec<Letter>,
    /// Where the word leads in the leading congruence.
    reached: State,
    /// By branch.
    targets: Vec<State>,
}

/// The empty word has class 0 to itself.
pub(super) struct Progress {
    home: State,
    access: Vec<Letter>,
    classes: Vec<Class>,
    /// One for each leading state that is reached. An experiment leads back home.
    trees: FxHashMap<State, Tree<Vec<Letter>>>,
    /// Its colouring, if that has been made since it was last closed.
    pub coloured: Option<Dpa>,
}

impl Progress {
    pub fn new(home: State, leading: &Leading) -> Self {
        let class = || Class { word: Vec::new(), reached: home, targets: Vec::new() };
        Self {
            home,
            access: leading.classes[home].access.clone(),
            classes: vec![class(), class()],
            trees: FxHashMap::default(),
            coloured: None,
        }
    }

    fn looping(&self, first: &[Letter], second: &[Letter]) -> Lasso {
        Lasso::new(&self.access, &[first, second].concat())
    }

    /// Gives every branch its target. `component` is that of each leading state.
    pub fn close(
        &mut self,
        leading: &Leading,
        component: &[usize],
        knowledge: &mut Knowledge,
    ) -> Attempt<()> {
        self.coloured = None;
        let mut class = 0;
        while class < self.classes.len() {
            let branches = &leading.classes[self.classes[class].reached].branches;
            for branch in branches
                .iter()
                .skip(self.classes[class].targets.len())
                .filter(|_| class != LOST.index())
            {
                let word = [&self.classes[class].word[..], &[branch.letter]].concat();
                let target = match self.trees.get(&branch.target) {
                    _ if component[branch.target] != component[self.home] => LOST,
                    Some(tree) => tree.sift(|rest| knowledge.sign(&self.looping(&word, rest)))?,
                    None => {
                        self.trees.insert(branch.target, Tree::new(State::new(self.classes.len())));
                        self.classes.push(Class {
                            word,
                            reached: branch.target,
                            targets: Vec::new(),
                        });
                        State::new(self.classes.len() - 1)
                    }
                };
                self.classes[class].targets.push(target);
            }
            class += 1;
        }
        Ok(knowledge.control.limits.check("a progress congruence", self.classes.len(), 0)?)
    }

    /// Whether the words of `class` loop, and are accepted when they are repeated.
    pub fn accepts(&self, class: State, knowledge: &mut Knowledge) -> Attempt<bool> {
        let Class { word, reached, .. } = &self.classes[class];
        Ok(class > LOST && *reached == self.home && knowledge.sign(&self.looping(word, &[]))?)
    }

    /// The class after `steps`, which stay in the leading component.
    pub fn after(&self, class: State, steps: &[(State, usize)]) -> State {
        steps.iter().fold(class, |class, &(_, branch)| self.classes[class].targets[branch])
    }

    /// Adds a class, given a loop whose `sign` its class does not have. Then it needs closing.
    pub fn refine(
        &mut self,
        steps: &[(State, usize)],
        sign: bool,
        leading: &Leading,
        knowledge: &mut Knowledge,
    ) -> Attempt<()> {
        let letters = leading.letters(steps);
        let word_after =
            |read: usize| &self.classes[self.after(State::INITIAL, &steps[..read])].word;
        let place = breakpoint(steps.len(), sign, |read| {
            knowledge.sign(&self.looping(word_after(read), &letters[read..]))
        })?;
        let (old, new) = (self.after(State::INITIAL, &steps[..=place]), self.classes.len());
        let (word, rest) =
            ([&word_after(place)[..], &letters[place..=place]].concat(), &letters[place + 1..]);

        let mut incoming = Vec::new();
        for (class, Class { word, reached, targets }) in self.classes.iter().enumerate() {
            let into_old = (0..targets.len()).filter(|&branch| targets[branch] == old);
            let letter = |branch: usize| leading.classes[*reached].branches[branch].letter;
            incoming
                .extend(into_old.map(|b| {
                    ((class, b), self.looping(&[&word[..], &[letter(b)]].concat(), rest))
                }));
        }
        let (places, words): (Vec<_>, Vec<_>) = incoming.into_iter().unzip();
        for ((class, branch), _) in
            places.into_iter().zip(knowledge.signs(&words)?).filter(|&(_, own)| own == sign)
        {
            self.classes[class].targets[branch] = State::new(new);
        }
        let reached = self.classes[old].reached;
        self.trees.get_mut(&reached).expect("the old class is in it").split(
            old,
            State::new(new),
            rest.to_vec(),
            sign,
        );
        self.classes.push(Class { word, reached, targets: Vec::new() });
        Ok(())
    }

    /// The table over `width` branches as in [`Leading::table`], and which classes accept.
    pub fn dfa(&self, width: usize, knowledge: &mut Knowledge) -> Attempt<(Ts, Vec<bool>)> {
        let target = |class: &Class, branch: usize| {
            class.targets.get(branch).or(class.targets.last()).copied().unwrap_or(LOST)
        };
        let targets = self
            .classes
            .iter()
            .flat_map(|class| (0..width).map(move |branch| target(class, branch)));
        let accepting =
            (0..self.classes.len()).map(|class| self.accepts(State::new(class), knowledge));
        Ok((Ts::new(width, targets), accepting.collect::<Attempt<_>>()?))
    }
}

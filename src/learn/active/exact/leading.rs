//! Learns the leading congruence from membership queries.
//!
//! States are told apart by lassos. Each state shares the letters out among its branches, and one
//! letter stands for each branch. Every plain letter has a branch of its own.

use automata::search::Attempt;
use automata::words::{Lasso, Letter, Valuation};
use automata::{State, Ts};

use super::labels::{Context, Diagram};
use super::tree::{Tree, breakpoint};
use crate::active::knowledge::Knowledge;

#[derive(Clone, Copy)]
pub(super) struct Branch {
    pub letter: Letter,
    pub target: State,
}

pub(super) struct Class {
    pub access: Vec<Letter>,
    pub branches: Vec<Branch>,
    pub diagram: Diagram,
}

impl Class {
    /// The class that `valuation` leads to. This is not for plain letters, which have no diagram.
    pub fn target(&self, valuation: &Valuation) -> State {
        self.branches[self.diagram.branch_of(valuation)].target
    }
}

pub(super) struct Leading {
    pub classes: Vec<Class>,
    pub tree: Tree<Lasso, State>,
    /// The letters that have refined a diagram, each with its class.
    pub refinements: Vec<(State, Valuation)>,
}

/// The run on a word: the state and the branch for each letter, up to where both repeat.
pub(super) struct LeadingRun {
    pub letters: Vec<Letter>,
    pub steps: Vec<(State, usize)>,
    pub cycle_start: usize,
}

impl LeadingRun {
    /// What remains of the word after `read` letters.
    fn rest(&self, read: usize) -> Lasso {
        Lasso::new(&self.letters[read..], &self.letters[self.cycle_start..])
    }

    pub fn cycle(&self) -> &[(State, usize)] {
        &self.steps[self.cycle_start..]
    }

    /// The state after `read` letters.
    fn state(&self, read: usize) -> State {
        self.steps.get(read).unwrap_or(&self.steps[self.cycle_start]).0
    }
}

impl Leading {
    pub fn new(knowledge: &mut Knowledge) -> Attempt<Self> {
        let mut leading =
            Self { classes: Vec::new(), tree: Tree::new(State::INITIAL), refinements: Vec::new() };
        let first = knowledge.letter(if knowledge.is_plain {
            Valuation::new([0])
        } else {
            Valuation::default()
        });
        leading.add_class(Vec::new(), first, knowledge)?;
        Ok(leading)
    }

    fn add_class(
        &mut self,
        access: Vec<Letter>,
        letter: Letter,
        knowledge: &mut Knowledge,
    ) -> Attempt<()> {
        let letters = if knowledge.is_plain {
            Letter::first(knowledge.names.len()).collect()
        } else {
            vec![letter]
        };
        self.classes.push(Class {
            access,
            branches: Vec::new(),
            diagram: Diagram::new(knowledge.valuations[letter].clone()),
        });
        self.add_branches(State::new(self.classes.len() - 1), &letters, knowledge)
    }

    fn add_branches(
        &mut self,
        state: State,
        letters: &[Letter],
        knowledge: &mut Knowledge,
    ) -> Attempt<()> {
        let Class { access, branches, .. } = &mut self.classes[state];
        let word = |&(place, experiment): &(usize, &Lasso)| {
            experiment.prefixed(&[&access[..], &[letters[place]]].concat())
        };
        let targets = Tree::sift(&vec![&self.tree; letters.len()], |experiments| {
            knowledge.signs(&Vec::from_iter(experiments.iter().map(word)))
        })?;
        branches
            .extend(letters.iter().zip(targets).map(|(&letter, target)| Branch { letter, target }));
        Ok(())
    }

    pub fn branches(&self) -> usize {
        self.classes.iter().map(|class| class.branches.len()).sum()
    }

    /// The branches, and the decisions that lead to them.
    pub fn size(&self) -> usize {
        self.branches() + self.classes.iter().map(|class| class.diagram.nodes()).sum::<usize>()
    }

    pub fn branch_of(&self, state: State, letter: Letter, knowledge: &Knowledge) -> usize {
        if knowledge.is_plain {
            letter.index()
        } else {
            self.classes[state].diagram.branch_of(&knowledge.valuations[letter])
        }
    }

    pub fn run(&self, word: &Lasso, knowledge: &Knowledge) -> LeadingRun {
        let mut run = LeadingRun { letters: Vec::new(), steps: Vec::new(), cycle_start: 0 };
        let mut state = State::INITIAL;
        let read = |run: &mut LeadingRun, state: State, letters: &[Letter]| {
            run.letters.extend(letters);
            letters.iter().fold(state, |state, &letter| {
                let branch = self.branch_of(state, letter, knowledge);
                run.steps.push((state, branch));
                self.classes[state].branches[branch].target
            })
        };
        state = read(&mut run, state, word.spoke());
        loop {
            let mut rounds = (word.spoke().len()..run.steps.len()).step_by(word.cycle().len());
            if let Some(cycle_start) = rounds.find(|&start| run.steps[start].0 == state) {
                return LeadingRun { cycle_start, ..run };
            }
            state = read(&mut run, state, word.cycle());
        }
    }

    /// The letters that stand for `steps`.
    fn letters(&self, steps: &[(State, usize)]) -> Vec<Letter> {
        steps.iter().map(|&(state, branch)| self.classes[state].branches[branch].letter).collect()
    }

    /// The most branches of a class.
    pub fn width(&self) -> usize {
        self.classes.iter().map(|class| class.branches.len()).max().unwrap_or(1)
    }

    /// The table whose letters are the numbers of branches. Those that a state lacks repeat its last.
    pub fn table(&self) -> Ts {
        let width = self.width();
        let target = |class: &Class, branch: usize| {
            class.branches[branch.min(class.branches.len() - 1)].target
        };
        Ts::new(
            width,
            self.classes
                .iter()
                .flat_map(|class| (0..width).map(move |branch| target(class, branch))),
        )
    }

    /// Adds a state or a branch, if `word` has another sign than its cycle does when that is reached
    /// and spelled by the letters that stand for states and branches. True if it has.
    pub fn examine(&mut self, word: &Lasso, knowledge: &mut Knowledge) -> Attempt<bool> {
        let run = self.run(word, knowledge);
        let sign = knowledge.sign(word)?;
        Ok(self.examine_prefix(&run, run.cycle_start, sign, knowledge)?
            || self.examine_cycle(&run, sign, knowledge)?)
    }

    /// Works like [`Self::examine`], on a limited number of the places at which the cycle can be
    /// entered.
    pub fn examine_rotations(
        &mut self,
        word: &Lasso,
        most: usize,
        knowledge: &mut Knowledge,
    ) -> Attempt<bool> {
        let run = self.run(word, knowledge);
        let sign = knowledge.sign(word)?;
        let places = run.cycle_start + 1..run.steps.len();
        for read in places.rev().step_by(run.cycle().len().div_ceil(most)) {
            if self.examine_prefix(&run, read, sign, knowledge)? {
                return Ok(true);
            }
        }
        Ok(false)
    }

    /// Refines if the word changes its `sign` when the first `read` letters give way to the access
    /// word of their state.
    pub fn examine_prefix(
        &mut self,
        run: &LeadingRun,
        read: usize,
        sign: bool,
        knowledge: &mut Knowledge,
    ) -> Attempt<bool> {
        let mut from_access = |read: usize| {
            knowledge.sign(&run.rest(read).prefixed(&self.classes[run.state(read)].access))
        };
        if from_access(read)? == sign {
            return Ok(false);
        }
        let place = breakpoint(read, sign, from_access)?;
        let (state, branch) = run.steps[place];
        let rest = run.rest(place + 1);
        let context = Context::between(&self.classes[state].access, &rest);
        if knowledge.sign(&context.with(self.classes[state].branches[branch].letter))? == sign {
            self.split_state(state, branch, rest, sign, knowledge)?;
        } else {
            let valuation = knowledge.valuations[run.letters[place]].clone();
            self.refine_labels(state, &valuation, &context, knowledge)?;
        }
        Ok(true)
    }

    fn examine_cycle(
        &mut self,
        run: &LeadingRun,
        sign: bool,
        knowledge: &mut Knowledge,
    ) -> Attempt<bool> {
        let cycle = &run.letters[run.cycle_start..];
        let standing = self.letters(run.cycle());
        let access = self.classes[run.cycle()[0].0].access.clone();
        let mixed = |replaced: usize| [&standing[..replaced], &cycle[replaced..]].concat();
        let mut outcome = |replaced| knowledge.sign(&Lasso::new(&access, &mixed(replaced)));
        if outcome(cycle.len())? == sign {
            return Ok(false);
        }
        let place = breakpoint(cycle.len(), sign, outcome)?;
        let letters = [&access[..], &mixed(place)].concat();
        let context = Context { letters, spoke: access.len(), hole: access.len() + place };
        let valuation = knowledge.valuations[cycle[place]].clone();
        self.refine_labels(run.cycle()[place].0, &valuation, &context, knowledge)
    }

    /// The word of a branch becomes a state. With `experiment` it has `sign`, unlike its old target.
    fn split_state(
        &mut self,
        source: State,
        branch: usize,
        experiment: Lasso,
        sign: bool,
        knowledge: &mut Knowledge,
    ) -> Attempt<()> {
        let Branch { letter, target: old, .. } = self.classes[source].branches[branch];
        let new = self.classes.len();
        let word_of = |class: &Class, letter| [&class.access[..], &[letter]].concat();
        knowledge.control.limits.check("the leading congruence", new + 1, 0)?;
        let into_old = |class: &Class| {
            Vec::from_iter(
                class.branches.iter().filter(|b| b.target == old).map(|b| word_of(class, b.letter)),
            )
        };
        let words = Vec::from_iter(
            self.classes.iter().flat_map(into_old).map(|word| experiment.prefixed(&word)),
        );
        let signs = knowledge.signs(&words)?;
        let branches = self
            .classes
            .iter_mut()
            .flat_map(|class| &mut class.branches)
            .filter(|b| b.target == old);
        branches
            .zip(signs)
            .filter(|&(_, other_sign)| other_sign == sign)
            .for_each(|(branch, _)| branch.target = State::new(new));
        self.tree.split(old, State::new(new), experiment, sign);
        self.add_class(word_of(&self.classes[source], letter), letter, knowledge)
    }

    /// Makes `valuation` and the one that stands for its branch agree in their sign in `context`. True if they
    /// did not.
    pub fn refine_labels(
        &mut self,
        state: State,
        valuation: &Valuation,
        context: &Context,
        knowledge: &mut Knowledge,
    ) -> Attempt<bool> {
        let class = &mut self.classes[state];
        if !class.diagram.refine(valuation, context, knowledge)? {
            return Ok(false);
        }
        self.refinements.push((state, valuation.clone()));
        let new = class.diagram.standing()[class.branches.len()..].iter();
        let letters = Vec::from_iter(new.map(|valuation| knowledge.letter(valuation.clone())));
        self.add_branches(state, &letters, knowledge).map(|()| true)
    }
}

//! The learner for a teacher and a membership oracle together, which ends with the exact language.
//!
//! It learns the leading congruence, and puts priorities on it that fit the loops seen. Where none
//! fit, it copies a few classes. Only then does it learn progress congruences, and colours and joins
//! them as the paper does. Each word that a hypothesis gets wrong adds a class or a branch, or rules
//! out some priorities. There are only finitely many of each.

use super::conjecture::Conjecture;
use super::copies::Copies;
use super::family::Family;
use super::guessing::guess;
use super::knowledge::Knowledge;
use super::leading::{Leading, LeadingRun};
use super::testing::Tester;
use super::tuning::TUNING;
use crate::automata::{Automaton, Priority};
use crate::learn::problem::Options;
use crate::search::{Attempt, Stop};
use crate::words::{Lasso, Letter, Numbering, Valuation};

/// Priorities are fitted to all words that were ever wrong, and to this many recent tests.
const RECENT_TESTS: usize = 1500;
/// The search for a missing class, before the first copy is made in its place.
const TESTS_PER_BRANCH: usize = 30;
/// Before a round, on top of one for each edge.
const MOST_TESTS: usize = 400;
/// For one word on which the family is wrong. Beyond that, the teacher alone is the better hope.
const MOST_CANDIDATES: usize = 100_000;

struct Hypothesizer<'k, 'a> {
    knowledge: &'k mut Knowledge<'a>,
    leading: Leading,
    /// The leading congruence as it was when the `copies` were made.
    originals: Copies,
    copies: Copies,
    family: Family,
    tester: Tester,
    /// The words that some hypothesis got wrong, and the tests that passed.
    witnesses: Numbering<Lasso>,
    passed: Vec<Lasso>,
    rechecked: usize,
    /// Where the enumeration of all words has got to.
    enumerated: usize,
    /// Whether there have been loops that no priorities fit, and no cheap way to part them.
    has_met_conflict: bool,
}

/// Gives up if the queries run out, or if the teacher only says that a trace has an accepted continuation.
pub(super) fn learn(knowledge: &mut Knowledge, options: &Options) -> Attempt<Automaton> {
    let mut learner = Hypothesizer {
        leading: Leading::new(knowledge)?,
        knowledge,
        originals: Copies::default(),
        copies: Copies::default(),
        family: Family::default(),
        tester: Tester::default(),
        witnesses: Numbering::default(),
        passed: Vec::new(),
        rechecked: 0,
        enumerated: 0,
        has_met_conflict: false,
    };
    let mut has_guessed = false;
    loop {
        learner.knowledge.control.poll()?;
        if (learner.has_met_conflict || learner.knowledge.queries >= TUNING.guess_from)
            && !std::mem::replace(&mut has_guessed, true)
            && let Some(automaton) = guess(learner.knowledge, options)?
        {
            return Ok(automaton);
        }
        let Some(hypothesis) = learner.hypothesis()? else { continue };
        let mut wrong = learner.known_errors(&hypothesis);
        if wrong.is_empty() {
            wrong = learner.failed_tests(&hypothesis)?;
        }
        if wrong.is_empty() {
            let automaton = hypothesis.automaton(&learner.leading, learner.knowledge)?;
            let Some(refutation) = learner.knowledge.refutation(&automaton)? else {
                return Ok(automaton);
            };
            for word in refutation.words {
                let is_ruled_out =
                    word.is_finite() && learner.knowledge.known(&word) == Some(false);
                let lasso = if is_ruled_out {
                    learner.knowledge.continued(&word, &automaton)?
                } else {
                    Some(word)
                };
                wrong.extend(lasso.filter(|word| learner.is_wrong(&hypothesis, word)));
            }
            if wrong.is_empty() {
                return Err(Stop::GaveUp);
            }
        }
        learner.mend(wrong)?;
    }
}

impl Hypothesizer<'_, '_> {
    fn is_wrong(&self, hypothesis: &Conjecture, word: &Lasso) -> bool {
        !word.is_finite()
            && self.knowledge.known(word)
                == Some(!hypothesis.accepts(word, &self.leading, self.knowledge))
    }

    /// Refines a congruence by `word`, if it shows one to be too coarse.
    fn examine(&mut self, word: &Lasso) -> Attempt<bool> {
        self.changing(|this| {
            Ok(this.leading.examine(word, this.knowledge)?
                || this.family.examine(word, &mut this.leading, this.knowledge)?)
        })
    }

    /// Keeps the family in step with whatever `change` does to the leading congruence.
    fn changing(&mut self, change: impl FnOnce(&mut Self) -> Attempt<bool>) -> Attempt<bool> {
        let (states, branches) = (self.leading.classes.len(), self.leading.branches());
        let has_changed = change(self)?;
        if self.leading.classes.len() > states {
            self.family = Family::default();
        } else if self.leading.branches() > branches && !self.family.is_empty() {
            self.family.close(&self.leading, self.knowledge)?;
        }
        Ok(has_changed)
    }

    fn mend(&mut self, mut wrong: Vec<Lasso>) -> Attempt<()> {
        wrong.sort();
        let mut has_gained = false;
        // A new hypothesis is cheap and may need no more queries, unless it takes a join.
        let most = if self.family.is_empty() { 1 + self.leading.size() / 16 } else { wrong.len() };
        for word in wrong.iter().take(most) {
            while self.examine(word)? {
                has_gained = true;
            }
            let is_fitted =
                !self.family.covers(self.leading.run(word, self.knowledge).cycle()[0].0);
            has_gained |= self.witnesses.insert(word.clone()) && is_fitted;
        }
        if has_gained || self.saturate(&wrong[0], MOST_CANDIDATES)? {
            Ok(())
        } else {
            Err(Stop::GaveUp)
        }
    }

    /// The next hypothesis, unless making it has shown a congruence to be too coarse.
    fn hypothesis(&mut self) -> Attempt<Option<Conjecture>> {
        // The join of a family that contradicts itself is slow to make, and can be huge.
        while !self.family.is_empty() {
            let word = self.witnesses[self.tester.below(self.witnesses.len())].clone();
            if !self.saturate(&word, TUNING.candidates)? {
                break;
            }
        }
        let plain = Copies::of(&self.leading);
        if plain != self.originals {
            (self.originals, self.copies) = (plain.clone(), plain);
        }
        let (mut runs, mut words) = (Vec::new(), Vec::new());
        for word in self.witnesses.iter().chain(self.passed.iter().rev().take(RECENT_TESTS)) {
            let run = self.leading.run(word, self.knowledge);
            if !self.family.covers(run.cycle()[0].0) {
                runs.push((run, self.knowledge.known(word) == Some(true)));
                words.push(word);
            }
        }
        let priorities = match self.copies.fit(&runs) {
            Ok(priorities) => priorities,
            Err(conflict) => {
                let words = conflict.iter().map(|&index| words[index].clone()).collect();
                let runs = Vec::from_iter(conflict.iter().map(|&index| &runs[index]));
                return self.resolve(words, &runs).map(|()| None);
            }
        };
        let join = match self.family.is_empty() {
            true => None,
            false => match self.family.join(&self.leading, self.knowledge)? {
                Ok(join) => Some(join),
                Err(word) => return self.examine(&word).map(|_| None),
            },
        };
        let own = |class, edge: usize| (!self.family.covers(class)).then(|| priorities[edge]);
        Ok(Some(Conjecture::new(&self.leading, &self.copies, join.as_ref(), own)))
    }

    /// No priorities fit the loops of these `words`. Mostly the leading congruence is too coarse, and
    /// progress congruences would be a costly way to make up for that. So it is tested first.
    fn resolve(&mut self, mut words: Vec<Lasso>, runs: &[&(LeadingRun, bool)]) -> Attempt<()> {
        words.sort();
        for word in &words {
            if self.examine(word)? {
                return Ok(());
            }
        }
        if !std::mem::replace(&mut self.has_met_conflict, true) {
            return Ok(());
        }
        let branches = self.leading.branches();
        for word in words.iter().take(2 + branches / 4) {
            if self.changing(|this| this.leading.examine_rotations(word, this.knowledge))? {
                return Ok(());
            }
        }
        let states = self.leading.classes.len();
        let tests_per_branch = if self.originals == self.copies { TESTS_PER_BRANCH } else { 1 };
        for _ in 0..(6 + states * states).min(tests_per_branch * branches) {
            if self.changing(|this| this.test_a_branch(&words))? {
                return Ok(());
            }
        }
        if self.copies.add_one(runs, states) {
            return Ok(());
        }
        self.family.add(self.leading.run(&words[0], self.knowledge).cycle()[0].0, &self.leading);
        self.family.close(&self.leading, self.knowledge)
    }

    /// Compares a branch that one of `words` takes with its target, on some lasso.
    fn test_a_branch(&mut self, words: &[Lasso]) -> Attempt<bool> {
        let (leading, tester) = (&self.leading, &mut self.tester);
        let model = &words[tester.below(words.len())];
        let steps = leading.run(model, self.knowledge).steps;
        let (state, branch) = steps[tester.below(steps.len())];
        let prefix =
            [&leading.classes[state].access[..], &leading.letters(&[(state, branch)])].concat();
        let turn = tester.below(60);
        let mut letters = |length| -> Vec<_> {
            let any = |_| {
                let branches = &leading.classes[tester.below(leading.classes.len())].branches;
                branches[tester.below(branches.len())].letter
            };
            (0..length).map(any).collect()
        };
        let (spoke, cycle) = (letters(turn % 3), letters(1 + turn / 3 % 5));
        let word = Lasso::new(
            &[prefix.clone(), spoke].concat(),
            if turn.is_multiple_of(4) { model.cycle() } else { &cycle },
        );
        let (run, sign) = (self.leading.run(&word, self.knowledge), self.knowledge.sign(&word)?);
        self.leading.examine_prefix(&run, prefix.len().min(run.steps.len()), sign, self.knowledge)
    }

    /// Looks among so many `candidates` near `word` for one on which the family is wrong, and refines by it.
    /// Mostly that is one on which it contradicts itself, which takes no query to see.
    fn saturate(&mut self, word: &Lasso, candidates: usize) -> Attempt<bool> {
        let plain = Conjecture::new(&self.leading, &Copies::of(&self.leading), None, |_, _| {
            Some(Priority::ACCEPTING)
        });
        for turn in 0..candidates {
            self.knowledge.control.poll()?;
            let standing = |edge, _: &mut _| plain.standing(edge, &self.leading);
            let [first, second] = <[_; 2]>::try_from(self.tester.words(&plain.rows, 2, standing))
                .expect("two were asked for");
            let parts = [
                word.cycle().repeat(turn % 4),
                first.cycle().repeat(1 + turn / 4 % 3),
                second.letters().repeat(turn / 12 % 2),
            ];
            let mut candidate = Lasso::new(
                if turn.is_multiple_of(2) { word.spoke() } else { first.spoke() },
                &parts.concat(),
            );
            let run = self.leading.run(&candidate, self.knowledge);
            let mut dissents = |sign| {
                self.family.dissent(run.cycle(), sign, self.knowledge).map(|found| found.is_some())
            };
            let is_suspect = (dissents(true)? && dissents(false)?) || turn % 16 == 15;
            if turn % 256 == 255 {
                candidate = self.next_enumerated();
            }
            if is_suspect && self.examine(&candidate)? {
                return Ok(true);
            }
        }
        Ok(false)
    }

    fn next_enumerated(&mut self) -> Lasso {
        let (names, is_plain) = (self.knowledge.names.len(), self.knowledge.is_plain);
        let letters =
            if is_plain { names } else { 1_usize.checked_shl(names as u32).unwrap_or(usize::MAX) };
        let word = Lasso::all(letters)
            .nth(self.enumerated)
            .unwrap_or_else(|| Lasso::new(&[], &[Letter::new(0)]));
        self.enumerated += 1;
        let mut own = |part: &[Letter]| -> Vec<_> {
            let valuation = |code: usize| {
                Valuation::new((0..names.min(usize::BITS as usize)).filter(|p| code >> p & 1 == 1))
            };
            part.iter()
                .map(
                    |&code| {
                        if is_plain { code } else { self.knowledge.letter(valuation(code.index())) }
                    },
                )
                .collect()
        };
        Lasso::new(&own(word.spoke()), &own(word.cycle()))
    }

    fn known_errors(&mut self, hypothesis: &Conjecture) -> Vec<Lasso> {
        let wrong = Vec::from_iter(
            self.witnesses.iter().filter(|word| self.is_wrong(hypothesis, word)).cloned(),
        );
        if !wrong.is_empty() {
            return wrong;
        }
        let known = self.knowledge.len();
        let in_turn = (0..known.min(TUNING.rechecked))
            .map(|step| self.knowledge.get((self.rechecked + step) % known).0);
        let wrong: Vec<_> =
            in_turn.filter(|word| self.is_wrong(hypothesis, word)).take(64).cloned().collect();
        self.rechecked += TUNING.rechecked;
        wrong
    }

    /// A round costs more than many queries. The more rounds there have been, the more is tested.
    fn failed_tests(&mut self, hypothesis: &Conjecture) -> Attempt<Vec<Lasso>> {
        let edges = hypothesis.edges() + self.leading.size() - self.leading.branches();
        let (rounds, is_early) =
            (self.knowledge.rounds, self.knowledge.len() < TUNING.guessing_words);
        let eighths =
            if is_early { rounds.saturating_sub(TUNING.untested_rounds) } else { 4 + rounds };
        let (mut left, mut batch) =
            (((8 + edges) * eighths / 8).min(MOST_TESTS + edges), 2 + edges / 16);
        // A membership oracle that is broken should show that before the teacher has worked.
        left = left.max(if rounds == 0 { batch } else { 0 });
        while left > 0 {
            let count = batch.min(left);
            let letter = |edge, random: &mut _| {
                hypothesis.letter(edge, &self.leading, random, self.knowledge)
            };
            let words = self.tester.words(&hypothesis.rows, count, letter);
            self.knowledge.signs(&words)?;
            let (wrong, right): (Vec<_>, Vec<_>) =
                words.into_iter().partition(|word| self.is_wrong(hypothesis, word));
            self.passed.extend(right);
            if !wrong.is_empty() {
                return Ok(wrong);
            }
            (left, batch) = (left - count, batch + batch / 2);
        }
        Ok(Vec::new())
    }
}

//! Characteristic samples, by the construction in the paper's completeness proof.
//!
//! DPAInf is run in thought, and words are added wherever it could go wrong. The result depends on
//! the language and the alphabet alone, so a learner can tell whether a sample contains it.
//!
//! Departures: each wrong hypothesis gets a word for its least wrong priority as well, or more
//! examples could change the counterexample. Separating words are shared rather than least. Words
//! that add nothing are left out: rotations of a loop that is there, all but one idempotent of a
//! component, queries that are prefixes already, and refutations of what is refuted.

use std::collections::VecDeque;

use super::recorder::Recorder;
use super::separators::Separators;
use crate::dpainf::max_leading_depth;
use crate::dpainf::mealy::{MealyLearner, Oracle};
use automata::limits::Limits;
use automata::precise::{Language, Progress};
use automata::words::{Example, Lasso, Letter, Numbering};
use automata::{Automaton, Dpa, Reading, Residuals, Result, State, Ts, components};
use rustc_hash::{FxHashMap, FxHashSet};
use samples::Sample;

/// A sample on which, and on every superset of which, DPAInf returns one DPA for the language.
pub(crate) fn characteristic_words(dpa: Dpa, limits: &Limits) -> Result<Vec<Example>> {
    let language = Language::by_residuals(dpa, limits)?;
    let precise = language.precise_dpa(limits)?;
    let forc = language.canonical_forc(limits)?;
    let mut builder = Builder {
        precise: &precise,
        leading: &forc.leading,
        representatives: representatives(&forc.leading),
        limits,
        words: Numbering::default(),
        loops: FxHashSet::default(),
        length: 0,
    };
    builder.pin_leading()?;
    for (class, progress) in forc.progress.iter().enumerate() {
        builder.pin_progress(State::new(class), progress)?;
    }
    builder.pin_mealy_learner()?;
    builder.pad()?;
    let signed = |word: Lasso| Example { positive: precise.accepts(&word), word };
    Ok(builder.words.into_iter().map(signed).collect())
}

/// No loop of a characteristic sample with at most `words` words is longer than this.
pub(crate) fn longest_loop(words: usize) -> usize {
    words.max(512)
}

fn representatives(ts: &Ts) -> Vec<Vec<Letter>> {
    ts.representatives().into_iter().flatten().collect()
}

struct Builder<'a> {
    precise: &'a Dpa,
    leading: &'a Ts,
    representatives: Vec<Vec<Letter>>,
    limits: &'a Limits,
    words: Numbering<Lasso>,
    /// The cycles of the leading congruence in which words end.
    loops: FxHashSet<Vec<usize>>,
    length: usize,
}

impl Builder<'_> {
    fn add(&mut self, word: Lasso) -> Result<()> {
        if !self.words.contains(&word) {
            self.length += word.letters().len() + 4;
            self.words.insert(word);
        }
        self.limits.check("the characteristic sample", 0, self.length)
    }

    /// Makes `cycle` a loop word of `class`.
    fn add_loop(&mut self, class: State, cycle: &[Letter]) -> Result<()> {
        let word = Lasso::new(&self.representatives[class], cycle);
        let transitions = self.leading.recurring_transitions(&word);
        if self.loops.contains(&transitions) {
            return Ok(());
        }
        // The least rotation starts in the class that has the shortest representative.

        let rotated: Vec<Letter> = transitions.iter().map(|&t| self.leading.letter(t)).collect();
        let word = Lasso::new(&self.representatives[self.leading.source(transitions[0])], &rotated);
        self.loops.insert(transitions);
        self.add(word)
    }

    /// Makes [`longest_loop`] true, by adding rotations of a loop that is longer.
    fn pad(&mut self) -> Result<()> {
        let longest = self.words.iter().map(Lasso::cycle).max_by_key(|cycle| cycle.len());
        let mut cycle = longest.unwrap_or_default().to_vec();
        while cycle.len() > longest_loop(self.words.len()) {
            cycle.rotate_left(1);
            self.add(Lasso::new(&[], &cycle))?;
        }
        Ok(())
    }

    fn pin_leading(&mut self) -> Result<()> {
        let mut seeds = Residuals::of(self.precise, self.limits)?.witnesses;
        seeds.sort();
        let states: Vec<State> = self
            .representatives
            .iter()
            .map(|word| self.precise.ts.after(State::INITIAL, word))
            .collect();
        let outcomes = |seed: &Lasso| {
            let verdicts = self.precise.verdicts(seed);
            states.iter().map(|&state| verdicts[state]).collect()
        };
        let one_block = vec![0; states.len()];
        let separators = Separators::new(
            self.leading,
            &one_block,
            seeds.iter().map(outcomes).collect(),
            self.limits,
        )?;
        for (prefix, experiment) in refutations(self.leading, &one_block, &separators) {
            let experiment = &separators.experiments[experiment];
            self.add(seeds[experiment.seed].prefixed(&[&prefix[..], &experiment.prefix].concat()))?;
        }
        // One long word keeps GLeRC from giving up before the deepest class.
        let deepest = &self.representatives[states.len() - 1];
        if deepest.len() > max_leading_depth(self.words.iter()) {
            self.add(Lasso::new(&[deepest, &[Letter::new(0)][..]].concat(), &[Letter::new(1)]))?;
        }
        self.loops.extend(self.words.iter().map(|word| self.leading.recurring_transitions(word)));
        Ok(())
    }

    fn pin_progress(&mut self, class: State, progress: &Progress) -> Result<()> {
        let words = representatives(&progress.ts);
        let mut block: Vec<State> = words.iter().map(|x| self.leading.after(class, x)).collect();
        block[0] = State::new(usize::MAX);
        let start = self.precise.ts.after(State::INITIAL, &self.representatives[class]);
        let is_positive_loop = |(x, &reached): (&Vec<Letter>, &State)| {
            reached == class && self.precise.accepts_from(start, &Lasso::new(&[], x))
        };
        let numbers = Vec::from_iter(block.iter().map(|state| state.index()));
        let seed = words.iter().zip(&block).map(is_positive_loop).collect();
        let separators = Separators::new(&progress.ts, &numbers, vec![seed], self.limits)?;
        for (prefix, experiment) in refutations(&progress.ts, &numbers, &separators) {
            self.add_loop(
                class,
                &[&prefix[..], &separators.experiments[experiment].prefix].concat(),
            )?;
        }
        let component = components(&progress.ts);
        let mut signed = FxHashSet::default();
        for (state, word) in words.iter().enumerate() {
            if progress.signs[state].is_some() && signed.insert(component[state]) {
                self.add_loop(class, word)?;
            }
        }
        Ok(())
    }

    fn pin_mealy_learner(&mut self) -> Result<()> {
        let mut learner = MealyLearner::new(Recorder::new(self.precise), self.precise.letters());
        let mut needed_prefixes = Vec::new();
        let mut suspect = 0;
        loop {
            let hypothesis = learner.hypothesis();
            self.limits.check("the queries of the learner", 0, 8 * learner.oracle().size())?;
            let is_refuted_by = |word| hypothesis.accepts(word) != self.precise.accepts(word);
            let mut in_turn = (suspect..self.words.len()).chain(0..suspect);
            match in_turn.find(|&word| is_refuted_by(&self.words[word])) {
                Some(word) => suspect = word,
                None => match hypothesis.difference(self.precise, self.limits)? {
                    Some(word) => self.add(word)?,
                    None => break,
                },
            }
            let mismatch = least_mismatch(hypothesis, self.precise);
            learner.refine(&mismatch);
            needed_prefixes.push(mismatch);
        }
        let mut queries = learner.into_oracle();
        for word in needed_prefixes {
            word.iter().fold(0, |node, &letter| queries.step(node, letter).0);
        }
        queries.uncovered_by(&self.words).into_iter().try_for_each(|word| self.add(word))
    }
}

/// The prefixes and experiments that keep GLeRC from every target before the right one.
fn refutations(ts: &Ts, block: &[usize], separators: &Separators) -> Vec<(Vec<Letter>, usize)> {
    let words = representatives(ts);
    let mut earlier: FxHashMap<usize, Vec<State>> = FxHashMap::default();
    let mut experiments_of: Vec<Numbering<usize>> = vec![Numbering::default(); ts.states()];
    let mut found = Numbering::default();
    for state in State::first(ts.states()) {
        let rivals = earlier.entry(block[state]).or_default();
        for &rival in rivals.iter() {
            let experiment = separators.between(rival, state);
            experiments_of[state].insert(experiment);
            found.insert((rival, experiment));
        }
        rivals.push(state);
    }
    let mut all: Vec<_> = found.into_iter().map(|(q, e)| (words[q].clone(), e)).collect();
    for transition in 0..ts.transitions() {
        let prefix =
            [&words[ts.source(transition)][..], &[Letter::new(transition % ts.letters())]].concat();
        all.extend(experiments_of[ts.target(transition)].iter().map(|&e| (prefix.clone(), e)));
    }
    all
}

/// The length-lexicographically least word on whose last letter the priorities differ.
fn least_mismatch(hypothesis: &Dpa, precise: &Dpa) -> Vec<Letter> {
    let mut seen = FxHashSet::from_iter([(0, 0)]);
    let mut queue = VecDeque::from([((State::INITIAL, State::INITIAL), Vec::new())]);
    loop {
        let ((p, q), word) =
            queue.pop_front().expect("different languages have different priorities");
        for (letter, (ours, theirs)) in hypothesis.row(p).zip(precise.row(q)).enumerate() {
            let longer = || [&word[..], &[Letter::new(letter)]].concat();
            if ours.1 != theirs.1 {
                return longer();
            }
            if seen.insert((ours.0.index(), theirs.0.index())) {
                queue.push_back(((ours.0, theirs.0), longer()));
            }
        }
    }
}

/// A sample from which the learners find exactly the language of `target`.
pub fn characteristic_sample(target: &Automaton, reading: &Reading) -> Result<Sample> {
    let (alphabet, table) = target.table(reading)?;
    let sample =
        Sample::new(alphabet, characteristic_words(table, &reading.limits)?.into_iter().collect())?;
    Ok(sample.with_classes_opened().unwrap_or(sample))
}

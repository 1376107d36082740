//! The words from which a formula for an automaton is learned: its own runs, and near misses of them.
//!
//! A near miss is a run with a value flipped, or a step dropped or doubled. Such pairs show the search what matters.
//! Each formula that it finds is tried on more of these words, which is far cheaper than translating it. The words that
//! refute it join the sample, with their own near misses.

use std::sync::Arc;

use super::question::Question;
use automata::search::{Attempt, Control};
use automata::words::{Numbering, Valuation, Word};
use automata::{AcceptedWords, Automaton, Difference, Walker};
use fastrand::Rng;
use ltl::Ltl;
use samples::Sample;

/// The words of each sign to begin with.
const FIRST_WORDS: usize = 700;
/// The random words that a formula is tried on. More save translations, which cost far more.
const TRIALS: usize = 4000;
/// The words that refute a formula and are added in one round, at most. More outweigh the others.
const NEW_WORDS: usize = 60;
/// The nanoseconds of making, signing and trying one word, besides the reading of labels.
const WORD_WORK: u64 = 12_000;

/// The steps of a whole run that is drawn, at most.
const LONGEST_RUN: usize = 12;

/// The letters of a lasso, and the length of its spoke.
type Draft = (Vec<Valuation>, usize);

pub(super) struct Probes<'a> {
    question: &'a Question,
    names: Arc<[String]>,
    /// They draw the rejected words that matter, and the accepted ones.
    drawers: [AcceptedWords<'a>; 2],
    random: Rng,
    /// The negative words, and the positive words.
    words: [Numbering<Word>; 2],
    work: u64,
}

impl<'a> Probes<'a> {
    pub fn without_words(question: &'a Question) -> Self {
        Self {
            question,
            names: question.target.propositions().into(),
            drawers: question
                .sides
                .each_ref()
                .map(|side| AcceptedWords::new(side, Rng::with_seed(2))),
            random: Rng::with_seed(0),
            words: Default::default(),
            work: 0,
        }
    }

    /// It begins with random words of both signs.
    pub fn new(question: &'a Question, control: &Control) -> Attempt<Self> {
        let mut probes = Self::without_words(question);
        let mut walker = Walker::new(&question.target, Rng::with_seed(1));
        // Random runs may hardly ever have one of the signs. Its words are then drawn on purpose.
        for is_directed in [false, true] {
            for _ in 0..if is_directed { 4 } else { 10 } * FIRST_WORDS {
                let Some(scarce) = (0..2).find(|&sign| probes.words[sign].len() < FIRST_WORDS)
                else {
                    break;
                };
                control.poll()?;
                let probe = match is_directed {
                    true => probes.drawn(scarce),
                    false => probes.run(&mut walker, &question.target),
                };
                if let Some((word, sign)) =
                    probe.filter(|(_, sign)| probes.words[*sign].len() < FIRST_WORDS)
                {
                    probes.words[sign].insert(word);
                }
            }
        }
        Ok(probes)
    }

    pub fn sample(&self) -> Sample {
        let signed = [false, true].into_iter().flat_map(|sign| {
            self.words[usize::from(sign)].iter().map(move |word| (sign, word.clone()))
        });
        Sample::from_words(signed).expect("the words have the same names, and one sign each")
    }

    pub fn len(&self) -> usize {
        self.words[0].len() + self.words[1].len()
    }

    pub fn take_work(&mut self) -> u64 {
        std::mem::take(&mut self.work)
    }

    fn below(&mut self, bound: usize) -> usize {
        self.random.u32(..bound as u32) as usize
    }

    /// The word, and 1 if the target accepts it. `None` if it does not matter. For LTLf, the word becomes a whole
    /// run with at least one step.
    fn signed(&mut self, (mut letters, mut spoke): Draft) -> Option<(Word, usize)> {
        let Question { target, care, is_plain, run_marker, .. } = self.question;
        if let &Some(run_marker) = run_marker {
            letters[0].set(run_marker, true);
            spoke = letters.iter().take_while(|letter| letter.holds(run_marker)).count();
            letters.truncate(spoke);
            letters.push(Valuation::default());
        }
        let word = Word::of_letters(Arc::clone(&self.names), *is_plain, &letters, spoke);
        self.work += WORD_WORK + 200 * (target.edges.len() / target.states()) as u64;
        let sign = usize::from(target.accepts(&word));
        care.as_ref().is_none_or(|care| care.accepts(&word)).then_some((word, sign))
    }

    /// A word with this `sign`, or a near miss of one.
    fn drawn(&mut self, sign: usize) -> Option<(Word, usize)> {
        let changes = self.below(2);
        let lasso = self.drawers[sign].lasso()?;
        let draft = self.changed(lasso, changes);
        self.signed(draft)
    }

    /// An accepted word with one or two changes, if that matters and is rejected.
    pub fn rejected_near_miss(&mut self) -> Option<Word> {
        let changes = 1 + self.below(2);
        let lasso = self.drawers[1].lasso()?;
        let draft = self.changed(lasso, changes);
        self.signed(draft).and_then(|(word, sign)| (sign == 0).then_some(word))
    }

    /// A run of `automaton`, or a near miss of one. If that does not matter, a word that does takes its place.
    fn run(&mut self, walker: &mut Walker, automaton: &Automaton) -> Option<(Word, usize)> {
        let changes = self.below(2);
        let lasso = match self.question.run_marker {
            Some(_) => {
                (walker.letters(&mut automaton.start.clone(), 1 + self.below(LONGEST_RUN)), 0)
            }
            None => walker.lasso(automaton.start),
        };
        let draft = self.changed(lasso, changes);
        self.signed(draft).or_else(|| {
            let sign = self.below(2);
            self.drawn(sign)
        })
    }

    fn changed(&mut self, (mut letters, mut spoke): Draft, changes: usize) -> Draft {
        // Without propositions there is only one word.
        let changes = if self.names.is_empty() { 0 } else { changes };
        for _ in 0..changes {
            let place = self.below(letters.len());
            let name = self.below(self.names.len());
            let value = self.random.bool();
            match self.below(8) {
                0 if letters.len() > 1 => {
                    letters.remove(place);
                    spoke = (spoke - usize::from(place < spoke)).min(letters.len() - 1);
                }
                1 => {
                    letters.insert(place, letters[place].clone());
                    spoke += usize::from(place < spoke);
                }
                _ if self.question.is_plain => letters[place] = Valuation::new([name]),
                2 => letters[spoke..].iter_mut().for_each(|letter| letter.set(name, value)),
                _ => {
                    let value = !letters[place].holds(name);
                    letters[place].set(name, value);
                }
            }
        }
        (letters, spoke)
    }

    fn refutes(formula: &Ltl, (word, sign): &(Word, usize)) -> bool {
        formula.holds_on(&word.lasso, &|name, letter| word.valuations[letter].holds(name))
            != (*sign == 1)
    }

    /// Tries `formula` on runs of `automaton`, and adds words that refute it. False if there is none.
    pub fn refute(
        &mut self,
        automaton: &Automaton,
        formula: &Ltl,
        control: &Control,
    ) -> Attempt<bool> {
        let mut walker = Walker::new(automaton, self.random.fork());
        let mut wrong = Vec::new();
        for _ in 0..TRIALS.min(100 * automaton.edges.len()) {
            control.poll()?;
            let Some(probe) = self.run(&mut walker, automaton) else { continue };
            if Self::refutes(formula, &probe) && self.words[probe.1].insert(probe.0.clone()) {
                wrong.push(probe.0);
            }
            if wrong.len() == NEW_WORDS {
                return Ok(true);
            }
        }
        self.add_around(&wrong, formula);
        Ok(!wrong.is_empty())
    }

    /// Adds near misses of the few `wrong` words, so that their case has enough words to pay for a rule.
    /// Those that `formula` gets right show where the case ends.
    pub fn add_around(&mut self, wrong: &[Word], formula: &Ltl) {
        let mut room = [NEW_WORDS.saturating_sub(wrong.len()) / 2; 2];
        for word in wrong.iter().cycle().take(10 * room[0]) {
            let letters = word.letters().cloned().collect();
            let changes = 1 + self.below(4) * self.below(4);
            let draft = self.changed((letters, word.lasso.spoke().len()), changes);
            let Some(probe) = self.signed(draft) else { continue };
            let room = &mut room[usize::from(Self::refutes(formula, &probe))];
            *room -= usize::from(*room > 0 && self.words[probe.1].insert(probe.0));
        }
    }

    pub fn add_difference(
        &mut self,
        Difference { letters, example, .. }: &Difference,
        formula: &Ltl,
    ) {
        const INSTANCES: usize = 8;
        let mut wrong = Vec::new();
        for _ in 0..INSTANCES {
            let drawn = example
                .word
                .letters()
                .iter()
                .map(|&letter| letters[letter].draw(self.names.len(), &mut self.random));
            let draft = (drawn.collect(), example.word.spoke().len());
            let Some((word, sign)) = self.signed(draft) else { continue };
            self.words[sign].insert(word.clone());
            wrong.push(word);
        }
        self.add_around(&wrong, formula);
    }
}

//! The words that an automaton teaches by: its own runs, and near misses of them.

use std::sync::Arc;

use fastrand::Rng;

use crate::automata::{Automaton, Difference, Walker};
use crate::ltl::Ltl;
use crate::words::{Lasso, Letter, Numbering, Sample, Valuation, Word};

/// The words of each sign to begin with.
const FIRST_WORDS: usize = 700;
/// The random words that a formula is tried on. More save translations, which cost far more.
const TRIALS: usize = 4000;
/// The words that refute a formula and are added in one round, at most. More outweigh the others.
const NEW_WORDS: usize = 60;
/// The nanoseconds of making, signing and trying one word, besides the reading of labels.
const WORD_WORK: u64 = 12_000;

/// The letters of a lasso, and the length of its spoke.
type Draft = (Vec<Valuation>, usize);

pub(super) struct Probes<'a> {
    target: &'a Automaton,
    names: Arc<[String]>,
    is_plain: bool,
    random: Rng,
    /// Negative words, and positive ones.
    words: [Numbering<Word>; 2],
    work: u64,
}

impl<'a> Probes<'a> {
    pub fn new(target: &'a Automaton, is_plain: bool) -> Self {
        let names = target.propositions().into();
        let mut probes = Self {
            target,
            names,
            is_plain,
            random: Rng::with_seed(0),
            words: Default::default(),
            work: 0,
        };
        let mut walker = Walker::new(target, Rng::with_seed(1));
        for _ in 0..10 * FIRST_WORDS {
            let (word, sign) = probes.run(&mut walker, target);
            if probes.words[sign].len() < FIRST_WORDS {
                probes.words[sign].insert(word);
            } else if probes.words[1 - sign].len() >= FIRST_WORDS {
                break;
            }
        }
        probes
    }

    pub fn sample(&self) -> Sample {
        let signed = [false, true].into_iter().flat_map(|sign| {
            self.words[usize::from(sign)].iter().map(move |word| (sign, word.clone()))
        });
        Sample::from_words(signed).expect("the words have the same names, and one sign each")
    }

    pub fn take_work(&mut self) -> u64 {
        std::mem::take(&mut self.work)
    }

    fn below(&mut self, bound: usize) -> usize {
        self.random.u32(..bound as u32) as usize
    }

    /// The word, and 1 if the target accepts it.
    fn signed(&mut self, (letters, spoke): Draft) -> (Word, usize) {
        let places = Vec::from_iter(Letter::first(letters.len()));
        let word = Word::of(
            Arc::clone(&self.names),
            self.is_plain,
            &Lasso::new(&places[..spoke], &places[spoke..]),
            |place| letters[place].clone(),
        );
        self.work += WORD_WORK + 200 * (self.target.edges.len() / self.target.states()) as u64;
        let sign = usize::from(self.target.accepts(&word));
        (word, sign)
    }

    fn run(&mut self, walker: &mut Walker, automaton: &Automaton) -> (Word, usize) {
        let changes = self.below(2);
        let draft = self.changed(walker.lasso(automaton.start), changes);
        self.signed(draft)
    }

    fn changed(&mut self, (mut letters, mut spoke): Draft, changes: usize) -> Draft {
        for _ in 0..changes {
            let (place, name, value) =
                (self.below(letters.len()), self.below(self.names.len()), self.random.bool());
            match self.below(8) {
                0 if letters.len() > 1 => {
                    letters.remove(place);
                    spoke = (spoke - usize::from(place < spoke)).min(letters.len() - 1);
                }
                1 => {
                    letters.insert(place, letters[place].clone());
                    spoke += usize::from(place < spoke);
                }
                _ if self.is_plain => letters[place] = Valuation::new([name]),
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
    pub fn refute(&mut self, automaton: &Automaton, formula: &Ltl) -> bool {
        let (mut walker, mut wrong) = (Walker::new(automaton, self.random.fork()), Vec::new());
        for _ in 0..TRIALS.min(100 * automaton.edges.len()) {
            let probe = self.run(&mut walker, automaton);
            if Self::refutes(formula, &probe) && self.words[probe.1].insert(probe.0.clone()) {
                wrong.push(probe.0);
            }
            if wrong.len() == NEW_WORDS {
                return true;
            }
        }
        self.add_around(&wrong, formula);
        !wrong.is_empty()
    }

    /// Adds near misses of the few `wrong` words, so that their case has enough words to pay for a rule.
    /// Those that `formula` gets right show where the case ends.
    pub fn add_around(&mut self, wrong: &[Word], formula: &Ltl) {
        let mut room = [NEW_WORDS.saturating_sub(wrong.len()) / 2; 2];
        for word in wrong.iter().cycle().take(10 * room[0]) {
            let letters = word
                .lasso
                .letters()
                .iter()
                .map(|&letter| word.valuations[letter].clone())
                .collect();
            let changes = 1 + self.below(4) * self.below(4);
            let draft = self.changed((letters, word.lasso.spoke().len()), changes);
            let probe = self.signed(draft);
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
            let (word, sign) = self.signed(draft);
            self.words[sign].insert(word.clone());
            wrong.push(word);
        }
        self.add_around(&wrong, formula);
    }
}

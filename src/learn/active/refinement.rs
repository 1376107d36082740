//! Learning from a teacher alone: a passive search that goes on from round to round.

use fastrand::Rng;

use super::knowledge::{Knowledge, Refutation, renamed};
use super::tuning::TUNING;
use crate::error::Result;
use crate::learn::auto::Team;
use crate::learn::passive;
use crate::learn::problem::{Learned, Options};
use crate::words::{Example, Label, Lasso, places_of};

/// Teachers such as Spot answer with formulas of which every valuation is a counterexample. Only the
/// least one is promised, but it says little about many propositions. So others are added as guesses.
struct Guesses {
    words: Vec<Example>,
    random: Rng,
}

pub(super) fn learn(knowledge: &mut Knowledge, options: &Options) -> Result<Learned> {
    let (mut team, mut guesses) =
        (Team::default(), Guesses { words: Vec::new(), random: Rng::with_seed(0) });
    for round in 1.. {
        let guessed = if trusts_guesses(round) { &guesses.words[..] } else { &[] };
        let mut sample = knowledge.sample(guessed);
        if sample.check_signs().is_err() {
            guesses.words.clear();
            sample = knowledge.sample(&[]);
        }
        let options = Options { effort: options.effort * effort_share(round), ..options.clone() };
        let learned = passive::learn(&sample, &options, Some(&mut team))?;
        let Some(refutation) = knowledge.refutation(&learned.automaton)? else {
            return Ok(learned);
        };
        if refutation.has_new_names {
            (team, guesses.words) = Default::default();
        }
        guesses.add(&refutation, knowledge);
    }
    unreachable!("the rounds are bounded")
}

/// A teacher may mean unnamed propositions to be false. Then the guesses mislead, so they are left
/// out for ever longer stretches.
fn trusts_guesses(round: usize) -> bool {
    round > TUNING.guess_after && (round < 512 || round.ilog2().is_multiple_of(2))
}

/// The teacher corrects a poor guess sooner than a long search would. So most rounds get little
/// effort, but every `2^k`th round gets `2^k` times as much, in case the words suffice by now.
fn effort_share(round: usize) -> f64 {
    (TUNING.least_effort_share * f64::from(1 << round.trailing_zeros().min(11))).min(1.0)
}

impl Guesses {
    fn add(&mut self, Refutation { answer, .. }: &Refutation, knowledge: &mut Knowledge) {
        if knowledge.is_plain {
            return;
        }
        let places = places_of(answer.alphabet.names(), &knowledge.names);
        let unnamed =
            Vec::from_iter((0..knowledge.names.len()).filter(|&p| !places.contains(&Some(p))));
        for Example { word, positive } in answer.examples.iter() {
            let labels: Vec<Label> =
                word.letters().iter().map(|&class| answer.alphabet.label(&[class])).collect();
            for _ in 0..TUNING.guesses_per_word {
                let letter = |label: &Label| {
                    let mut valuation =
                        renamed(&label.draw(places.len(), &mut self.random), &places);
                    unnamed
                        .iter()
                        .for_each(|&proposition| valuation.set(proposition, self.random.bool()));
                    knowledge.letter(valuation)
                };
                let letters = Vec::from_iter(labels.iter().map(letter));
                let (spoke, cycle) = letters.split_at(word.spoke().len());
                self.words.push(Example { word: Lasso::new(spoke, cycle), positive });
            }
        }
    }
}

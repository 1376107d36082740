//! How the guesses have fared, and what follows for the effort of the next and for the guesser's price.

use crate::active::tuning::TUNING;
use crate::task::{Hypothesis, Task};

#[derive(Default)]
pub(super) struct Record {
    turns: u32,
    /// The guesses that have explained the known words: they were much shorter than a list of the signs.
    successes: u32,
    /// The guesses in a row that have not.
    failures: u32,
    /// The guesses in a row that have got known words wrong.
    pub wrong_in_a_row: u32,
}

/// `base` to a power that stays far from overflow.
fn power(base: f64, exponent: u32) -> f64 {
    libm::pow(base, f64::from(exponent.min(100)))
}

impl Record {
    pub fn add(&mut self, guess: &Hypothesis, task: &Task) {
        /// Further names are seldom all in use.
        const MOST_NAMES: usize = 16;
        let head_start = TUNING.bits_per_name * task.propositions.min(MOST_NAMES) as f32;
        let bits = guess.bits + TUNING.error_bits * guess.errors as f32;
        let explains = bits < head_start + TUNING.share_of_signs * task.bits_of_signs();
        self.turns += 1;
        self.successes += u32::from(explains);
        self.failures = if explains { 0 } else { self.failures + 1 };
        self.wrong_in_a_row = if guess.errors > 0 { self.wrong_in_a_row + 1 } else { 0 };
    }

    /// The share of the user's effort for the next search.
    pub fn effort_share(&self, can_ask: bool) -> f64 {
        let growth = power(TUNING.effort_growth, self.wrong_in_a_row).min(TUNING.most_growth);
        // A longer guess has more to search. A teacher alone needs many rounds, so few of them get more effort.
        let share = match can_ask {
            true => TUNING.guessing_effort * (1.0 + 0.1 * f64::from(self.successes.min(40))),
            false => TUNING.teacher_effort * power(1.6, (self.turns + 1).trailing_zeros().min(6)),
        };
        growth * share
    }

    /// The bits that an error counts when the guess is chosen. Queries show what a near miss lacks, and they are wasted
    /// on a guess that fits by chance. But a teacher can only be shown a guess that fits.
    pub fn error_bits(&self, can_ask: bool) -> f32 {
        match can_ask {
            true => TUNING.error_bits * power(1.3, self.wrong_in_a_row) as f32,
            false => TUNING.teacher_error_bits,
        }
    }

    /// The price against the exact learner's, after so many `seconds` of work. That learner asks about each of the
    /// `names` in each state, so with more names a guess can save more.
    pub fn price(&self, names: usize, seconds: f64) -> f64 {
        let names = names.clamp(2, 12) as f64;
        let lateness = seconds / TUNING.guessing_seconds;
        TUNING.guessing_price / (names * names)
            * (1.0 + lateness * lateness)
            * power(1.0 + TUNING.failure_surcharge / names, self.failures)
            * power(TUNING.error_factor, self.wrong_in_a_row)
    }
}

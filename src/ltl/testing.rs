//! Random formulas, and their values by the definitions.

use super::*;
use automata::words::{Lasso, Letter};
use fastrand::Rng;

/// A formula as it is given, before any constructor has folded it.
#[derive(Debug)]
pub struct Raw(pub char, pub Vec<Raw>);

impl Raw {
    pub fn random(size: usize, random: &mut Rng) -> Self {
        let mut pick = |from: &str| random.choice(Vec::from_iter(from.chars())).unwrap();
        match size {
            1 => Self(pick("aaaabbbbccc01"), Vec::new()),
            _ if size == 2 || pick("12") == '1' => {
                Self(pick("!!XFGfg"), vec![Self::random(size - 1, random)])
            }
            _ => {
                let operator = pick("&&||^UUWRM");
                let left = random.usize(1..size - 1);
                Self(
                    operator,
                    vec![Self::random(left, random), Self::random(size - 1 - left, random)],
                )
            }
        }
    }

    pub fn text(&self) -> String {
        match &self.1[..] {
            [] => self.0.to_string(),
            [only] if self.0 == 'f' => format!("F[0:2]({})", only.text()),
            [only] if self.0 == 'g' => format!("G[1:4]({})", only.text()),
            [only] => format!("{}({})", self.0, only.text()),
            both => format!("({}) {} ({})", both[0].text(), self.0, both[1].text()),
        }
    }

    pub fn formula(&self) -> Ltl {
        let formula: Formula = format!("(a | b | c | 1) & ({})", self.text()).parse().unwrap();
        formula.outline.formula()
    }

    /// By the definitions, which need not look further than the word is long.
    pub fn holds(&self, word: &Lasso, at: usize) -> bool {
        let operand = |place: usize, at: usize| self.1[place].holds(word, at);
        let future = || at..at + word.letters().len();
        let until = |sign: bool| {
            future().any(|end| operand(1, end) == sign && (at..end).all(|i| operand(0, i) == sign))
        };
        match self.0 {
            '0' | '1' => self.0 == '1',
            '!' => !operand(0, at),
            'X' => operand(0, at + 1),
            'F' => future().any(|i| operand(0, i)),
            'G' => future().all(|i| operand(0, i)),
            'f' => (at..=at + 2).any(|i| operand(0, i)),
            'g' => (at + 1..=at + 4).all(|i| operand(0, i)),
            '&' => operand(0, at) && operand(1, at),
            '|' => operand(0, at) || operand(1, at),
            '^' => operand(0, at) != operand(1, at),
            'U' => until(true),
            'W' => until(true) || future().all(|i| operand(0, i)),
            'R' => !until(false),
            'M' => !until(false) && future().any(|i| operand(0, i)),
            name => is_true(name as usize - 'a' as usize, word.letter_at(at).unwrap()),
        }
    }
}

pub fn is_true(name: usize, letter: Letter) -> bool {
    letter.index() >> name & 1 == 1
}

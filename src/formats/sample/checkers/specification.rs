//! Whether a lasso satisfies a specification, as NuSMV prints that above a counterexample.
//!
//! It brackets each binary operator, so none needs a precedence. `AG`, `AF` and `AX` count as `G`, `F`
//! and `X`, since a single path is at hand.

use std::cmp::Ordering;

/// Longer specifications are not evaluated, which keeps reading linear.
const MAX_BYTES: usize = 2000;

const UNARY: [&str; 7] = ["!", "X", "F", "G", "AX", "AF", "AG"];
const BINARY: [&str; 8] = ["&", "|", "->", "<->", "xor", "xnor", "U", "V"];
const COMPARISONS: [&str; 6] = ["=", "!=", "<", "<=", ">", ">="];

/// Whether a formula holds, for each letter.
type Truth = Vec<bool>;

pub(super) struct Path<'a> {
    pub letters: usize,
    pub loop_start: usize,
    /// That of a variable in a letter, if the trace gives one.
    pub value: &'a dyn Fn(&str, usize) -> Option<&'a str>,
}

impl Path<'_> {
    /// `None` if the `specification` has more than these operators, over variables and constants.
    pub fn satisfies(&self, specification: &str) -> Option<bool> {
        if specification.len() > MAX_BYTES {
            return None;
        }
        let spaced = format!("({specification})").replace('(', " ( ").replace(')', " ) ");
        let spaced = spaced.replace('!', " ! ").replace("! =", "!=");
        let tokens = Vec::from_iter(spaced.split_whitespace());
        let (mut rest, mut operators, mut operands) = (&tokens[..], Vec::new(), Vec::new());
        while let Some((&token, after)) = rest.split_first() {
            rest = after;
            let mut truth = match (token, after) {
                _ if token == "(" || UNARY.contains(&token) || BINARY.contains(&token) => {
                    operators.push(token);
                    continue;
                }
                (")", _) => self.bracket(&mut operators, &mut operands)?,
                (_, [comparison, right, more @ ..]) if COMPARISONS.contains(comparison) => {
                    rest = more;
                    self.atom(token, comparison, right)?
                }
                _ => self.atom(token, "=", "TRUE")?,
            };
            while let Some(operator) = operators.pop_if(|operator| UNARY.contains(operator)) {
                truth = self.unary(operator, &truth);
            }
            operands.push(truth);
        }
        (operators.is_empty() && operands.len() == 1).then(|| operands[0][0])
    }

    /// Takes what stands since the last `(` off the stacks.
    fn bracket(&self, operators: &mut Vec<&str>, operands: &mut Vec<Truth>) -> Option<Truth> {
        let mut truth = operands.pop()?;
        if let Some(operator) = operators.pop_if(|operator| BINARY.contains(operator)) {
            truth = self.binary(operator, &operands.pop()?, &truth);
        }
        (operators.pop()? == "(").then_some(truth)
    }

    /// A name on the right that is no variable is a constant.
    fn atom(&self, left: &str, comparison: &str, right: &str) -> Option<Truth> {
        let holds = |letter| {
            let is_constant = ["TRUE", "FALSE"].contains(&left) || left.parse::<i64>().is_ok();
            let left = (self.value)(left, letter).or(is_constant.then_some(left))?;
            let right = (self.value)(right, letter).unwrap_or(right);
            if comparison == "=" || comparison == "!=" {
                return Some((left == right) == (comparison == "="));
            }
            Some(comparison.contains(match left.parse::<i64>().ok()?.cmp(&right.parse().ok()?) {
                Ordering::Less => '<',
                Ordering::Equal => '=',
                Ordering::Greater => '>',
            }))
        };
        (0..self.letters).map(holds).collect()
    }

    fn unary(&self, operator: &str, of: &[bool]) -> Truth {
        match operator.trim_start_matches('A') {
            "X" => [&of[1..], &[of[self.loop_start]]].concat(),
            "F" => self.fixpoint(false, |letter, next| of[letter] || next),
            "G" => self.fixpoint(true, |letter, next| of[letter] && next),
            _ => of.iter().map(|holds| !holds).collect(),
        }
    }

    fn binary(&self, operator: &str, left: &[bool], right: &[bool]) -> Truth {
        self.fixpoint(operator == "V", |letter, next| {
            let (left, right) = (left[letter], right[letter]);
            match operator {
                "U" => right || (left && next),
                "V" => right && (left || next),
                "&" => left && right,
                "|" => left || right,
                "->" => !left || right,
                "xor" => left != right,
                _ => left == right,
            }
        })
    }

    /// `step` gives the truth at a letter from that at the next. One pass settles the loop's start.
    fn fixpoint(&self, is_greatest: bool, step: impl Fn(usize, bool) -> bool) -> Truth {
        let (mut truth, mut next) = (vec![false; self.letters], is_greatest);
        for letter in (0..self.letters).chain(self.loop_start..self.letters).rev() {
            next = step(letter, next);
            truth[letter] = next;
        }
        truth
    }
}

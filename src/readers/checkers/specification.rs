//! Whether a lasso satisfies a specification, as NuSMV prints that above a counterexample.
//!
//! It brackets each binary operator, so none needs a precedence. `AG`, `AF` and `AX` count as `G`, `F`
//! and `X`, since a single path is at hand.

use std::cmp::Ordering;

use ltl::{Fixpoint, Ltl, Operator, Trace, Truth};

/// Longer specifications are not evaluated, which keeps reading linear.
const MAX_BYTES: usize = 2000;
/// Nor are those that nest deeper, since evaluating recurses.
const MAX_DEPTH: usize = 200;

const COMPARISONS: [&str; 6] = ["=", "!=", "<", "<=", ">", ">="];

fn operator(token: &str) -> Option<Operator> {
    Some(match token {
        "!" => Operator::Not,
        "X" | "AX" => Operator::NEXT,
        "F" | "AF" => Operator::Finally,
        "G" | "AG" => Operator::Globally,
        "&" => Operator::And,
        "|" => Operator::Or,
        "->" => Operator::Implies,
        "<->" | "xnor" | "xor" => Operator::Iff,
        "U" => Operator::Fixpoint(Fixpoint::Until),
        "V" => Operator::Fixpoint(Fixpoint::Release),
        _ => return None,
    })
}

pub(super) struct Path<'a> {
    pub letters: usize,
    pub loop_start: usize,
    /// The value of a variable in a letter, if the trace gives one.
    pub value: &'a dyn Fn(&str, usize) -> Option<&'a str>,
}

/// Reads a specification. Each of its comparisons becomes a proposition, whose values are taken from the path.
struct Reader<'a, 'b> {
    path: &'a Path<'b>,
    tokens: &'a [&'a str],
    /// For each proposition, whether it holds in each letter.
    propositions: Vec<Vec<bool>>,
}

impl Trace for Reader<'_, '_> {
    fn length(&self) -> usize {
        self.path.letters
    }

    fn loop_start(&self) -> usize {
        self.path.loop_start
    }

    fn truth(&self, proposition: usize, step: usize) -> Truth {
        self.propositions[proposition][step].into()
    }
}

impl<'a> Reader<'a, '_> {
    fn token(&mut self) -> Option<&'a str> {
        self.tokens.split_off_first().copied()
    }

    fn operand(&mut self, depth: usize) -> Option<Ltl> {
        let token = self.token().filter(|_| depth < MAX_DEPTH)?;
        if token == "(" {
            return self.rest_of_bracket(depth + 1);
        }
        if let Some(prefix) = operator(token) {
            let operand = self.operand(depth + 1).filter(|_| prefix.arity() == 1)?;
            return Some(prefix.applied_to([operand]));
        }
        let values = match *self.tokens {
            [comparison, right, ..] if COMPARISONS.contains(&comparison) => {
                self.tokens = &self.tokens[2..];
                self.path.compared(token, comparison, right)?
            }
            _ => self.path.compared(token, "=", "TRUE")?,
        };
        self.propositions.push(values);
        Some(Ltl::literal(self.propositions.len() - 1, true))
    }

    /// One operand, or two with an operator between them, and then `)`.
    fn rest_of_bracket(&mut self, depth: usize) -> Option<Ltl> {
        let left = self.operand(depth)?;
        let token = self.token()?;
        if token == ")" {
            return Some(left);
        }
        let infix = operator(token).filter(|infix| infix.arity() == 2)?;
        let operands = [left, self.operand(depth)?.signed(token != "xor")];
        (self.token()? == ")").then(|| infix.applied_to(operands))
    }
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
        let mut reader = Reader { path: self, tokens: &tokens, propositions: Vec::new() };
        let formula = reader.operand(0).filter(|_| reader.tokens.is_empty())?;
        formula.truth_at(&reader, 0).known()
    }

    /// Whether the comparison holds in each letter. A name on the right that is no variable is a constant.
    fn compared(&self, left: &str, comparison: &str, right: &str) -> Option<Vec<bool>> {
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
}

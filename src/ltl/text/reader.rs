//! Text to formulas, by precedence climbing with Spot's precedences.

use std::ops::Range;

use automata::limits::MAX_PROPOSITIONS;
use automata::text::{Fault, Parsed, quoted_part};
use automata::words::Numbering;

use super::tokens::{Lexer, Token, is_in_word};
use crate::comparison::Comparison;
use crate::operator::Operator;
use crate::past::{Bounds, Past};
use crate::syntax::{Fixpoint, Junction, Ltl};

/// All work on a formula recurses on its depth.
pub(super) const MAX_DEPTH: usize = 250;
/// A `U` with bounds repeats its operands, so nesting it doubles their size.
const MOST_REPEATED_NODES: usize = 100_000;

/// What a text is read with, beside its own words.
#[derive(Clone, Copy)]
pub(super) struct Context<'a> {
    /// The number of the run marker, if the formula is in LTLf.
    pub run_marker: Option<usize>,
    /// The number of a proposition that holds until a trace stops, if each `F` and `U` must be fulfilled by then.
    pub deadline: Option<usize>,
    /// Whether the input that the formula is about gives a meaning to a proposition. `None` if it is about no input.
    pub is_known: Option<&'a dyn Fn(&str) -> bool>,
}

/// A higher one binds more tightly. `None` if the token is no binary operator.
fn precedence(token: &Token) -> Option<u8> {
    match token {
        Token::Infix(Operator::Implies | Operator::Iff) => Some(0),
        Token::Infix(Operator::Or) => Some(1),
        Token::Xor => Some(2),
        Token::Infix(Operator::And) => Some(3),
        Token::Infix(_) | Token::BoundedInfix(..) | Token::PastInfix(_) => Some(4),
        _ => None,
    }
}

/// The number of the proposition with this `name`, which stands at `offset`. A new name is added.
pub(super) fn proposition(
    names: &mut Numbering<String>,
    name: String,
    offset: usize,
) -> Parsed<usize> {
    let (number, _) = names.insert_full(name);
    if number >= MAX_PROPOSITIONS {
        return Err(Fault::new(
            offset,
            format!("more propositions than the limit of {MAX_PROPOSITIONS}"),
        ));
    }
    Ok(number)
}

struct Reader<'a> {
    lexer: Lexer<'a>,
    /// The next token, and where it starts.
    token: Token,
    offset: usize,
    names: &'a mut Numbering<String>,
    context: Context<'a>,
}

impl Reader<'_> {
    fn applied<const ARITY: usize>(
        &self,
        operator: Operator,
        operands: [Ltl; ARITY],
        is_strong: bool,
    ) -> Ltl {
        match self.context.deadline {
            Some(deadline) => operator.applied_until(operands, deadline),
            None => operator.applied_in_runs(operands, is_strong, self.context.run_marker),
        }
    }

    /// `operator` on an `operand`, after a `delay`.
    fn delayed(&self, operator: Operator, operand: Ltl, delay: u32, is_strong: bool) -> Ltl {
        let inner = self.applied(operator, [operand], is_strong);
        match delay {
            0 => inner,
            _ => inner.ending_in(!is_strong, self.context.run_marker).next(delay as usize),
        }
    }

    /// `left U[a:b] right` is `G[0:a-1] left & X[a]((left W right) & F[0:b-a] right)`, since the first `right` from
    /// `a` on decides both parts.
    fn bounded_until(&self, Bounds { first, last }: Bounds, left: Ltl, right: Ltl) -> Ltl {
        let until =
            |kind| self.applied(Operator::Fixpoint(kind), [left.clone(), right.clone()], false);
        let from_first = match last {
            None => until(Fixpoint::Until),
            Some(last) => {
                let near = self.applied(Operator::Within(last - first), [right.clone()], true);
                if last == first { near } else { Ltl::and([until(Fixpoint::WeakUntil), near]) }
            }
        };
        let Some(before) = first.checked_sub(1) else { return from_first };
        let later = from_first.ending_in(false, self.context.run_marker).next(first as usize);
        Ltl::and([self.applied(Operator::Throughout(before), [left], false), later])
    }

    fn past(&self, past: Past, left: Ltl, right: Ltl) -> Ltl {
        Ltl::past(past, left, right)
            .guarded(past.junction == Junction::And, self.context.run_marker)
    }

    fn is_known(&self, name: &str) -> bool {
        self.context.is_known.is_some_and(|is_known| is_known(name))
    }

    /// The proposition and its sign, if the comparison with this `name` that stands at `offset` is just a literal.
    /// Words have no values, but if they have the proposition `a`, they decide `a = 1`. Without an input, only Spot's
    /// own spelling `a=1` says that `a` is a proposition.
    fn as_literal(&self, name: &str, offset: usize) -> Option<(String, bool)> {
        let Some(is_known) = self.context.is_known else {
            let (before, digit) =
                self.lexer.text[offset..self.offset].trim_end().rsplit_once('=')?;
            let is_name = match before.strip_prefix('"') {
                Some(_) => quoted_part(before).is_some_and(|raw| raw.len() + 2 == before.len()),
                None => before.chars().all(is_in_word),
            };
            let is_of_spot = is_name && matches!(digit, "0" | "1");
            return Some((
                name.strip_suffix(&format!(" = {digit}")).filter(|_| is_of_spot)?.into(),
                digit == "1",
            ));
        };
        let comparison =
            Comparison::parse(Some(name).filter(|name| name.contains('='))?, is_known)?;
        let (variable, value) = comparison.as_literal()?;
        (is_known(variable) && !is_known(name)).then(|| (variable.into(), value))
    }

    /// The proposition with this `name`, which stands at `offset`.
    fn literal(&mut self, name: String, offset: usize) -> Parsed<Ltl> {
        let (name, positive) = self.as_literal(&name, offset).unwrap_or((name, true));
        let literal = Ltl::literal(proposition(self.names, name, offset)?, positive);
        let has_bar = self.token == Token::Bar && self.advance().map(|_| true)?;
        Ok(literal.signed(!has_bar))
    }

    /// Returns the next token, and moves past it.
    fn advance(&mut self) -> Parsed<Token> {
        let (offset, token) = self.lexer.token()?;
        self.offset = offset;
        Ok(std::mem::replace(&mut self.token, token))
    }

    /// A formula whose binary operators have at least the precedence `floor`.
    fn formula(&mut self, floor: u8, mut depth: usize) -> Parsed<Ltl> {
        let mut left = self.operand(depth)?;
        while let Some(level) = precedence(&self.token).filter(|&level| level >= floor) {
            depth += 1;
            let offset = self.offset;
            left = match self.advance()? {
                Token::Infix(operator @ (Operator::And | Operator::Or)) => {
                    let mut operands = vec![left, self.formula(level + 1, depth)?];
                    while self.token == Token::Infix(operator) {
                        self.advance()?;
                        operands.push(self.formula(level + 1, depth)?);
                    }
                    Ltl::junction(
                        if operator == Operator::And { Junction::And } else { Junction::Or },
                        operands,
                    )
                }
                // The other operators group to the right.
                Token::Infix(operator) => {
                    let right = self.formula(level, depth)?;
                    self.applied(operator, [left, right], false)
                }
                Token::PastInfix(past) => {
                    let right = self.formula(level, depth)?;
                    self.past(past, left, right)
                }
                Token::BoundedInfix(kind, bounds) => {
                    let right = self.formula(level, depth)?;
                    if left.size() + right.size() > MOST_REPEATED_NODES {
                        return Err(Fault::new(
                            offset,
                            "this operator with bounds has too many others inside",
                        ));
                    }
                    let is_until = kind == Fixpoint::Until;
                    self.bounded_until(bounds, left.signed(is_until), right.signed(is_until))
                        .signed(is_until)
                }
                _ => Ltl::iff(left, self.formula(level, depth)?.negated()),
            };
        }
        Ok(left)
    }

    fn operand(&mut self, depth: usize) -> Parsed<Ltl> {
        let start = self.offset;
        if depth > MAX_DEPTH {
            return Err(Fault::new(start, format!("the formula nests deeper than {MAX_DEPTH}")));
        }
        if precedence(&self.token).is_some()
            || matches!(self.token, Token::Bar | Token::Close | Token::End)
        {
            return Err(Fault::new(start, "an operand is missing here"));
        }
        match self.advance()? {
            Token::Constant(value) => Ok(Ltl::Constant(value)),
            Token::Name(name) => self.literal(name, start),
            Token::Last(name) => match self.context.run_marker {
                Some(run_marker) if !self.is_known(name) => {
                    Ok(Ltl::literal(run_marker, false).next(1))
                }
                _ => self.literal(name.into(), start),
            },
            Token::PastPrefix(past) => {
                let operand = self.operand(depth + 1)?;
                Ok(self.past(past, Ltl::Constant(past.idle_operand()), operand))
            }
            Token::Prefix { operator: Operator::Next(steps), is_strong, .. } => {
                // A long run of `X` is one level of the formula.
                let mut steps = steps as usize;
                while let Token::Prefix {
                    operator: Operator::NEXT, is_strong: next_is_strong, ..
                } = self.token
                    && (next_is_strong == is_strong || self.context.run_marker.is_none())
                {
                    steps += 1;
                    self.advance()?;
                }
                Ok(self
                    .operand(depth + 1)?
                    .ending_in(!is_strong, self.context.run_marker)
                    .next(steps))
            }
            Token::Prefix { operator, delay, is_strong } => {
                let operand = self.operand(depth + 1)?;
                Ok(self.delayed(operator, operand, delay, is_strong))
            }
            _ => {
                let inner = self.formula(0, depth + 1)?;
                match self.token {
                    Token::Close => self.advance().map(|_| inner),
                    Token::End => Err(Fault::new(start, "this `(` is never closed")),
                    _ => Err(self.missing_operator()),
                }
            }
        }
    }

    fn missing_operator(&self) -> Fault {
        Fault::new(self.offset, "an operator is missing here")
    }
}

/// The formula that is the whole `text`. Its propositions are numbered by `names`, to which new ones are added.
pub(super) fn read(text: &str, names: &mut Numbering<String>, context: Context) -> Parsed<Ltl> {
    let mut reader =
        Reader { lexer: Lexer::new(text), token: Token::End, offset: 0, names, context };
    reader.advance()?;
    let formula = reader.formula(0, 0)?;
    match reader.token {
        Token::End => Ok(formula),
        Token::Close => Err(Fault::new(reader.offset, "this `)` closes nothing")),
        _ => Err(reader.missing_operator()),
    }
}

/// The operands of the `&` on top of the formula in `text`, or else the whole text.
pub fn conjuncts(text: &str) -> Parsed<Vec<&str>> {
    let mut lexer = Lexer::new(text);
    let mut pieces = Vec::new();
    let mut start = None;
    let mut depth = 0_usize;
    loop {
        let (offset, token) = lexer.token()?;
        let first = *start.get_or_insert(offset);
        match token {
            Token::Open => depth += 1,
            Token::Close => depth = depth.saturating_sub(1),
            Token::End => {
                pieces.push(text[first..offset].trim_end());
                return Ok(pieces);
            }
            Token::Infix(Operator::And) if depth == 0 => {
                pieces.push(text[first..offset].trim_end());
                start = None;
            }
            _ if depth == 0
                && precedence(&token).is_some_and(|level| {
                    Some(level) < precedence(&Token::Infix(Operator::And))
                }) =>
            {
                return Ok(vec![text]);
            }
            _ => {}
        }
    }
}

/// The tokens of `text`, each with its offset and the number of parentheses around it. The last is the end.
fn nested_tokens(text: &str) -> Option<Vec<(usize, usize, Token)>> {
    let mut lexer = Lexer::new(text);
    let mut tokens = Vec::<(usize, usize, Token)>::new();
    let mut depth = 0_usize;
    while !matches!(tokens.last(), Some((.., Token::End))) {
        let (offset, token) = lexer.token().ok()?;
        depth = depth.checked_sub(usize::from(token == Token::Close))?;
        let opens = token == Token::Open;
        tokens.push((offset, depth, token));
        depth += usize::from(opens);
    }
    Some(tokens)
}

/// The texts of `φ` and of its premise, if `text` has the form `G φ`. Reading the whole text may simplify them away,
/// as in `G!F a`.
pub(super) fn demand_and_premise(text: &str) -> Option<(&str, Option<&str>)> {
    let tokens = nested_tokens(text)?;
    let without_parentheses = |mut places: Range<usize>| {
        while tokens[places.start].2 == Token::Open
            && tokens[places.start + 1..places.end - 1]
                .iter()
                .all(|it| it.1 > tokens[places.start].1)
        {
            places = places.start + 1..places.end - 1;
        }
        places
    };
    let outer_operators = |places: Range<usize>| {
        let depth = tokens[places.start].1;
        let tokens = &tokens;
        places.filter(move |&place| {
            tokens[place].1 == depth && precedence(&tokens[place].2).is_some()
        })
    };
    let text_of = |places: Range<usize>| &text[tokens[places.start].0..tokens[places.end].0];
    let whole = without_parentheses(0..tokens.len() - 1);
    let is_always = matches!(
        tokens[whole.start].2,
        Token::Prefix { operator: Operator::Globally, delay: 0, .. }
    );
    if !is_always || outer_operators(whole.clone()).next().is_some() {
        return None;
    }
    let demand = without_parentheses(whole.start + 1..whole.end);
    let arrow = outer_operators(demand.clone())
        .find(|&place| precedence(&tokens[place].2) == Some(0))
        .filter(|&place| tokens[place].2 == Token::Infix(Operator::Implies));
    Some((text_of(demand.clone()), arrow.map(|arrow| text_of(demand.start..arrow))))
}

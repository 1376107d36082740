//! Reads a comparison by recursive descent, with Python's precedences.
//!
//! A table may name its columns in any way, as in `speed (km/h)`. So the longest known name comes before any rule
//! for identifiers.
//!
//! A comparison may also stand in a formula without quotes. It then has no bitwise operators, since those signs are
//! the formula's, and it ends where the formula goes on.

use automata::text::{quoted_part, unescaped};
use automata::words::Number;

use super::{Comparison, Operand, Operation, Relation, Sum, Summand};
use crate::syntax::MAX_STEPS;

/// All work on a term recurses on its depth.
const MAX_DEPTH: usize = 100;
/// The operators other than `+` and `-`, from the one that binds least. `None` is the place of those two.
const LEVELS: [Option<&[Operation]>; 6] = [
    Some(&[Operation::BitOr]),
    Some(&[Operation::BitXor]),
    Some(&[Operation::BitAnd]),
    Some(&[Operation::ShiftLeft, Operation::ShiftRight]),
    None,
    Some(&[Operation::Times, Operation::Over, Operation::Remainder]),
];
const LEVEL_OF_SUMS: usize = 4;
/// The signs of a formula that begin like an operator of a comparison.
const SIGNS_OF_FORMULAS: [&str; 9] = ["->", "-->", "=>", "<=>", "<->", "<-->", "<>", "/\\", "/*"];

#[derive(Clone, Copy)]
struct Reader<'a> {
    rest: &'a str,
    /// `None` if the comparison stands in a formula without quotes.
    is_variable: Option<&'a dyn Fn(&str) -> bool>,
    depth: usize,
}

fn is_in_identifier(character: char) -> bool {
    character.is_alphanumeric() || "_.$".contains(character)
}

impl Reader<'_> {
    fn is_unquoted(&self) -> bool {
        self.is_variable.is_none()
    }

    fn takes(&mut self, symbol: &str) -> bool {
        let rest = self.rest.trim_start();
        let is_of_formula =
            || self.is_unquoted() && SIGNS_OF_FORMULAS.iter().any(|sign| rest.starts_with(sign));
        let after = rest.strip_prefix(symbol).filter(|_| !is_of_formula());
        self.rest = after.unwrap_or(self.rest);
        after.is_some()
    }

    /// What `read` finds. If that is nothing, the reader stays where it is.
    fn attempt<T>(&mut self, read: impl FnOnce(&mut Self) -> Option<T>) -> Option<T> {
        let mut ahead = *self;
        let found = read(&mut ahead)?;
        *self = ahead;
        Some(found)
    }

    fn relation(&mut self) -> Option<Relation> {
        Relation::SYMBOLS.iter().find(|(symbol, _)| self.takes(symbol)).map(|known| known.1)
    }

    fn term(&mut self) -> Option<Sum<String>> {
        let depth = self.depth;
        self.depth = Some(depth + 1).filter(|&depth| depth <= MAX_DEPTH)?;
        let term = self.term_from(if self.is_unquoted() { LEVEL_OF_SUMS } else { 0 });
        self.depth = depth;
        term
    }

    /// A term whose operators bind at least as tightly as those of this `level`.
    fn term_from(&mut self, level: usize) -> Option<Sum<String>> {
        let Some(operations) = LEVELS.get(level) else { return self.signed_operand() };
        let mut term = self.term_from(level + 1)?;
        let Some(operations) = operations else {
            while let Some(more) = self.attempt(|reader| reader.summands_after_sign(level + 1)) {
                term.extend(more);
            }
            return Some(term);
        };
        let further = |reader: &mut Self| {
            let &operation = operations.iter().find(|it| reader.takes(it.symbol()))?;
            Some((operation, reader.term_from(level + 1)?))
        };
        while let Some((operation, right)) = self.attempt(further) {
            match &mut term[..] {
                [Summand { is_subtracted: false, operand: Operand::Applied(last, sums) }]
                    if *last == operation =>
                {
                    sums.push(right)
                }
                _ => {
                    self.depth = Some(self.depth + 1).filter(|&depth| depth <= MAX_DEPTH)?;
                    term = vec![Operand::Applied(operation, vec![term, right]).into()];
                }
            }
        }
        Some(term)
    }

    fn summands_after_sign(&mut self, level: usize) -> Option<Sum<String>> {
        let is_subtracted = self.takes("-");
        if !is_subtracted && !self.takes("+") {
            return None;
        }
        let depth = self.depth;
        let mut summands = self.term_from(level)?;
        self.depth = depth;
        summands.iter_mut().for_each(|summand| summand.is_subtracted ^= is_subtracted);
        Some(summands)
    }

    fn signed_operand(&mut self) -> Option<Sum<String>> {
        let is_subtracted = self.takes("-");
        let mut summands = self.operand()?;
        summands.iter_mut().for_each(|summand| summand.is_subtracted ^= is_subtracted);
        Some(summands)
    }

    fn opens_call(&mut self, function: &str) -> bool {
        self.attempt(|reader| (reader.takes(function) && reader.takes("(")).then_some(())).is_some()
    }

    fn operand(&mut self) -> Option<Sum<String>> {
        self.rest = self.rest.trim_start();
        let known_name = self.known_name();
        // A variable may be called `abs`, or `abs(x)`.
        let may_be_call = known_name.is_none_or(|length| self.rest[length..].starts_with('('));
        let functions = [Operation::Abs, Operation::Ones];
        let mut term = if may_be_call && self.opens_call("prev") {
            self.rest_of_prev()?
        } else if may_be_call
            && let Some(&function) = functions.iter().find(|it| self.opens_call(it.symbol()))
        {
            vec![Operand::Applied(function, vec![self.rest_of_parentheses()?]).into()]
        } else if let Some(length) = known_name {
            vec![Summand::of(self.rest.split_off_front(length).into())]
        } else if self.takes("(") {
            self.rest_of_parentheses()?
        } else if self.rest.starts_with(|first: char| first.is_ascii_digit()) {
            vec![Summand::constant(self.number()?)]
        } else {
            vec![Summand::of(self.name()?)]
        };
        if let [Summand { is_subtracted: false, operand: Operand::Variable(reference) }] =
            &mut term[..]
            && reference.bits.is_none()
        {
            reference.bits = self.attempt(Self::bits);
        }
        Some(term)
    }

    fn rest_of_parentheses(&mut self) -> Option<Sum<String>> {
        self.term().filter(|_| self.takes(")"))
    }

    fn rest_of_prev(&mut self) -> Option<Sum<String>> {
        let mut term = self.term()?;
        let steps = match self.takes(",") {
            true => u32::try_from(self.number()?.small_integer()?).ok()?,
            false => 1,
        };
        term.iter_mut().for_each(|summand| summand.delay_by(steps));
        let parts = term.iter().flat_map(|summand| summand.operand.parts());
        let is_near = parts.filter_map(Operand::reference).all(|it| it.delay <= MAX_STEPS);
        (is_near && self.takes(")")).then_some(term)
    }

    /// The length of the longest variable that the rest starts with.
    fn known_name(&self) -> Option<usize> {
        let is_variable = self.is_variable?;
        let ends = self.rest.char_indices().filter(|&(_, next)| !is_in_identifier(next));
        let ends = ends.map(|(end, _)| end).chain([self.rest.len()]);
        ends.filter(|&end| end > 0 && is_variable(&self.rest[..end])).last()
    }

    /// In a formula, a name or a text may have quotes of its own.
    fn name(&mut self) -> Option<String> {
        let length = match self.rest.chars().next()? {
            '"' if self.is_unquoted() => quoted_part(self.rest)?.len() + 2,
            '\'' if self.is_unquoted() => self.rest[1..].find('\'')? + 2,
            _ => identifier_length(self.rest),
        };
        (length > 0).then(|| self.rest.split_off_front(length).into())
    }

    /// `[3]` or `[7:4]`.
    fn bits(&mut self) -> Option<[i32; 2]> {
        self.takes("[").then_some(())?;
        let length = self.rest.find(|it: char| !it.is_ascii_digit() && !" :-".contains(it))?;
        let inside = self.rest.split_off_front(length);
        let (high, low) = inside.split_once(':').unwrap_or((inside, inside));
        Some([high.trim().parse().ok()?, low.trim().parse().ok()?]).filter(|_| self.takes("]"))
    }

    fn number(&mut self) -> Option<Number> {
        self.rest = self.rest.trim_start();
        let mut length = identifier_length(self.rest);
        if self.rest[..length].ends_with(['e', 'E'])
            && self.rest[length..].starts_with(['+', '-'])
            && !self.rest.starts_with("0x")
        {
            length += 1 + identifier_length(&self.rest[length + 1..]);
        }
        if self.rest[length..].starts_with('\'') {
            length += 1 + identifier_length(&self.rest[length + 1..]);
        }
        Number::parse(self.rest.split_off_front(length))
    }
}

trait Front<'a> {
    /// Removes the first `length` bytes, and returns them.
    fn split_off_front(&mut self, length: usize) -> &'a str;
}

impl<'a> Front<'a> for &'a str {
    fn split_off_front(&mut self, length: usize) -> &'a str {
        let front;
        (front, *self) = self.split_at(length);
        front
    }
}

/// An identifier may have indices inside, as `lane[2].valid` has.
fn identifier_length(text: &str) -> usize {
    let mut length = 0;
    loop {
        let rest = &text[length..];
        length += rest.find(|character| !is_in_identifier(character)).unwrap_or(rest.len());
        let Some(index) = text[length..].strip_prefix('[').filter(|_| length > 0) else {
            return length;
        };
        let digits = index.bytes().take_while(u8::is_ascii_digit).count();
        if digits == 0 || !index[digits..].starts_with("].") {
            return length;
        }
        length += digits + 2;
    }
}

impl Comparison {
    /// `None` if `text` is no comparison. A name is an identifier, or any text for which `is_variable` holds.
    pub fn parse(text: &str, is_variable: &dyn Fn(&str) -> bool) -> Option<Self> {
        /// Each piece between two separators is tried as a name, which would take long if there were many.
        const MOST_SEPARATORS: usize = 600;
        if text.chars().filter(|&it| !is_in_identifier(it)).count() > MOST_SEPARATORS {
            return None;
        }
        let mut reader = Reader { rest: text, is_variable: Some(is_variable), depth: 0 };
        let left = reader.term()?;
        let (relation, right) = match reader.relation() {
            Some(relation) => (relation, reader.term()?),
            None => (Relation::Unequal, Sum::new()),
        };
        let comparison = Self { left, relation, right };
        // Numbers alone, as in `404` or `2024-01-01`, are a name.
        let is_name = comparison.right.is_empty() && comparison.references().next().is_none();
        (reader.rest.trim().is_empty() && !is_name).then_some(comparison)
    }
}

/// What stands at some place of a formula.
pub(crate) enum Unquoted {
    /// A comparison, a bit or a `prev` of so many bytes, and the name of its proposition.
    Proposition(usize, String),
    /// So many bytes could be a term, but no relation follows. Their `+` and `*` are then "or" and "and".
    NoComparison(usize),
}

/// Looks for a comparison at the start of the `rest` of a formula. Unless it `may_compare`, only one operand is read.
pub(crate) fn unquoted_at(rest: &str, may_compare: bool) -> Unquoted {
    let start = Reader { rest, is_variable: None, depth: 0 };
    let read_up_to = |reader: Reader| rest.len() - reader.rest.len();
    let mut reader = start;
    let left = may_compare.then(|| reader.term()).flatten();
    let left_length = if left.is_some() { read_up_to(reader) } else { 0 };
    if let Some(left) = left
        && let Some(relation) = reader.relation()
        && let right_start = read_up_to(reader)
        && let Some(right) = reader.term()
    {
        let length = read_up_to(reader);
        let left = side_text(&left, &rest[..left_length]);
        let right = side_text(&right, &rest[right_start..length]);
        return Unquoted::Proposition(length, format!("{left} {} {right}", relation.symbol()));
    }
    let mut reader = start;
    let is_part = |operand: &Operand<String>| operand.reference().is_some_and(|it| !it.is_plain());
    match (!rest.starts_with('(')).then(|| reader.operand()).flatten() {
        Some(term) if Summand::alone(&term).is_some_and(is_part) => {
            let length = read_up_to(reader);
            Unquoted::Proposition(length, side_text(&term, &rest[..length]))
        }
        _ => Unquoted::NoComparison(left_length),
    }
}

/// One side of a comparison as it is `written`, since `007` may be a text. Double quotes are those of the formula, so
/// they go, and parentheses keep a quoted part of a longer `term` together.
fn side_text(term: &[Summand<String>], written: &str) -> String {
    let alone = Summand::alone(term).and_then(Operand::reference).filter(|it| it.is_plain());
    let mut rest = alone.map_or(written.trim(), |reference| &reference.variable);
    let mut text = String::new();
    while let Some(start) = rest.find('"')
        && let Some(raw) = quoted_part(&rest[start..])
    {
        let name = unescaped(raw);
        text += &rest[..start];
        text += &if alone.is_some() { name } else { format!("({name})") };
        rest = &rest[start + raw.len() + 2..];
    }
    text + rest
}

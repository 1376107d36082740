//! Values in the syntax of TLA+, as TLC prints them and as users name their parts.

use automata::text::quoted_part;

use super::datum::{Datum, is_name};

/// This bounds the recursion.
const MAX_DEPTH: usize = 100;

/// Signs of a set that TLC has not enumerated, such as `SUBSET {1}` or `[S -> T]`.
const LAZY_OPERATORS: [&str; 7] =
    ["SUBSET ", "UNION ", "Seq(", " -> ", " \\", ": {", "<expression"];

/// Equal values give equal data. A set that is not enumerated is known only by its text.
pub(crate) fn value(text: &str) -> Option<Datum> {
    let mut parser = Parser { rest: text, depth: 0 };
    let parsed = parser.value().filter(|_| parser.rest.trim().is_empty());
    let is_lazy = || {
        LAZY_OPERATORS.iter().any(|operator| text.contains(operator))
            || (text.starts_with('[') && !text.contains("|->"))
    };
    parsed.or_else(|| (parser.depth > MAX_DEPTH || is_lazy()).then(|| Datum::Text(text.into())))
}

/// The keys of a path such as `.owner["a"][1, 2]`.
pub(super) fn path(text: &str) -> Option<Vec<Datum>> {
    let mut parser = Parser { rest: text, depth: 0 };
    let mut keys = Vec::new();
    while !parser.rest.is_empty() {
        keys.push(if parser.accept(".") {
            parser.field()?
        } else {
            parser.expect("[")?;
            let arguments = parser.list("]", ",", Parser::value)?;
            <[Datum; 1]>::try_from(arguments).map_or_else(Datum::Tuple, |[only]| only)
        });
    }
    Some(keys)
}

struct Parser<'a> {
    rest: &'a str,
    depth: usize,
}

impl<'a> Parser<'a> {
    fn accept(&mut self, token: &str) -> bool {
        self.rest.trim_start().strip_prefix(token).inspect(|rest| self.rest = rest).is_some()
    }

    fn expect(&mut self, token: &str) -> Option<()> {
        self.accept(token).then_some(())
    }

    /// A name or a number.
    fn word(&mut self) -> Option<&'a str> {
        let text = self.rest.trim_start();
        let unsigned = text.strip_prefix('-').unwrap_or(text);
        self.rest = unsigned.trim_start_matches(|c: char| c.is_alphanumeric() || c == '_');
        (self.rest.len() < unsigned.len()).then(|| &text[..text.len() - self.rest.len()])
    }

    /// The name of a field, as the string that it stands for.
    fn field(&mut self) -> Option<Datum> {
        self.word().filter(|name| is_name(name)).map(|name| Datum::Text(format!("\"{name}\"")))
    }

    fn list<T>(
        &mut self,
        close: &str,
        between: &str,
        item: impl Fn(&mut Self) -> Option<T>,
    ) -> Option<Vec<T>> {
        self.depth += 1;
        let mut items = Vec::new();
        while !self.accept(close) {
            if self.depth > MAX_DEPTH || !(items.is_empty() || self.accept(between)) {
                return None;
            }
            items.push(item(self)?);
        }
        self.depth -= 1;
        Some(items)
    }

    fn pairs(
        &mut self,
        [close, between, arrow]: [&str; 3],
        key: fn(&mut Self) -> Option<Datum>,
    ) -> Option<Datum> {
        let pair =
            |this: &mut Self| Some((key(this)?, this.expect(arrow).and_then(|()| this.value())?));
        self.list(close, between, pair).map(Datum::function)
    }

    fn value(&mut self) -> Option<Datum> {
        self.rest = self.rest.trim_start();
        if self.accept("{") {
            self.list("}", ",", Self::value).map(Datum::set)
        } else if self.accept("<<") {
            self.list(">>", ",", Self::value).map(Datum::Tuple)
        } else if self.accept("[") {
            self.pairs(["]", ",", "|->"], Self::field)
        } else if self.accept("(") {
            self.pairs([")", "@@", ":>"], Self::value)
        } else if self.rest.starts_with('"') {
            let string;
            (string, self.rest) = self.rest.split_at(quoted_part(self.rest)?.len() + 2);
            Some(Datum::Text(string.into()))
        } else {
            match Datum::atom(self.word()?) {
                Datum::Integer(low) if self.accept("..") => {
                    Some(Datum::interval(low, self.word()?.parse().ok()?))
                }
                other => Some(other),
            }
        }
    }
}

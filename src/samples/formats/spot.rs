//! Spot's syntax for words and for the Boolean formulas that are their letters.

use super::item::{before_dots, check_length, empty_loop};
use super::names::Names;
use automata::shown;
use automata::text::{
    Fault, Infix, Parsed, Symbol, binary, find_unquoted, keyword, offset_in, quoted_part, unescaped,
};
use automata::words::{BooleanFormula, Operator, Term, composed};
use nom::bytes::complete::{take_while, take_while1};
use nom::character::complete::{char, one_of, space0};
use nom::combinator::recognize;
use nom::sequence::preceded;
use nom::{IResult, Parser};

/// Longer spellings come before their prefixes.
const SYMBOLS: [(&[&str], Symbol); 10] = [
    (&["&&", "&", "/\\", "*", "∧", "∩"], binary(Operator::And)),
    (&["!", "~", "¬"], Symbol::Term(Term::Not)),
    (&["||", "|", "\\/", "+", "∨", "∪"], binary(Operator::Or)),
    (&["("], Symbol::Open),
    (&[")"], Symbol::Close),
    (&["^", "⊕"], binary(Operator::Xor)),
    (&["-->", "->", "=>", "→", "⟶", "⇒", "⟹"], binary(Operator::Implies)),
    (&["<-->", "<->", "<=>", "↔", "⇔"], binary(Operator::Iff)),
    (&["⊤"], Symbol::Term(Term::Constant(true))),
    (&["⊥"], Symbol::Term(Term::Constant(false))),
];

/// Takes more than Spot does: any script, and names that it would read as temporal operators.
fn identifier(input: &str) -> IResult<&str, &str> {
    let first = take_while1(|c: char| c.is_alphanumeric() || c == '_' || c == '.');
    let is_accent = |c: char| unicode_normalization::char::is_combining_mark(c) && !is_overline(c);
    recognize((
        first,
        take_while(move |c: char| c.is_alphanumeric() || "_.".contains(c) || is_accent(c)),
    ))
    .parse(input)
}

/// In UTF-8 mode, Spot negates a one-letter name by a line over it.
fn is_overline(character: char) -> bool {
    character == '\u{305}' || character == '\u{304}'
}

/// `=0` or `=1` after a name.
fn comparison(input: &str) -> IResult<&str, char> {
    preceded((space0, char('='), space0), one_of("01")).parse(input)
}

pub(super) fn formula(text: &str, names: &mut Names) -> Parsed<BooleanFormula> {
    let mut infix = Infix::default();
    let mut rest = text.trim_start();
    while !rest.is_empty() {
        let offset = text.len() - rest.len();
        let atom = |names: &mut Names, name: &str| {
            Ok(Symbol::Term(Term::Atom(names.number(name, offset)?)))
        };
        let symbol;
        (rest, symbol) = if let Ok((after, name)) = identifier(rest) {
            let meaning = keyword(name).inspect(|_| names.note_keyword(name));
            (after, meaning.map_or_else(|| atom(names, &composed(name)), Ok)?)
        } else if rest.starts_with('"') {
            let raw = quoted_part(rest)
                .ok_or_else(|| Fault::new(offset, "this string is never closed"))?;
            (&rest[raw.len() + 2..], atom(names, &unescaped(raw))?)
        } else {
            let spelled = |(spellings, symbol): &(&[&str], Symbol)| {
                spellings.iter().find_map(|spelling| Some((rest.strip_prefix(spelling)?, *symbol)))
            };
            SYMBOLS.iter().find_map(spelled).ok_or_else(|| {
                let stray: String = rest.chars().take(1).collect();
                Fault::new(offset, format!("unexpected {}", shown(&stray)))
                    .hint("a letter is a Boolean formula such as `a & !b`; put unusual names in double quotes")
            })?
        };
        infix.push(offset, symbol)?;
        if let Symbol::Term(Term::Atom(_)) = symbol {
            let overlined = rest.strip_prefix(is_overline).map(|after| (after, '0'));
            if let Some((after, value)) = overlined.or_else(|| comparison(rest).ok()) {
                rest = after;
                if value == '0' {
                    infix.negate_operand();
                }
            }
        }
        rest = rest.trim_start();
    }
    infix.finish(text.len())
}

/// Where `cycle{` starts, and where its brace is.
pub(super) fn cycle_keyword(word: &str) -> Option<(usize, usize)> {
    let brace = find_unquoted(word, b'{').next()?;
    let before = word[..brace].trim_end();
    let start = before.len().checked_sub("cycle".len())?;
    before.get(start..)?.eq_ignore_ascii_case("cycle").then_some((start, brace))
}

/// Whether a `word` without a header is over propositions.
pub(super) fn has_formulas(word: &str) -> bool {
    match before_dots(word) {
        Some(steps) => b";&!|".iter().any(|&symbol| find_unquoted(steps, symbol).next().is_some()),
        None => cycle_keyword(word).is_some(),
    }
}

/// The letters of the spoke and of the cycle. With `strict`, a `;` must end the spoke.
pub(super) fn split_word(word: &str, strict: bool) -> Parsed<(Vec<&str>, Vec<&str>)> {
    if let Some(steps) = before_dots(word).filter(|_| cycle_keyword(word).is_none()) {
        return Ok((letters(word, steps)?, Vec::new()));
    }
    let no_cycle = || {
        Fault::new(0, "the word has no `cycle{…}`")
            .hint("over propositions, a word looks like `a&!b; cycle{b}`, and a finite trace like `a; b; ...`")
    };
    let (keyword, open) = cycle_keyword(word).ok_or_else(no_cycle)?;
    let close = find_unquoted(&word[open..], b'}').next().map(|length| open + length);
    let close = close.ok_or_else(|| Fault::new(open, "this `{` is never closed"))?;
    let rest = word[close + 1..].trim_start();
    if !rest.is_empty() {
        return Err(Fault::new(
            offset_in(word, rest),
            format!("unexpected {} after the loop", shown(rest)),
        ));
    }
    let spoke = word[..keyword].trim();
    let cycle = word[open + 1..close].trim();
    if cycle.is_empty() {
        return Err(empty_loop(open));
    }
    if strict && !spoke.is_empty() && !spoke.ends_with(';') {
        return Err(Fault::new(keyword, "a `;` is missing before `cycle`"));
    }
    Ok((letters(word, spoke)?, letters(word, cycle)?))
}

/// Those of a `part` of `word`.
fn letters<'a>(word: &str, part: &'a str) -> Parsed<Vec<&'a str>> {
    let mut letters = Vec::new();
    let mut start = 0;
    let ends = find_unquoted(part, b';');
    for end in ends.chain((!part.is_empty() && !part.ends_with(';')).then_some(part.len())) {
        let letter = part[start..end].trim();
        let offset = offset_in(word, part) + end;
        if letter.is_empty() {
            return Err(Fault::new(offset, "a letter is missing before this `;`"));
        }
        letters.push(letter);
        check_length(letters.len(), offset)?;
        start = end + 1;
    }
    Ok(letters)
}

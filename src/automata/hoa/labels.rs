//! Reading labels and aliases.

use rustc_hash::FxHashMap;

use super::lexer::{Lexer, Token, undeclared};
use crate::dpa::Automaton;
use crate::limits::MAX_PROPOSITIONS;
use crate::message::shown;
use crate::text::{Fault, Infix, Parsed, Symbol};
use crate::words::{BooleanFormula, Cube, Label, Literal, Numbering, Operator, Term};

/// The decision nodes that a label with aliases may make for each proposition, beyond its usual share.
const NODES_PER_LETTER: usize = 8;

/// A label without aliases means the same in every automaton of a stream, and the automata of a
/// FORC repeat the same long ones.
#[derive(Default)]
pub(super) struct StreamLabels {
    /// By text: the label, its cubes, and how many propositions it needs.
    sums: FxHashMap<Box<str>, (Label, Vec<Cube>, usize)>,
    bytes: usize,
}

impl StreamLabels {
    const MAX_BYTES: usize = 8 << 20;

    fn insert(&mut self, text: &str, label: Label, cubes: Vec<Cube>) {
        if self.bytes > Self::MAX_BYTES {
            *self = Self::default();
        }
        self.bytes += text.len() + label.size();
        let needed =
            cubes.iter().flatten().map(|literal| literal.proposition + 1).max().unwrap_or(0);
        self.sums.insert(text.into(), (label, cubes, needed));
    }
}

pub(super) struct LabelReader<'a> {
    /// `None` in the first automaton, which is mostly the only one.
    earlier: Option<&'a mut StreamLabels>,
    alias_names: Numbering<&'a str>,
    aliases: Vec<Label>,
    /// The greatest proposition used and its place. Aliases may come before the `AP:` header.
    greatest: Option<(usize, usize)>,
    allowance: usize,
    /// Under `Alphabet:`, the one-hot valuations, which are all that labels speak of.
    pub letters: Option<Label>,
    /// Large automata repeat a few label texts, and each is parsed once.
    known: FxHashMap<&'a str, Option<usize>>,
}

/// The symbols that labels and acceptance conditions have in common.
pub(super) fn common_symbol(token: Token) -> Option<Symbol> {
    Some(match token {
        Token::Symbol(b'(') => Symbol::Open,
        Token::Symbol(b')') => Symbol::Close,
        Token::Symbol(b'&') => Symbol::Term(Term::Binary(Operator::And)),
        Token::Symbol(b'|') => Symbol::Term(Term::Binary(Operator::Or)),
        Token::Identifier(name @ ("t" | "f")) => Symbol::Term(Term::Constant(name == "t")),
        _ => return None,
    })
}

/// The cubes of a faultless label like `0&!1 | 2`. Most labels are such, and this takes a tenth of the
/// time of the general parser.
fn plain_sum(text: &str, propositions: usize) -> Option<Vec<Cube>> {
    let mut rest = text.as_bytes();
    let mut cubes = Vec::new();
    let mut cube = Cube::with_capacity(16);
    loop {
        let positive = rest.first() != Some(&b'!');
        rest = &rest[usize::from(!positive)..];
        let (digits, after) = rest.split_at(rest.iter().take_while(|b| b.is_ascii_digit()).count());
        if !matches!(digits, [_] | [b'1'..=b'9', _] | [b'1'..=b'9', _, _]) {
            return None;
        }
        let proposition =
            digits.iter().fold(0, |number, digit| 10 * number + usize::from(digit - b'0'));
        cube.push((proposition < propositions).then_some(Literal { proposition, positive })?);
        rest = match after {
            [b'&', rest @ ..] | [b' ', b'&', b' ', rest @ ..] => rest,
            [b'|', rest @ ..] | [b' ', b'|', b' ', rest @ ..] => {
                cubes.push(cube.clone());
                cube.clear();
                rest
            }
            [] => break,
            _ => return None,
        };
    }
    cubes.push(cube);
    Some(cubes)
}

impl<'a> LabelReader<'a> {
    pub fn new(earlier: Option<&'a mut StreamLabels>) -> Self {
        Self {
            earlier,
            alias_names: Numbering::default(),
            aliases: Vec::new(),
            greatest: None,
            allowance: BooleanFormula::NODE_ALLOWANCE,
            letters: None,
            known: FxHashMap::default(),
        }
    }

    pub fn check_propositions(&self, declared: usize) -> Parsed<()> {
        match self.greatest {
            Some((number, offset)) if number >= declared => {
                Err(undeclared(offset, "proposition", number, declared))
            }
            _ => Ok(()),
        }
    }

    fn formula(&mut self, lexer: &mut Lexer<'a>) -> Parsed<BooleanFormula> {
        let mut infix = Infix::default();
        loop {
            let symbol = match lexer.token {
                Token::Symbol(b'!') => Symbol::Term(Term::Not),
                Token::Integer(number) => {
                    if self.greatest.is_none_or(|(greatest, _)| number > greatest) {
                        self.greatest = Some((number, lexer.start));
                    }
                    Symbol::Term(Term::Atom(number.min(MAX_PROPOSITIONS - 1)))
                }
                Token::Alias(name) => {
                    let undefined = || {
                        let cause = format!("alias {} is not declared", shown(&format!("@{name}")));
                        Fault::new(lexer.start, cause)
                            .hint("an `Alias:` header must come before its use")
                    };
                    Symbol::Term(Term::Alias(
                        self.alias_names.get_index_of(name).ok_or_else(undefined)?,
                    ))
                }
                Token::EndOfText => return Err(lexer.expected("the rest of the label")),
                other => match common_symbol(other) {
                    Some(symbol) => symbol,
                    None => return infix.finish(lexer.start),
                },
            };
            infix.push(lexer.start, symbol)?;
            lexer.advance()?;
        }
    }

    fn evaluate(&mut self, formula: &BooleanFormula, offset: usize) -> Parsed<Label> {
        formula.label(&self.aliases, &mut self.allowance).map_err(|error| Fault::new(offset, error))
    }

    /// The label after a `[`, and its cubes if it is written as their sum.
    fn evaluated(
        &mut self,
        lexer: &mut Lexer<'a>,
        close: usize,
        propositions: usize,
    ) -> Parsed<(Label, Option<Vec<Cube>>)> {
        let open = lexer.start;
        if let Some(cubes) =
            lexer.text().get(open + 1..close).and_then(|text| plain_sum(text, propositions))
        {
            lexer.jump_to(close)?;
            let label = BooleanFormula::sum(&cubes, &mut self.allowance);
            return Ok((label.map_err(|error| Fault::new(open, error))?, Some(cubes)));
        }
        lexer.advance()?;
        let formula = self.formula(lexer)?;
        self.check_propositions(propositions)?;
        // A short label can pick letters from an alias for all of them, which takes a few passes over that.
        if formula.0.iter().any(|term| matches!(term, Term::Alias(_))) {
            self.allowance += NODES_PER_LETTER * propositions;
        }
        Ok((self.evaluate(&formula, open)?, formula.as_cover()))
    }

    /// Reads what follows `Alias:`.
    pub fn define_alias(&mut self, lexer: &mut Lexer<'a>) -> Parsed<()> {
        let (Token::Alias(name), offset) = (lexer.token, lexer.start) else {
            return Err(lexer.expected("an alias such as `@a`"));
        };
        lexer.advance()?;
        let formula = self.formula(lexer)?;
        let label = self.evaluate(&formula, offset)?;
        if !self.alias_names.insert(name) {
            return Err(Fault::new(offset, format!("alias {} is declared twice", shown(name))));
        }
        self.aliases.push(label);
        Ok(())
    }

    /// Reads a label in brackets and adds it to `automaton`. `None` if nothing satisfies it.
    pub fn bracketed(
        &mut self,
        lexer: &mut Lexer<'a>,
        automaton: &mut Automaton,
    ) -> Parsed<Option<usize>> {
        let text = lexer.text();
        let open = lexer.start;
        // Stopping at the next `[` keeps a stream of unfinished labels linear.
        let ahead = memchr::memchr2(b'[', b']', &text.as_bytes()[open + 1..]);
        let close = ahead.map(|length| open + 1 + length).filter(|&at| text.as_bytes()[at] == b']');
        let close = close.unwrap_or(open);
        if let Some(&known) = self.known.get(&text[open..close]) {
            lexer.jump_to(close + 1)?;
            return Ok(known);
        }
        let earlier =
            self.earlier.as_ref().and_then(|earlier| earlier.sums.get(&text[open..close]));
        let (label, cubes) = match earlier.filter(|known| known.2 <= automaton.propositions.len()) {
            Some((label, cubes, _)) => {
                lexer.jump_to(close)?;
                (label.clone(), Some(cubes.clone()))
            }
            None => {
                let (label, cubes) = self.evaluated(lexer, close, automaton.propositions.len())?;
                if let (Some(earlier), Some(cubes), true) =
                    (&mut self.earlier, &cubes, lexer.start == close)
                {
                    earlier.insert(&text[open..close], label.clone(), cubes.clone());
                }
                (label, cubes)
            }
        };
        let (label, cubes) = match &self.letters {
            Some(letters) => (label.and(letters).map_err(|error| Fault::new(open, error))?, None),
            None => (label, cubes),
        };
        let index = (!label.is_false()).then(|| automaton.add_label(label));
        if let Some((index, cubes)) = index.zip(cubes) {
            automaton.suggest_cover(index, cubes);
        }
        // The first `]` may have been inside a comment.
        if lexer.start == close {
            self.known.insert(&text[open..close], index);
        }
        lexer.expect(b']')?;
        Ok(index)
    }
}

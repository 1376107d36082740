//! Reading the header of an automaton.

use rustc_hash::FxHashSet;

use super::labels::{LabelReader, common_symbol};
use super::lexer::{Lexer, Token, undeclared};
use crate::automata::{Colour, Condition, State};
use crate::formats::infix::{Infix, Symbol};
use crate::formats::quoting::unescaped;
use crate::formats::source::{Fault, Parsed, shown};
use crate::limits::{MAX_ACCEPTANCE_SETS, MAX_INPUT_STATES, MAX_PROPOSITIONS};
use crate::words::{Term, check_names};

pub(super) const DETERMINIZE: &str = "make it deterministic first: `autfilt -D -P`";

#[derive(Default)]
pub(super) struct Header {
    pub name: Option<String>,
    /// The count and the start state, each with its place.
    pub states: Option<(usize, usize)>,
    pub start: Option<(State, usize)>,
    pub propositions: Vec<String>,
    pub condition: Condition,
    /// Unknown headers that the format says may change the meaning.
    pub ignored: Vec<String>,
}

/// Reads a state where a conjunction of states could stand.
pub(super) fn single_state(
    lexer: &mut Lexer,
    declared: Option<usize>,
    role: impl Fn() -> String,
) -> Parsed<State> {
    if declared.is_none() && matches!(lexer.token, Token::Integer(n) if n >= MAX_INPUT_STATES) {
        let cause = format!("this state is beyond the limit of {MAX_INPUT_STATES} states");
        return Err(Fault::new(lexer.start, cause));
    }
    let state = lexer.index("state", declared.unwrap_or(MAX_INPUT_STATES))?;
    if lexer.token == Token::Symbol(b'&') {
        let cause = format!("the automaton is alternating: {} is a conjunction of states", role());
        return Err(Fault::new(lexer.start, cause).hint(DETERMINIZE));
    }
    Ok(state)
}

impl Header {
    /// Reads from `HOA:` up to and including `--BODY--`.
    pub fn read<'a>(lexer: &mut Lexer<'a>, labels: &mut LabelReader<'a>) -> Parsed<Self> {
        // People who type a header get its case wrong, and no tool means anything else by it.
        let lowercase = |token| match token {
            Token::Header(name) => Some(name.to_ascii_lowercase()),
            _ => None,
        };
        if lowercase(lexer.token).as_deref() != Some("hoa") {
            return Err(lexer.expected("`HOA: v1`"));
        }
        lexer.advance()?;
        if !matches!(lexer.token, Token::Identifier("v1" | "V1")) {
            return Err(lexer.expected("the version `v1`"));
        }
        lexer.advance()?;
        let mut header = Self::default();
        let mut seen = FxHashSet::default();
        while let (Token::Header(name), Some(key)) = (lexer.token, lowercase(lexer.token)) {
            if key == "state" || key == "hoa" {
                break;
            }
            let is_unique = ["states", "ap", "acceptance"].contains(&key.as_str());
            if is_unique && !seen.insert(key.clone()) {
                return Err(Fault::new(lexer.start, format!("a second `{name}:` header")));
            }
            lexer.advance()?;
            match (key.as_str(), lexer.token, lexer.start) {
                ("states", _, offset) => {
                    header.states = Some((lexer.count("states", MAX_INPUT_STATES)?, offset));
                }
                ("start", ..) => header.read_start(lexer)?,
                ("ap", ..) => header.propositions = read_propositions(lexer)?,
                ("alias", ..) => labels.define_alias(lexer)?,
                ("acceptance", ..) => header.condition = read_condition(lexer)?,
                ("name", Token::Quoted(raw), _) => {
                    header.name = Some(unescaped(raw));
                    lexer.advance()?;
                }
                _ => {
                    header
                        .ignored
                        .extend(name.starts_with(char::is_uppercase).then(|| shown(name)));
                    while let Token::Integer(_) | Token::Quoted(_) | Token::Identifier(_) =
                        lexer.token
                    {
                        lexer.advance()?;
                    }
                }
            }
        }
        if lexer.token != Token::Body {
            return Err(lexer.expected("a header or `--BODY--`"));
        }
        if !seen.contains("acceptance") {
            return Err(Fault::new(lexer.start, "the header has no `Acceptance:` line"));
        }
        labels.check_propositions(header.propositions.len())?;
        if let (Some((start, offset)), Some((count, _))) = (header.start, header.states)
            && start >= count
        {
            return Err(undeclared(offset, "state", start, count));
        }
        lexer.advance()?;
        Ok(header)
    }

    fn read_start(&mut self, lexer: &mut Lexer) -> Parsed<()> {
        let offset = lexer.start;
        let state = single_state(lexer, None, || "its start".into())?;
        let (first, _) = *self.start.get_or_insert((state, offset));
        if first != state {
            let cause = format!(
                "the automaton is nondeterministic: it starts in states {first} and {state}"
            );
            return Err(Fault::new(offset, cause).hint(DETERMINIZE));
        }
        Ok(())
    }
}

fn read_propositions(lexer: &mut Lexer) -> Parsed<Vec<String>> {
    let offset = lexer.start;
    let count = lexer.count("propositions", MAX_PROPOSITIONS)?;
    let mut names = Vec::new();
    while let Token::Quoted(raw) = lexer.token {
        names.push(unescaped(raw));
        lexer.advance()?;
    }
    if names.len() < count {
        return Err(lexer
            .expected(&format!("the quoted name of proposition {} of {count}", names.len() + 1)));
    }
    if names.len() > count {
        return Err(Fault::new(
            offset,
            format!("{count} propositions are announced, but {} named", names.len()),
        ));
    }
    check_names(&names).map_err(|error| Fault::new(offset, error))?;
    Ok(names)
}

fn read_condition(lexer: &mut Lexer) -> Parsed<Condition> {
    let sets = lexer.count("acceptance sets", MAX_ACCEPTANCE_SETS)?;
    let mut condition = Condition { sets, ..Condition::default() };
    let mut infix = Infix::default();
    loop {
        let offset = lexer.start;
        if let Token::Identifier(kind @ ("Fin" | "Inf")) = lexer.token {
            lexer.advance()?;
            lexer.expect(b'(')?;
            let complemented = lexer.accept(b'!')?;
            let set = lexer.index("acceptance set", sets)?;
            lexer.expect(b')')?;
            let (atom, _) = condition.colours.insert_full(Colour { set, complemented });
            infix.push(offset, Symbol::Term(Term::Atom(atom)))?;
            if kind == "Inf" {
                infix.negate_operand();
            }
        } else if let Some(symbol) = common_symbol(lexer.token) {
            infix.push(offset, symbol)?;
            lexer.advance()?;
        } else if let Token::Header(_) | Token::Body = lexer.token {
            condition.formula = infix.finish(offset)?;
            return Ok(condition);
        } else {
            return Err(lexer.expected("`Fin(…)`, `Inf(…)` or the next header"));
        }
    }
}

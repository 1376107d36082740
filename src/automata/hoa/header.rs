//! Reading the header of an automaton.

use super::labels::{LabelReader, common_symbol};
use super::lexer::{Lexer, Token, undeclared};
use crate::dpa::{Annotations, Colour, Condition, State};
use crate::limits::{MAX_ACCEPTANCE_SETS, MAX_INPUT_STATES, MAX_PROPOSITIONS};
use crate::message::shown;
use crate::text::{Fault, Infix, Parsed, Symbol, unescaped};
use crate::words::{Label, Term, check_names};

pub(super) const DETERMINIZE: &str = "make it deterministic first: `autfilt -D -P`";

/// The headers that decide what an automaton is, and its name.
const KNOWN: [&str; 7] = ["States", "Start", "AP", "Alphabet", "Alias", "Acceptance", "name"];
/// Headers about the text rather than the automaton. The writer makes its own, as far as needed.
const OF_THE_TEXT: [&str; 3] = ["acc-name", "properties", "tool"];
/// Headers of other tools that are kept if they are well formed.
const KEPT: [&str; 6] = [
    "controllable-AP",
    "spot-state-player",
    "spot.state-player",
    "spot.highlight.states",
    "spot.accepted-word",
    "spot.rejected-word",
];

#[derive(Clone, Default)]
pub(super) struct Header {
    pub name: Option<String>,
    /// The count and the distinct start states, each with its place.
    pub states: Option<(usize, usize)>,
    pub starts: indexmap::IndexMap<State, usize>,
    pub propositions: Vec<String>,
    pub condition: Condition,
    pub annotations: Annotations,
    pub warnings: Vec<String>,
    /// The entries of [`KNOWN`] that have come.
    seen: Vec<&'static str>,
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
    Ok(State::new(state))
}

/// Any minor version is a superset of the earlier ones, so it may be tried.
fn read_version(lexer: &mut Lexer) -> Parsed<()> {
    if !matches!(lexer.token, Token::Header(name) if name.eq_ignore_ascii_case("HOA")) {
        return Err(lexer.expected("`HOA: v1`"));
    }
    lexer.advance()?;
    let minor = match lexer.token {
        Token::Identifier(version) => version.strip_prefix("v1").or(version.strip_prefix("V1")),
        _ => None,
    };
    if minor.is_none_or(|minor| minor.starts_with(|c: char| c.is_ascii_digit())) {
        return Err(lexer.expected("the version `v1` or `v1.1`"));
    }
    lexer.advance()
}

/// The tokens up to the next header.
fn read_values<'a>(lexer: &mut Lexer<'a>) -> Parsed<Vec<Token<'a>>> {
    let mut values = Vec::new();
    while let Token::Integer(_)
    | Token::Quoted(_)
    | Token::Identifier(_)
    | Token::Alias(_)
    | Token::Symbol(b'!' | b'&' | b'|' | b'(' | b')') = lexer.token
    {
        values.push(lexer.token);
        lexer.advance()?;
    }
    Ok(values)
}

impl Header {
    /// Reads from `HOA:` up to and including `--BODY--`.
    pub fn read<'a>(lexer: &mut Lexer<'a>, labels: &mut LabelReader<'a>) -> Parsed<Self> {
        read_version(lexer)?;
        let mut header = Self::default();
        let mut others = Vec::new();
        while let Token::Header(name) = lexer.token
            && !["State", "HOA"].contains(&name)
        {
            let offset = lexer.start;
            lexer.advance()?;
            match KNOWN.into_iter().find(|&known| known == name) {
                Some("name") if !matches!(lexer.token, Token::Quoted(_)) => {
                    others.push((name, lexer.start, read_values(lexer)?));
                }
                Some(known) => header.read_known(known, offset, lexer, labels)?,
                None => others.push((name, lexer.start, read_values(lexer)?)),
            }
        }
        if lexer.token != Token::Body {
            return Err(lexer.expected("a header or `--BODY--`"));
        }
        let proper = header.seen.clone();
        others
            .retain(|&(name, start, _)| !header.read_miscased(name, start, &proper, lexer, labels));
        others.iter().for_each(|(name, _, values)| header.read_other(name, values));
        header.check(lexer.start, labels)?;
        lexer.advance()?;
        Ok(header)
    }

    fn read_known<'a>(
        &mut self,
        name: &'static str,
        offset: usize,
        lexer: &mut Lexer<'a>,
        labels: &mut LabelReader<'a>,
    ) -> Parsed<()> {
        let names_letters = |name| ["AP", "Alphabet"].contains(&name);
        if names_letters(name) && self.seen.iter().any(|&seen| seen != name && names_letters(seen))
        {
            return Err(Fault::new(offset, "`AP:` and `Alphabet:` exclude each other"));
        }
        if !self.seen.contains(&name) {
            self.seen.push(name);
        } else if !["Start", "Alias", "name"].contains(&name) {
            return Err(Fault::new(offset, format!("a second `{name}:` header")));
        }
        let start = lexer.start;
        match (name, lexer.token) {
            ("States", _) => self.states = Some((lexer.count("states", MAX_INPUT_STATES)?, start)),
            ("Start", _) => {
                let state = single_state(lexer, None, || "its start".into())?;
                self.starts.entry(state).or_insert(start);
            }
            ("AP" | "Alphabet", _) => self.propositions = read_propositions(lexer)?,
            ("Alias", _) => labels.define_alias(lexer)?,
            ("Acceptance", _) => self.condition = read_condition(lexer)?,
            (_, Token::Quoted(raw)) => {
                self.name = Some(unescaped(raw));
                lexer.advance()?;
            }
            _ => return Err(lexer.expected("a string")),
        }
        Ok(())
    }

    /// People who type a header get its case wrong, but tools may mean something else by it. So it
    /// counts only if it is not among the `proper` ones, and the values from `start` on fit.
    fn read_miscased<'a>(
        &mut self,
        name: &str,
        start: usize,
        proper: &[&str],
        lexer: &Lexer<'a>,
        labels: &mut LabelReader<'a>,
    ) -> bool {
        let is_meant = |known: &&str| known.eq_ignore_ascii_case(name) && !proper.contains(known);
        let Some(known) = KNOWN.into_iter().find(is_meant) else { return false };
        let fits = |header: &mut Self, labels: &mut LabelReader<'a>| {
            let mut values = Lexer::new(lexer.text(), start);
            values
                .advance()
                .and_then(|()| header.read_known(known, start, &mut values, labels))
                .is_ok()
                && matches!(values.token, Token::Header(_) | Token::Body)
        };
        let is_read =
            (known == "Alias" || fits(&mut Self::default(), labels)) && fits(self, labels);
        self.warnings
            .extend(is_read.then(|| format!("the header `{name}:` is read as `{known}:`")));
        is_read
    }

    /// Keeps the headers of other tools whose meaning is known.
    fn read_other(&mut self, name: &str, values: &[Token]) {
        let number = |token: &Token| if let Token::Integer(n) = *token { Some(n) } else { None };
        let numbers: Option<Vec<usize>> = values.iter().map(number).collect();
        let kept = &mut self.annotations;
        match (name, numbers, values) {
            ("controllable-AP", Some(numbers), _) => {
                if let Some(number) = numbers.iter().find(|&&n| n >= self.propositions.len()) {
                    kept.dropped.push(shown(name));
                    self.warnings
                        .push(format!("`{name}:` has the undeclared proposition {number}"));
                } else {
                    kept.controllable.get_or_insert_default().extend(numbers);
                }
            }
            ("spot-state-player" | "spot.state-player" | "spot.highlight.states", Some(all), _) => {
                kept.of_states.push((name.to_owned(), all));
            }
            ("spot.accepted-word" | "spot.rejected-word", _, [Token::Quoted(word)]) => {
                kept.of_language.push((name.to_owned(), unescaped(word)));
            }
            _ if OF_THE_TEXT.iter().any(|known| known.eq_ignore_ascii_case(name)) => {}
            _ if name.starts_with(char::is_uppercase) => {
                self.warnings.push(format!("the unknown header {} is ignored", shown(name)));
            }
            _ if KNOWN.iter().chain(&KEPT).any(|known| known.eq_ignore_ascii_case(name)) => {
                kept.dropped.push(shown(name))
            }
            // By the format, such a header is its tool's own business.
            _ => {}
        }
    }

    /// Checks the whole header, which ends at `end`.
    fn check(&self, end: usize, labels: &mut LabelReader) -> Parsed<()> {
        if !self.seen.contains(&"Acceptance") {
            return Err(Fault::new(end, "the header has no `Acceptance:` line"));
        }
        if self.seen.contains(&"Alphabet") {
            labels.letters = Some(Label::one_hot(&vec![true; self.propositions.len()]));
        }
        labels.check_propositions(self.propositions.len())?;
        let count = self.states.map_or(usize::MAX, |(count, _)| count);
        match self.starts.iter().find(|&(&start, _)| start >= State::new(count)) {
            Some((&start, &offset)) => Err(undeclared(offset, "state", start.index(), count)),
            None => Ok(()),
        }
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

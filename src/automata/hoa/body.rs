//! Reading the states and edges of an automaton, and checking that it is deterministic.

use std::ops::Range;

use rustc_hash::FxHashMap;

use super::header::{DETERMINIZE, Header, single_state};
use super::labels::LabelReader;
use super::lexer::{Lexer, Token};
use super::speller::Speller;
use crate::dpa::{Automaton, Clash, Edge, MarkedAutomaton, Priority, Shapes, State};
use crate::limits::MAX_INPUT_BYTES;
use crate::message::shown;
use crate::text::{Fault, Parsed, unescaped};
use crate::words::{Label, Numbering, Valuation};

const AUTHORS_BUCHI: &str = "the tool of the paper's authors marks the rejecting edges of a Büchi \
    automaton {1}; if this is one of those, write the header as `Acceptance: 2 Inf(0)`";

/// Up to here, implicit labels are a cube for each valuation, which all states share.
const FEW_PROPOSITIONS: usize = 10;

struct Listed {
    state: State,
    offset: usize,
    edges: Range<usize>,
}

pub(super) struct BodyReader<'a, 'l> {
    lexer: &'l mut Lexer<'a>,
    labels: LabelReader<'a>,
    header: Header,
    structure: Automaton,
    marks: Numbering<Vec<usize>>,
    /// The entry of `marks` for an edge that is in just one set.
    single_marks: Vec<Option<usize>>,
    implicit_labels: FxHashMap<usize, usize>,
    listed: Vec<Listed>,
    edges: Vec<Edge>,
    /// Where each edge stands in the text.
    offsets: Vec<usize>,
    /// The greatest state that is mentioned, and where.
    greatest: Option<(State, usize)>,
}

impl<'a, 'l> BodyReader<'a, 'l> {
    pub fn new(lexer: &'l mut Lexer<'a>, labels: LabelReader<'a>, mut header: Header) -> Self {
        let mut structure = Automaton::new(std::mem::take(&mut header.propositions));
        structure.name = header.name.take();
        structure.annotations = std::mem::take(&mut header.annotations);
        Self {
            lexer,
            labels,
            structure,
            marks: Numbering::default(),
            single_marks: vec![None; header.condition.sets],
            implicit_labels: FxHashMap::default(),
            listed: Vec::new(),
            edges: Vec::new(),
            offsets: Vec::new(),
            greatest: header.starts.iter().map(|(&state, &offset)| (state, offset)).max(),
            header,
        }
    }

    /// Reads up to `--END--`, and leaves the lexer on it.
    pub fn read(mut self) -> Parsed<MarkedAutomaton> {
        while matches!(self.lexer.token, Token::Header(name) if name.eq_ignore_ascii_case("State"))
        {
            self.read_state()?;
        }
        if self.lexer.token != Token::End {
            return Err(self.lexer.expected("an edge, `State:` or `--END--`"));
        }
        self.assemble()?;
        self.make_deterministic()?;
        Ok(MarkedAutomaton {
            structure: self.structure,
            marks: self.marks,
            condition: self.header.condition,
        })
    }

    fn state_number(&mut self, role: impl Fn() -> String) -> Parsed<State> {
        let offset = self.lexer.start;
        let state = single_state(self.lexer, self.header.states.map(|(count, _)| count), role)?;
        if self.greatest.is_none_or(|(greatest, _)| state > greatest) {
            self.greatest = Some((state, offset));
        }
        Ok(state)
    }

    /// The label that comes next, if one does. The inner `None` is the label `f`.
    fn optional_label(&mut self) -> Parsed<Option<Option<usize>>> {
        let has_label = self.lexer.token == Token::Symbol(b'[');
        has_label.then(|| self.labels.bracketed(self.lexer, &mut self.structure)).transpose()
    }

    fn read_marks(&mut self, marks: &mut Vec<usize>) -> Parsed<()> {
        if self.lexer.accept(b'{')? {
            while let Token::Integer(_) = self.lexer.token {
                let is_authors =
                    (self.header.condition.sets, self.lexer.token) == (1, Token::Integer(1));
                let set = self.lexer.index("acceptance set", self.header.condition.sets);
                marks.push(
                    set.map_err(
                        |fault| if is_authors { fault.hint(AUTHORS_BUCHI) } else { fault },
                    )?,
                );
            }
            self.lexer.expect(b'}')?;
            if marks.len() > 1 {
                marks.sort_unstable();
                marks.dedup();
            }
        }
        Ok(())
    }

    fn number_of_marks(&mut self, marks: &Vec<usize>) -> usize {
        let mut look_up = || {
            self.marks
                .get_index_of(marks)
                .unwrap_or_else(|| self.marks.insert_full(marks.clone()).0)
        };
        match marks[..] {
            [set] => *self.single_marks[set].get_or_insert_with(look_up),
            _ => look_up(),
        }
    }

    /// The label of the `place`th edge without one: bit `i` of `place` is proposition `i`.
    /// Under `Alphabet:`, it is that letter.
    fn implicit_label(&mut self, place: usize) -> usize {
        *self.implicit_labels.entry(place).or_insert_with(|| {
            let bits = (0..usize::BITS as usize).filter(|bit| place >> bit & 1 == 1);
            let is_letter = self.labels.letters.is_some();
            let valuation = if is_letter { Valuation::new([place]) } else { Valuation::new(bits) };
            let cube = valuation.cube(self.structure.propositions.len());
            self.structure.add_label(Label::cube(&cube))
        })
    }

    fn read_state(&mut self) -> Parsed<()> {
        let offset = self.lexer.start;
        self.lexer.advance()?;
        let state_label = self.optional_label()?;
        let state = self.state_number(|| "a `State:` line".into())?;
        if let Token::Quoted(name) = self.lexer.token {
            self.structure.annotations.state_names.push((state, unescaped(name)));
            self.lexer.advance()?;
        }
        let mut state_marks = Vec::new();
        let first = self.edges.len();
        self.read_marks(&mut state_marks)?;
        self.read_edges((state, offset), state_label, &state_marks)?;
        self.listed.push(Listed { state, offset, edges: first..self.edges.len() });
        Ok(())
    }

    fn read_edges(
        &mut self,
        (state, offset): (State, usize),
        state_label: Option<Option<usize>>,
        state_marks: &Vec<usize>,
    ) -> Parsed<()> {
        let names = self.structure.propositions.len();
        let valuations =
            self.labels.letters.as_ref().map(|_| names).or(1_usize.checked_shl(names as u32));
        let has_many = self.labels.letters.is_none() && names > FEW_PROPOSITIONS;
        let first = self.edges.len();
        let mut marks = Vec::new();
        let mut is_explicit = false;
        let mut implicit = 0;
        while let Token::Symbol(b'[') | Token::Integer(_) = self.lexer.token {
            let edge_offset = self.lexer.start;
            let label = match (self.optional_label()?, state_label) {
                (Some(label), None) if implicit == 0 => {
                    is_explicit = true;
                    label
                }
                (None, Some(label)) => label,
                (None, None) if !is_explicit => {
                    if valuations.is_none_or(|all| implicit == all || all > MAX_INPUT_BYTES) {
                        return Err(not_one_for_each_valuation(state, offset));
                    }
                    implicit += 1;
                    Some(if has_many { 0 } else { self.implicit_label(implicit - 1) })
                }
                _ => return Err(mixed_labels(state, edge_offset)),
            };
            let target = self.state_number(|| format!("the target of an edge of state {state}"))?;
            marks.clone_from(state_marks);
            self.read_marks(&mut marks)?;
            if let Some(label) = label {
                let marks = self.number_of_marks(&marks);
                self.edges.push(Edge::new(label, target, Priority::new(marks as u32)));
                self.offsets.push(edge_offset);
            }
        }
        if implicit > 0 && Some(implicit) != valuations && self.lexer.token != Token::EndOfText {
            return Err(not_one_for_each_valuation(state, offset));
        }
        if implicit > 0 && has_many {
            self.label_by_outcome(first).map_err(|error| Fault::new(offset, error))?;
        }
        Ok(())
    }

    /// Makes the implicit edges from `first` on one for each target and marks.
    fn label_by_outcome(&mut self, first: usize) -> crate::error::Result<()> {
        let mut outcomes = Numbering::default();
        let mut groups = Vec::new();
        for (valuation, edge) in (0..).zip(self.edges.drain(first..)) {
            let (group, is_new) = outcomes.insert_full((edge.target(), edge.priority));
            groups.extend(is_new.then(Vec::new));
            groups[group].push(valuation);
        }
        for ((target, marks), mut valuations) in outcomes.into_iter().zip(groups) {
            let label = Label::of_bits(&mut valuations, self.structure.propositions.len() as u32)?;
            self.edges.push(Edge::new(self.structure.add_label(label), target, marks));
        }
        self.offsets.truncate(self.edges.len());
        Ok(())
    }

    /// Puts the states in order. Each must be listed, so memory stays linear in the text.
    fn assemble(&mut self) -> Parsed<()> {
        self.listed.sort_by_key(|listed| listed.state);
        if let Some(pair) = self.listed.windows(2).find(|pair| pair[0].state == pair[1].state) {
            return Err(Fault::new(
                pair[1].offset,
                format!("state {} is listed twice", pair[1].state),
            ));
        }
        let mentioned = self.greatest.map(|(state, offset)| (state.index() + 1, offset));
        if let Some((count, offset)) = self.header.states.or(mentioned)
            && count > self.listed.len()
        {
            let missing = self
                .listed
                .iter()
                .zip(0..)
                .take_while(|(l, state)| l.state == State::new(*state))
                .count();
            let cause = format!("state {missing} is not declared by a `State:` line");
            return Err(
                Fault::new(offset, cause).hint("list every state, also those without edges")
            );
        }
        for listed in &self.listed {
            self.structure.push_state(self.edges[listed.edges.clone()].iter().copied());
        }
        // Without a start the language is empty, as it is from a state without edges.
        self.structure.start =
            self.header.starts.keys().next().map_or(State::new(self.listed.len()), |&q| q);
        if self.header.starts.is_empty() {
            self.structure.annotations.drop_headers_of_states();
            self.structure.push_state([]);
        }
        self.structure.annotations.state_names.sort_unstable();
        Ok(())
    }

    fn make_deterministic(&mut self) -> Parsed<()> {
        let too_large = |error| Fault::new(self.lexer.start, error);
        let starts: Vec<State> = self.header.starts.keys().copied().collect();
        let clash = Shapes::of(&self.structure).clash(&self.structure).map_err(too_large)?;
        if clash.is_none() && starts.len() <= 1 {
            return Ok(());
        }
        let form = self.structure.deterministic_form(&starts).map_err(too_large)?;
        self.structure = form.ok_or_else(|| self.nondeterminism(clash))?;
        Ok(())
    }

    /// The fault for a `clash`, or else for the starts.
    fn nondeterminism(&self, clash: Option<Clash>) -> Fault {
        let Some(clash) = clash else {
            let starts = Vec::from_iter(self.header.starts.keys().take(8).map(State::to_string));
            let cause = format!(
                "the automaton is nondeterministic: it starts in states {}",
                starts.join(" and ")
            );
            return Fault::new(self.header.starts[1], cause).hint(DETERMINIZE);
        };
        let edges = clash.edges.map(|place| self.listed[clash.state].edges.start + place);
        let [first, second] = edges.map(|edge| {
            let mut text = String::new();
            let is_short =
                Speller::default().write(&mut text, &self.structure, self.edges[edge].label());
            shown(&format!("[{}]", if is_short { &text } else { "…" }))
        });
        let cause = format!(
            "the automaton is nondeterministic: in state {}, the labels {first} and {second} overlap",
            clash.state
        );
        Fault::new(self.offsets[edges[1]], cause).hint(DETERMINIZE)
    }
}

fn not_one_for_each_valuation(state: State, offset: usize) -> Fault {
    let cause = format!("state {state} has edges without labels, but not one for each valuation");
    Fault::new(offset, cause).hint("implicit labels need 2^n edges for n propositions")
}

fn mixed_labels(state: State, offset: usize) -> Fault {
    Fault::new(offset, format!("state {state} mixes state labels, edge labels or implicit labels"))
}

//! What the readers of model checkers share: values become propositions, and states letters.

use std::ops::Range;

use crate::formats::sample::item::{Header, Item, Kind, Sink, Word, check_length};
use crate::formats::source::{Fault, Parsed, shown};
use crate::limits::MAX_PROPOSITIONS;
use crate::words::{Numbering, Valuation, composed};

pub(super) const SELECT: &str = "`--variables a,b` keeps only those variables";

/// A Boolean, or the text of any other value.
pub(super) enum Value<'a> {
    Boolean(bool),
    Other(&'a str),
}

impl<'a> Value<'a> {
    /// As NuSMV and TLA+ write it. A string loses its quotes, unless it would then be a number.
    pub fn of(text: &'a str) -> Self {
        let string = text.strip_prefix('"').and_then(|rest| rest.strip_suffix('"'));
        let is_bare = |inner: &&str| {
            inner.starts_with(|c: char| c.is_alphabetic() || c == '_') && !inner.contains('"')
        };
        match text {
            "TRUE" | "FALSE" => Self::Boolean(text == "TRUE"),
            _ => Self::Other(string.filter(is_bare).unwrap_or(text)),
        }
    }
}

struct Trace {
    offset: usize,
    letters: Range<usize>,
    loop_start: usize,
}

#[derive(Default)]
pub(super) struct Lassos<'a> {
    selected: &'a [String],
    /// Which entries of `selected` have matched a variable.
    is_seen: Vec<bool>,
    /// Each with the proposition that it makes true at present, if it has a value and one is.
    variables: indexmap::IndexMap<String, Option<usize>>,
    /// The number of the variable, and the name.
    propositions: Numbering<(usize, String)>,
    current: Valuation,
    letters: Vec<Valuation>,
    traces: Vec<Trace>,
    pub warnings: Vec<Fault>,
}

pub(super) fn no_loop(offset: usize, hint: &str) -> Fault {
    Fault::new(
        offset,
        "this trace has no loop, so it is a finite word, but an infinite one is expected",
    )
    .hint(hint)
}

impl<'a> Lassos<'a> {
    pub fn new(selected: &'a [String]) -> Self {
        Self { selected, is_seen: vec![false; selected.len()], ..Self::default() }
    }

    /// Whether `variable` is read. A name also selects its fields and its elements.
    pub fn keeps(&mut self, variable: &str) -> bool {
        let (variable, mut is_kept) = (composed(variable), self.selected.is_empty());
        for (name, is_seen) in self.selected.iter().zip(&mut self.is_seen) {
            let rest = variable.strip_prefix(&*composed(name));
            if rest.is_some_and(|rest| rest.is_empty() || rest.starts_with(['.', '['])) {
                (is_kept, *is_seen) = (true, true);
            }
        }
        is_kept
    }

    /// The variable has this value from now on.
    pub fn assign(&mut self, variable: &str, value: Value, offset: usize) -> Parsed<()> {
        if !self.keeps(variable) {
            return Ok(());
        }
        let known = self.variables.get_index_of(variable);
        let number = known.unwrap_or_else(|| self.variables.insert_full(variable.into(), None).0);
        let (name, holds) = match value {
            Value::Boolean(holds) => (variable.to_owned(), holds),
            Value::Other(text) => (format!("{variable} = {text}"), true),
        };
        let (proposition, _) = self.propositions.insert_full((number, name.replace('\n', "\\n")));
        if proposition == MAX_PROPOSITIONS {
            let cause =
                format!("the values make more propositions than the limit of {MAX_PROPOSITIONS}");
            return Err(Fault::new(offset, cause).hint(SELECT));
        }
        if let Some(before) =
            std::mem::replace(&mut self.variables[number], holds.then_some(proposition))
        {
            self.current.set(before, false);
        }
        self.current.set(proposition, holds);
        Ok(())
    }

    /// The letters of the trace so far.
    fn length(&self) -> usize {
        self.letters.len() - self.traces.last().map_or(0, |trace| trace.letters.end)
    }

    /// The present values are the next letter.
    pub fn end_letter(&mut self, offset: usize) -> Parsed<()> {
        self.letters.push(self.current.clone());
        check_length(self.length(), offset)
    }

    /// Whether the letters so far make one word, whichever of the two starts their loop has.
    pub fn loops_agree(&self, earlier: usize, later: usize) -> bool {
        let cycle = &self.letters[self.letters.len() - self.length() + earlier..];
        cycle.iter().cycle().skip(later - earlier).zip(cycle).all(|(rotated, own)| rotated == own)
    }

    /// The trace that began at `offset` loops back to its letter `loop_start`, and all values are gone.
    pub fn end_trace(&mut self, offset: usize, loop_start: usize) {
        let letters = self.letters.len() - self.length()..self.letters.len();
        self.traces.push(Trace { offset, letters, loop_start });
        for proposition in std::mem::take(&mut self.current).true_propositions() {
            self.variables[self.propositions[proposition].0] = None;
        }
    }

    /// A log without a trace is fine only if it `is_content`.
    pub fn require_trace(&mut self, is_content: bool) -> Parsed<()> {
        if self.traces.is_empty() && !is_content {
            return Err(Fault::new(
                0,
                "this log has no trace, nor does it say that all properties hold",
            ));
        }
        let warning = || Fault::new(0, "this log has no trace, since all properties hold");
        self.warnings.extend(self.traces.is_empty().then(warning));
        Ok(())
    }

    /// The variables keep their order, and the values of each are sorted.
    pub fn emit(self, positive: bool, sink: Sink) -> Parsed<()> {
        self.warnings.into_iter().try_for_each(|warning| sink(Item::Warning(warning)))?;
        let Some(&Trace { offset, .. }) = self.traces.first() else { return Ok(()) };
        if let Some((name, _)) = self.selected.iter().zip(self.is_seen).find(|pair| !pair.1) {
            return Err(Fault::new(offset, format!("the traces have no variable {}", shown(name))));
        }
        let mut sorted = self.propositions.clone();
        sorted.sort_unstable();
        let places =
            Vec::from_iter(self.propositions.iter().filter_map(|p| sorted.get_index_of(p)));
        let names = sorted.into_iter().map(|(_, name)| name).collect();
        sink(Item::Header(Header { kind: Kind::Valuations, names, offset }))?;
        for Trace { offset, letters, loop_start } in self.traces {
            let placed =
                |letter: &Valuation| Valuation::new(letter.true_propositions().map(|p| places[p]));
            let letters = Vec::from_iter(self.letters[letters].iter().map(placed));
            let (spoke, cycle) = letters.split_at(loop_start);
            sink(Item::Word(positive, Word::Listed(offset, [spoke, cycle])))?;
        }
        Ok(())
    }
}

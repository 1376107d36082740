//! What the readers of model checkers share: values become propositions, and states letters.

use std::ops::Range;

use super::datum::Datum;
use super::selection::Selection;
use super::verdict::Verdicts;
use crate::formats::sample::item::{Header, Item, Kind, Sink, Word, check_length};
use crate::formats::source::{Fault, Parsed, shown};
use crate::limits::MAX_PROPOSITIONS;
use crate::words::{Numbering, Valuation};

pub(super) const SELECT: &str = "the option `variables` keeps only the variables that it lists";

struct Trace {
    offset: usize,
    letters: Range<usize>,
    loop_start: usize,
}

pub(super) struct Lassos {
    pub selection: Selection,
    /// Each with the proposition that it makes true at present, if it has a value and one is.
    variables: indexmap::IndexMap<String, Option<usize>>,
    /// The number of the variable, and the name.
    propositions: Numbering<(usize, String)>,
    /// How many of each the earlier traces have.
    settled: [usize; 2],
    current: Valuation,
    letters: Vec<Valuation>,
    traces: Vec<Trace>,
    /// Whether traces without a loop are kept.
    pub takes_finite: bool,
    /// Else the error for the first trace without a loop, which stands if there is no other kind.
    finite: Option<Fault>,
    pub warnings: Vec<Fault>,
    pub notes: Vec<String>,
}

impl Lassos {
    pub fn new(selected: &[String], takes_finite: bool) -> Self {
        Self {
            takes_finite,
            selection: Selection::new(selected),
            variables: Default::default(),
            propositions: Numbering::default(),
            settled: [0; 2],
            current: Valuation::default(),
            letters: Vec::new(),
            traces: Vec::new(),
            finite: None,
            warnings: Vec::new(),
            notes: Vec::new(),
        }
    }

    /// The variable has this value from now on.
    pub fn assign(&mut self, variable: &str, value: &Datum, offset: usize) -> Parsed<()> {
        if self.selection.keeps(variable) {
            self.set(variable, Some(value), offset)?;
        }
        let parts = self.selection.parts(variable, value);
        parts.into_iter().try_for_each(|(name, part)| self.set(&name, part, offset))
    }

    /// Without a `value`, none of its propositions holds.
    pub fn set(&mut self, variable: &str, value: Option<&Datum>, offset: usize) -> Parsed<()> {
        let known = self.variables.get_index_of(variable);
        let number = known.unwrap_or_else(|| self.variables.insert_full(variable.into(), None).0);
        if let Some(before) = self.variables[number].take() {
            self.current.set(before, false);
        }
        let (name, holds) = match value {
            None => return Ok(()),
            Some(&Datum::Boolean(holds)) => (variable.to_owned(), holds),
            Some(other) => (format!("{variable} = {}", other.bare()), true),
        };
        let (proposition, _) = self.propositions.insert_full((number, name.replace('\n', "\\n")));
        if proposition == MAX_PROPOSITIONS {
            let cause =
                format!("the values make more propositions than the limit of {MAX_PROPOSITIONS}");
            return Err(Fault::new(offset, cause).hint(SELECT));
        }
        self.variables[number] = holds.then_some(proposition);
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
        self.settled = [self.variables.len(), self.propositions.len()];
        self.forget_values();
    }

    /// The trace that began at `offset` has no loop. Unless it is kept, it leaves nothing behind, not even
    /// propositions.
    pub fn end_finite_trace(&mut self, offset: usize, hint: &str) {
        if self.takes_finite {
            return self.end_trace(offset, self.length());
        }
        let cause = "this trace has no loop; the option `finite` reads it as a finite trace";
        self.finite.get_or_insert_with(|| Fault::new(offset, cause).hint(hint));
        self.forget_values();
        self.letters.truncate(self.letters.len() - self.length());
        self.variables.truncate(self.settled[0]);
        self.propositions.truncate(self.settled[1]);
    }

    fn forget_values(&mut self) {
        for proposition in std::mem::take(&mut self.current).true_propositions() {
            self.variables[self.propositions[proposition].0] = None;
        }
    }

    /// The log has ended with these `verdicts`. The `hint` says how to get a trace.
    pub fn conclude(&mut self, verdicts: Verdicts, hint: Option<&str>) -> Parsed<()> {
        self.warnings
            .extend(verdicts.judge(!self.traces.is_empty() || self.finite.is_some(), hint)?);
        Ok(())
    }

    /// The variables keep their order, and the values of each are sorted.
    pub fn emit(self, positive: bool, sink: Sink) -> Parsed<()> {
        match self.finite {
            Some(fault) if self.traces.is_empty() => return Err(fault),
            Some(Fault { offset, .. }) => {
                let cause = "this trace has no loop; it is skipped, like any other finite trace of this file, unless the option `finite` is given";
                sink(Item::Warning(Fault::new(offset, cause)))?;
            }
            None => {}
        }
        self.warnings.into_iter().try_for_each(|warning| sink(Item::Warning(warning)))?;
        self.notes.into_iter().try_for_each(|note| sink(Item::Note(note)))?;
        let Some(&Trace { offset, .. }) = self.traces.first() else { return Ok(()) };
        if let Some(name) = self.selection.unseen() {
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

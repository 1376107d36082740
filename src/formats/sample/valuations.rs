//! Words whose letters are formulas or valuations. Each distinct letter text is parsed once.

use rustc_hash::FxHashMap;

use super::draft::{Draft, Parts, Place, Resolved};
use super::names::Names;
use super::{spot, trace};
use crate::error::Result;
use crate::formats::source::{Fault, Parsed, offset_in, shown};
use crate::limits::Limits;
use crate::words::{Example, Formula, Label, Numbering, Sample};

const SPANNING: &str = "some formulas span several letter classes; \
    each stands for the class of its least valuation, in which unnamed propositions are false";

pub(super) struct FormulaWords<'a> {
    names: Names,
    /// By text, and whether that is a trace's.
    known: FxHashMap<(&'a str, bool), usize>,
    formulas: Vec<(Formula, &'a str, Place)>,
}

impl<'a> FormulaWords<'a> {
    pub fn new(declared: Option<&[String]>) -> Self {
        Self {
            names: Names::new("proposition", declared),
            known: FxHashMap::default(),
            formulas: Vec::new(),
        }
    }

    pub fn word(&mut self, word: &'a str, place: Place) -> Parsed<Parts> {
        let (spoke, cycle) = spot::split_word(word, true)?;
        Ok((self.letters(word, spoke, false, place)?, self.letters(word, cycle, false, place)?))
    }

    pub fn trace(&mut self, word: &'a str, place: Place) -> Parsed<Parts> {
        let (spoke, cycle) = trace::split_word(word)?;
        Ok((self.letters(word, spoke, true, place)?, self.letters(word, cycle, true, place)?))
    }

    fn letters(
        &mut self,
        word: &str,
        texts: Vec<&'a str>,
        is_trace: bool,
        place: Place,
    ) -> Parsed<Vec<usize>> {
        let parse = if is_trace { trace::formula } else { spot::formula };
        let letter = |text: &'a str| {
            if let Some(&known) = self.known.get(&(text, is_trace)) {
                return Ok(known);
            }
            let offset = offset_in(word, text);
            let formula = parse(text, &mut self.names).map_err(|fault| fault.shifted(offset))?;
            self.known.insert((text, is_trace), self.formulas.len());
            self.formulas.push((formula, text, (place.0, place.1 + offset)));
            Ok(self.formulas.len() - 1)
        };
        texts.into_iter().map(letter).collect()
    }

    pub fn finish(
        self,
        mut examples: Vec<Example>,
        draft: &Draft,
        limits: &Limits,
    ) -> Result<Resolved> {
        let (names, places) = self.names.finish();
        let mut labels: Numbering<Label> = Numbering::default();
        let mut label_of = Vec::new();
        let mut allowance = Formula::NODE_ALLOWANCE;
        for (mut formula, text, (file, offset)) in self.formulas {
            formula.atoms_mut().for_each(|atom| *atom = places[*atom]);
            let fail = |cause: String| draft.error(file, Fault::new(offset, cause));
            let label =
                formula.label(&[], &mut allowance).map_err(|error| fail(error.to_string()))?;
            if label.is_false() {
                return Err(fail(format!("the letter {} is unsatisfiable", shown(text))));
            }
            label_of.push(labels.insert_full(label).0);
        }
        if labels.len() < label_of.len() {
            examples
                .iter_mut()
                .for_each(|example| example.word = example.word.map(|a| label_of[a]));
        }
        let (sample, spanning) =
            Sample::over_formulas(names, &Vec::from_iter(labels), examples, limits)?;
        Ok(Resolved { sample, notes: Vec::from_iter(spanning.then_some(SPANNING)) })
    }
}

//! Words that are read one line at a time, for an automaton that is at hand.

use std::borrow::Cow;

use super::draft::OpenLetters;
use super::item::{Header, Kind, Parts, before_dots};
use super::names::Names;
use super::plain::{PlainWords, open_plain_letter};
use super::{native, spot};
use automata::text::{Fault, Parsed, content_lines, offset_in, quoted};
use automata::words::{BooleanFormula, Label, Lasso, Letter, Valuation, check_names, places_of};
use automata::{Result, shown};
use rustc_hash::FxHashMap;

/// The letters are forgotten beyond this many, so that memory stays bounded.
const KNOWN_TEXTS: usize = 1 << 17;

/// How a file can be read.
#[derive(Clone, Copy, PartialEq)]
pub enum Layout {
    Lines,
    Whole,
}

pub enum Line<'a> {
    Blank,
    Header(Cow<'a, str>),
    /// A word without its sign, as it may stand in a sample.
    Word(Cow<'a, str>, Lasso),
}

pub struct LineReader {
    /// The automaton's.
    names: Vec<String>,
    is_named: Vec<bool>,
    has_read_formulas: bool,
    header: Option<Header>,
    /// With the names that plain words may use, and their places among the automaton's.
    plain: (PlainWords, Vec<Option<usize>>),
    known: FxHashMap<Box<str>, usize>,
    /// What the letters of the last word stand for, over the automaton's names.
    pub valuations: Vec<Valuation>,
    /// All valuations of those letters that leave one of the automaton's names open.
    open: FxHashMap<Letter, Label>,
    open_letters: OpenLetters,
    /// The names that the automaton does not have, as they come.
    pub strangers: Vec<String>,
}

impl LineReader {
    pub fn new(names: &[String], open_letters: OpenLetters) -> Self {
        let plain = (PlainWords::new(Some(names)), (0..names.len()).map(Some).collect());
        let mut reader = Self {
            names: names.to_vec(),
            is_named: vec![false; names.len()],
            has_read_formulas: false,
            header: None,
            plain,
            known: FxHashMap::default(),
            valuations: Vec::new(),
            open: FxHashMap::default(),
            open_letters,
            strangers: Vec::new(),
        };
        reader.forget_letters();
        reader
    }

    /// What `line` says about a file that has had no word so far. What is meant as a word counts as one
    /// even if it is faulty, since whoever asks may wait for the error.
    pub fn layout(&mut self, line: &str) -> Option<Layout> {
        let content = content_lines(line).next().filter(|text| native::header(text).is_none())?;
        let is_meant = content.contains(")^")
            || spot::cycle_keyword(content).is_some()
            || (before_dots(content).is_some() && content.contains(';'))
            || content.starts_with('+');
        let is_json = content.starts_with(['{', '[']) || content.starts_with("//");
        Some(if !is_json && (is_meant || self.read(line).is_ok()) {
            Layout::Lines
        } else {
            Layout::Whole
        })
    }

    /// The valuations of each letter of `word` in turn, if one of those letters is open.
    pub fn open_letters_of(&self, word: &Lasso) -> Option<Vec<Label>> {
        let closed = |letter: Letter| Label::cube(&self.valuations[letter].cube(self.names.len()));
        let label =
            |letter: &Letter| self.open.get(letter).cloned().unwrap_or_else(|| closed(*letter));
        let is_open =
            !self.open.is_empty() && word.letters().iter().any(|it| self.open.contains_key(it));
        is_open.then(|| word.letters().iter().map(label).collect())
    }

    /// The automaton's names that a header or a word has had, if there were words in which the others are false.
    pub fn names_of_formulas(&self) -> Option<Vec<String>> {
        let named = self.names.iter().zip(&self.is_named).filter(|pair| *pair.1);
        self.has_read_formulas.then(|| named.map(|pair| pair.0.clone()).collect())
    }

    /// Letter `p` is always the automaton's plain letter `p`, and the next one has no true name.
    fn forget_letters(&mut self) {
        self.known.clear();
        self.open.clear();
        self.valuations = (0..self.names.len()).map(|letter| Valuation::new([letter])).collect();
        self.valuations.push(Valuation::default());
    }

    fn places(&mut self, names: &[String]) -> Vec<Option<usize>> {
        let places = places_of(names, &self.names);
        places.iter().flatten().for_each(|&place| self.is_named[place] = true);
        for (name, _) in names.iter().zip(&places).filter(|(_, place)| place.is_none()) {
            if !self.strangers.contains(name) {
                self.strangers.push(name.clone());
            }
        }
        places
    }

    pub fn read<'a>(&mut self, line: &'a str) -> Parsed<Line<'a>> {
        let Some(content) = content_lines(line).next() else { return Ok(Line::Blank) };
        if let Some((kind, list)) = native::header(content) {
            let header = native::read_header(line, kind, list)?;
            check_names(&header.names).map_err(|error| Fault::new(header.offset, error))?;
            self.plain = (PlainWords::new(Some(&header.names)), self.places(&header.names));
            self.header = Some(header);
            self.forget_letters();
            // The commas are those of `smpl`, whose answers have the native header.
            let is_smpls =
                kind == Kind::Plain && !content.contains(['"', ';']) && !content.contains(", ");
            return Ok(Line::Header(if is_smpls {
                content.replace(',', " ").into()
            } else {
                content.into()
            }));
        }
        let text = native::after_sign(content).map_or(content, |(_, word)| word.trim_start());
        self.word(text).map_err(|fault| fault.shifted(offset_in(line, text)))
    }

    fn word<'a>(&mut self, text: &'a str) -> Parsed<Line<'a>> {
        let kind = self.header.as_ref().map(|header| header.kind);
        if kind == Some(Kind::Valuations) || (kind.is_none() && spot::has_formulas(text)) {
            let (spoke, cycle) = self.formulas(text)?;
            self.has_read_formulas |= kind.is_some() || self.open_letters == OpenLetters::Least;
            return Ok(Line::Word(text.into(), Lasso::new(&spoke, &cycle)));
        }
        let (spoke, cycle) =
            self.plain.0.word(text, true)?.expect("declared letters are all plain");
        let word = Lasso::new(&spoke, &cycle);
        if self.plain.0.spanned_letters && self.open_letters == OpenLetters::All {
            return Err(open_plain_letter(0));
        }
        // Without a header, only quotes keep a long letter from being read as its characters.
        let is_long = |&letter: &Letter| self.names[letter].chars().nth(1).is_some();
        let spelled = if kind.is_none() && word.letters().iter().any(is_long) {
            let part = |letters: &[Letter]| {
                Vec::from_iter(letters.iter().map(|&a| quoted(&self.names[a]))).join(" ")
            };
            let end =
                if word.is_finite() { "...".into() } else { format!("({})^w", part(word.cycle())) };
            format!("{} {end}", part(word.spoke())).trim_start().to_owned().into()
        } else {
            text.into()
        };
        Ok(Line::Word(
            spelled,
            word.map(|letter| Letter::new(self.plain.1[letter].unwrap_or(self.names.len()))),
        ))
    }

    fn formulas(&mut self, text: &str) -> Parsed<Parts> {
        if self.known.len() > KNOWN_TEXTS {
            self.forget_letters();
        }
        let (spoke, cycle) = spot::split_word(text, true)?;
        let mut letters = |part: Vec<&str>| {
            let letter = |formula| {
                self.letter(formula)
                    .map(Letter::new)
                    .map_err(|f| f.shifted(offset_in(text, formula)))
            };
            part.into_iter().map(letter).collect::<Parsed<_>>()
        };
        Ok((letters(spoke)?, letters(cycle)?))
    }

    /// `label` over the automaton's names, if it leaves one of them open. The label's names have these `places` among
    /// the automaton's.
    fn opened(&self, label: &Label, places: &[Option<usize>]) -> Result<Option<Label>> {
        let names_all = places.iter().flatten().count() == self.names.len();
        let is_closed = label.is_valuation(places.len()) && (names_all || self.header.is_some());
        if is_closed || self.open_letters == OpenLetters::Least {
            return Ok(None);
        }
        let spare = places.iter().zip(self.names.len()..);
        let places_or_spare = Vec::from_iter(spare.map(|(place, spare)| place.unwrap_or(spare)));
        match self.header {
            // A name that the header does not list is false.
            Some(_) => label.embedded(&places_or_spare, self.names.len()).map(Some),
            None => label.renamed(&places_or_spare).map(Some),
        }
    }

    /// The place among the `valuations` of the least valuation of a formula.
    fn letter(&mut self, text: &str) -> Parsed<usize> {
        if let Some(&known) = self.known.get(text) {
            return Ok(known);
        }
        let mut names =
            Names::new("proposition", self.header.as_ref().map(|header| &header.names[..]));
        let mut formula = spot::formula(text, &mut names)?;
        let (names, order) = names.finish();
        formula.atoms_mut().for_each(|atom| *atom = order[*atom]);
        let label = formula
            .label(&[], &mut { BooleanFormula::NODE_ALLOWANCE })
            .map_err(|error| Fault::new(0, error))?;
        if label.is_false() {
            return Err(Fault::new(0, format!("the letter {} is unsatisfiable", shown(text))));
        }
        let places = self.places(&names);
        if let Some(open) = self.opened(&label, &places).map_err(|error| Fault::new(0, error))? {
            self.open.insert(Letter::new(self.valuations.len()), open);
        }
        self.valuations
            .push(Valuation::new(label.least().true_propositions().filter_map(|p| places[p])));
        self.known.insert(text.into(), self.valuations.len() - 1);
        Ok(self.valuations.len() - 1)
    }
}

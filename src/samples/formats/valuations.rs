//! Words whose letters are formulas or valuations.

use std::hash::BuildHasher;

use super::item::{Parts, Text, check_length, empty_loop};
use super::names::Names;
use super::{spot, trace};
use automata::limits::Limits;
use automata::text::{Fault, Parsed, name_text, offset_in};
use automata::words::{
    Alphabet, BooleanFormula, Cube, Label, Letter, Literal, Numbering, Valuation,
};
use automata::{Error, Result, shown};
use hashbrown::HashTable;
use rustc_hash::{FxBuildHasher, FxHashMap};

/// Most samples repeat a few texts. Where nearly every letter is new, keeping all costs memory.
const KNOWN_TEXTS: usize = 1 << 16;

/// A file, and an offset there.
pub(super) type Place = (usize, usize);

/// A letter as it was written. Traces have millions of valuations, so those get no diagram.
#[derive(PartialEq, Eq, Hash)]
enum Spelled {
    /// The propositions that are said to be false, and true.
    Cube([Valuation; 2]),
    /// These propositions are true, and all others false.
    Exactly(Valuation),
    /// With its text.
    BooleanFormula(Box<(BooleanFormula, String)>),
}

impl Spelled {
    fn of(formula: BooleanFormula, text: &str) -> Self {
        if let Some([cube]) = formula.as_cover().as_deref() {
            let with_value = |value| {
                Valuation::new(cube.iter().filter(|l| l.positive == value).map(|l| l.proposition))
            };
            let [zeros, ones] = [false, true].map(with_value);
            if !zeros.true_propositions().any(|proposition| ones.holds(proposition)) {
                return Self::Cube([zeros, ones]);
            }
        }
        Self::BooleanFormula(Box::new((formula, text.to_owned())))
    }

    /// The one valuation that this is, once each proposition `p` has become `places[p]`.
    fn valuation(&self, places: &[usize]) -> Option<Valuation> {
        let size = |set: &Valuation| set.true_propositions().count();
        let ones = match self {
            Self::Cube([zeros, ones]) if size(zeros) + size(ones) == places.len() => ones,
            Self::Exactly(ones) => ones,
            _ => return None,
        };
        let placed =
            || Valuation::new(ones.true_propositions().map(|proposition| places[proposition]));
        Some(if places.is_sorted() { ones.clone() } else { placed() })
    }

    fn label(self, places: &[usize], allowance: &mut usize) -> Result<Label, String> {
        if let Some(valuation) = self.valuation(places) {
            return Ok(Label::cube(&valuation.cube(places.len())));
        }
        match self {
            Self::BooleanFormula(written) => {
                let (mut formula, text) = *written;
                formula.atoms_mut().for_each(|atom| *atom = places[*atom]);
                let label = formula.label(&[], allowance).map_err(|error| error.to_string())?;
                let unsatisfiable = || format!("the letter {} is unsatisfiable", shown(&text));
                Some(label).filter(|label| !label.is_false()).ok_or_else(unsatisfiable)
            }
            Self::Cube(sets) => {
                let literals = |positive| {
                    let propositions = sets[usize::from(positive)].true_propositions();
                    propositions.map(move |p| Literal { proposition: places[p], positive })
                };
                Ok(Label::cube(&Cube::from_iter(literals(false).chain(literals(true)))))
            }
            Self::Exactly(_) => unreachable!("that is one valuation"),
        }
    }
}

pub(super) struct FormulaWords {
    pub names: Names,
    /// How the declared propositions are written in formulas.
    spellings: Option<Vec<String>>,
    known: FxHashMap<Box<str>, Letter>,
    /// The distinct letters, each with the place where it first stood.
    letters: Vec<(Spelled, Place)>,
    /// The number of each of the `letters`, by its hash. Small entries keep more of the table in the cache.
    numbers: HashTable<(u32, Letter)>,
}

/// What the letters of all words amount to.
pub(super) struct Letters {
    pub alphabet: Alphabet,
    /// The alphabet's letter for each letter as it was read.
    pub letters: Vec<Letter>,
}

impl FormulaWords {
    pub fn new(declared: Option<&[String]>) -> Self {
        Self {
            names: Names::new("proposition", declared),
            spellings: declared
                .map(|names| names.iter().map(|name| name_text(name).into()).collect()),
            known: FxHashMap::default(),
            letters: Vec::new(),
            numbers: HashTable::new(),
        }
    }

    fn number(&mut self, letter: Spelled, place: Place) -> Letter {
        // The table takes its tags from the highest bits of a hash, and its places from the lowest.
        let spread = |hash: u32| u64::from(hash) << 32 | u64::from(hash);
        let hash = FxBuildHasher.hash_one(&letter) as u32;
        let is_same = |known: &(u32, Letter)| known.0 == hash && self.letters[known.1].0 == letter;
        let entry = self.numbers.entry(spread(hash), is_same, |known| spread(known.0));
        let add = || {
            self.letters.push((letter, place));
            (hash, Letter::new(self.letters.len() - 1))
        };
        entry.or_insert_with(add).get().1
    }

    /// Numbers the letters of the two `parts` of `word` by `letter`, which also gets their places.
    fn parts(
        &mut self,
        (file, word): (usize, Text),
        (spoke, cycle): (Vec<&str>, Vec<&str>),
        letter: impl Fn(&mut Self, &str, Place) -> Parsed<Letter>,
    ) -> Parsed<Parts> {
        let mut numbers = |texts: Vec<&str>| {
            let number = |text| {
                let offset = word.offset + offset_in(word.text, text);
                letter(self, text, (file, offset)).map_err(|fault| fault.shifted(offset))
            };
            texts.into_iter().map(number).collect::<Parsed<_>>()
        };
        Ok((numbers(spoke)?, numbers(cycle)?))
    }

    /// The usual letter, which has a literal for each declared proposition in turn. Any other takes the long way.
    fn whole_cube(&self, text: &str) -> Option<Valuation> {
        let mut rest = text.as_bytes();
        let spellings = self.spellings.as_ref()?;
        let valuation = Valuation::from_values(spellings.len(), |proposition| {
            if proposition > 0 {
                rest = rest.strip_prefix(b"&").or_else(|| rest.strip_prefix(b" & "))?;
            }
            let name = spellings[proposition].as_bytes();
            let is_negated = *rest.first()? == b'!';
            let written;
            (written, rest) = rest[usize::from(is_negated)..].split_at_checked(name.len())?;
            written.iter().zip(name).all(|(ours, theirs)| ours == theirs).then_some(!is_negated)
        })?;
        rest.is_empty().then_some(valuation)
    }

    /// A word in Spot's syntax.
    pub fn word(&mut self, file: usize, word: Text) -> Parsed<Parts> {
        let parts = word.parse(|text| spot::split_word(text, true))?;
        self.parts((file, word), parts, |this, text, place| {
            if this.names.are_declared
                && let Some(valuation) = this.whole_cube(text)
            {
                return Ok(this.number(Spelled::Exactly(valuation), place));
            } else if let Some(&known) = this.known.get(text) {
                return Ok(known);
            }
            let letter = Spelled::of(spot::formula(text, &mut this.names)?, text);
            let number = this.number(letter, place);
            if this.known.len() < KNOWN_TEXTS {
                this.known.insert(text.into(), number);
            }
            Ok(number)
        })
    }

    /// A trace whose columns are the propositions with the numbers `columns`.
    pub fn trace(
        &mut self,
        file: usize,
        word: Text,
        columns: &[usize],
        finite: bool,
    ) -> Parsed<Parts> {
        let parts = word.parse(|text| trace::split_word(text, finite))?;
        self.parts((file, word), parts, |this, text, place| {
            Ok(this.number(Spelled::Cube(trace::values(text, columns)?), place))
        })
    }

    /// Letters whose propositions have the numbers `columns`.
    pub fn listed(
        &mut self,
        place: Place,
        letters: &[Valuation],
        columns: &[usize],
    ) -> Vec<Letter> {
        let placed =
            |letter: &Valuation| Valuation::new(letter.true_propositions().map(|p| columns[p]));
        letters.iter().map(|letter| self.number(Spelled::Exactly(placed(letter)), place)).collect()
    }

    /// A word of Flie, such as `a,b; null | b`.
    pub fn flie(&mut self, file: usize, word: Text, finite: bool) -> Parsed<Parts> {
        fn letters(part: &str) -> Vec<&str> {
            part.split_terminator(';').map(str::trim).collect()
        }
        let cut = if finite { word.text.len() } else { 0 };
        let (spoke, cycle) = word.text.split_once('|').unwrap_or(word.text.split_at(cut));
        if cycle.trim().is_empty() && (!finite || word.text.contains('|')) {
            return Err(empty_loop(word.offset));
        }
        check_length(word.text.split(';').count(), word.offset)?;
        let parts = (letters(spoke.trim()), letters(cycle.trim()));
        self.parts((file, word), parts, |this, text, place| {
            let names = text.split(',').map(str::trim).filter(|&n| !n.is_empty() && n != "null");
            let numbers = names.map(|name| this.names.number(name, offset_in(text, name)));
            let valuation = Valuation::new(numbers.collect::<Parsed<Vec<_>>>()?);
            Ok(this.number(Spelled::Exactly(valuation), place))
        })
    }

    /// Where a letter says that one of these `values` of a variable holds, the others are false unless it names them.
    pub fn exclude_each_other(&mut self, values: &[usize]) {
        for (letter, _) in &mut self.letters {
            if let Spelled::Cube([zeros, ones]) = letter
                && values.iter().any(|&value| ones.holds(value))
            {
                values.iter().for_each(|&value| zeros.set(value, !ones.holds(value)));
            }
        }
    }

    /// `fail` makes the error for a fault in a file.
    pub fn finish(
        self,
        are_open: bool,
        limits: &Limits,
        fail: impl Fn(usize, Fault) -> Error,
    ) -> Result<Letters> {
        let (names, places) = self.names.finish();
        let valuations = self.letters.iter().map(|(letter, _)| letter.valuation(&places));
        if let Some(least) = valuations.collect::<Option<Vec<_>>>() {
            drop(self.letters);
            drop(self.numbers);
            let (alphabet, letters) = Alphabet::with_letters_of(names, &least);
            return Ok(Letters { alphabet, letters });
        }
        let mut allowance = BooleanFormula::NODE_ALLOWANCE;
        let mut labels = Numbering::default();
        let mut numbers = Vec::new();
        for (letter, (file, offset)) in self.letters {
            let label = letter.label(&places, &mut allowance);
            let label = label.map_err(|cause| fail(file, Fault::new(offset, cause)))?;
            numbers.push(labels.insert_full(label).0);
            // Formulas can share a class, but so many more would take too long to compare.
            limits.check_letters(labels.len().saturating_sub(Limits::default().max_letters))?;
        }
        let labels = Vec::from_iter(labels);
        if are_open {
            let (alphabet, letters) = Alphabet::of_labels(names, &labels);
            let letters = numbers.into_iter().map(|number| letters[number]).collect();
            return Ok(Letters { alphabet, letters });
        }
        let least = Vec::from_iter(numbers.into_iter().map(|number| labels[number].least()));
        let alphabet = Alphabet::used_by(names, &labels, limits)?;
        Ok(Letters { letters: alphabet.letters(&least), alphabet })
    }
}

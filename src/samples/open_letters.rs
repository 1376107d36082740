//! Letters that stand for all their valuations, and how they relate to the letter classes of a table.
//!
//! Open letters may overlap, as `a` and `b` do. If they do not, as in a characteristic sample, each is a class.
//! A table over those classes treats all instances of a word alike, so the learners need no instances.

use std::borrow::Cow;
use std::cmp::Reverse;
use std::sync::Arc;

use automata::limits::Limits;
use automata::words::{Alphabet, Example, JointAlphabet, Label, Lasso, Letter, Numbering};
use automata::{Error, Result};
use rustc_hash::FxHashMap;

use crate::packed::PackedExamples;
use crate::sample::{Origins, Sample};
use crate::timelines::Timelines;

/// A sample over letter classes, in place of one with open letters.
pub struct OverClasses {
    pub sample: Sample,
    /// Whether it has the same words in the same order. If not, some letter was widened to a class around it.
    pub is_exact: bool,
}

impl Sample {
    pub(super) fn letters_in_use(&self) -> Vec<Letter> {
        let used = Letter::along(self.used_letters()).filter(|&(_, is_used)| is_used);
        used.map(|(letter, _)| letter).collect()
    }

    /// The same words in the same order over these `names`, which begin with the old ones. Each letter is open.
    fn opened(&self, names: Vec<String>) -> Self {
        let letters = self.letters_in_use();
        let labels = Vec::from_iter(letters.iter().map(|&letter| self.alphabet.label(&[letter])));
        let (alphabet, open_letters) = Alphabet::open(names, &labels);
        let mut images = vec![Letter::default(); self.alphabet.len()];
        for (letter, open_letter) in letters.into_iter().zip(open_letters) {
            images[letter] = open_letter;
        }
        let mut examples = self.examples.clone();
        examples.rename_letters(&images);
        Self { alphabet, examples, origins: Arc::clone(&self.origins) }
    }

    /// The same words in the same order, with an open letter for each class. `None` if each letter in use is a
    /// single valuation, or is open already.
    pub fn with_classes_opened(&self) -> Option<Self> {
        self.has_wide_classes().then(|| self.opened(self.names().to_vec()))
    }

    /// Whether its letters are classes, and some class in use has several valuations.
    pub(crate) fn has_wide_classes(&self) -> bool {
        !self.has_open_letters() && !self.alphabet.are_single_valuations(&self.letters_in_use())
    }

    /// The same words in the same order, as they speak of these `propositions`. Words without a header leave open
    /// even those that none of them names.
    pub fn opened_to(&self, propositions: &[String]) -> Cow<'_, Self> {
        if !self.leaves_other_names_open() {
            return Cow::Borrowed(self);
        }
        let joint = JointAlphabet::of_any_size([(self.names(), false), (propositions, false)]);
        match joint.names.len() > self.names().len() {
            true => Cow::Owned(self.opened(joint.names)),
            false => Cow::Borrowed(self),
        }
    }

    /// The same lines as mere words, whose letters are open where a recorded value is unknown. That is done for the
    /// runs whose sign is `wanted`. `None` if they have no unknown value.
    pub fn with_unknown_values_open(&self, wanted: impl Fn(bool) -> bool) -> Option<Self> {
        self.origins
            .runs()
            .filter(|runs| runs.has_unknown_values() && self.require_words().is_ok())?;
        let (lines, _) = self.with_repeats();
        let timelines = Timelines::new(&lines, self.names());
        let mut labels = Numbering::default();
        let mut of_letters = vec![None; self.alphabet.len()];
        let mut of_cubes = FxHashMap::default();
        let mut examples = PackedExamples::default();
        for (line, Example { word, positive }) in lines.examples.iter().enumerate() {
            let timeline =
                timelines.run(line).filter(|_| wanted(positive)).map(|_| timelines.of(line));
            let mut number = |label| Letter::new(labels.insert_full(label).0);
            let (letters, loop_start) = match timeline.filter(|timeline| !timeline.is_known()) {
                Some(timeline) => {
                    let letter = |step| {
                        *of_cubes
                            .entry(timeline.cube(step))
                            .or_insert_with_key(|cube| number(Label::cube(cube)))
                    };
                    (
                        Vec::from_iter((0..timeline.steps).map(letter)),
                        timeline.loop_start.unwrap_or(timeline.steps),
                    )
                }
                None => {
                    let letter = |&old: &Letter| {
                        *of_letters[old].get_or_insert_with(|| number(self.alphabet.label(&[old])))
                    };
                    (word.letters().iter().map(letter).collect(), word.spoke().len())
                }
            };
            let (spoke, cycle) = letters.split_at(loop_start);
            let word = Lasso::new(spoke, cycle);
            examples.push_numbered(&Example { word, positive }, lines.examples.ordinal(line));
        }
        (!of_cubes.is_empty()).then_some(())?;
        let (mut alphabet, letters) =
            Alphabet::of_labels(self.names().to_vec(), &Vec::from_iter(labels));
        alphabet.declare_each(self.variables_of(self.names()));
        examples.map_letters(|letter| letters[letter]);
        let origins = Arc::new(Origins { recorded: None, ..Origins::clone(&self.origins) });
        Some(Self { origins, ..Self::unchecked(alphabet, examples) })
    }

    /// The words over the widest of their open letters. `None` if the letters are not open, or if two of them
    /// overlap and neither lies within the other.
    pub fn over_widest_letters(&self, limits: &Limits) -> Result<Option<OverClasses>> {
        let Some(labels) = self.alphabet.open_letters() else { return Ok(None) };
        match self.widened(labels, limits) {
            // The instances of the letters can still be learned from.
            Err(Error::Limit(_)) => Ok(None),
            other => other,
        }
    }

    fn widened(&self, labels: &[Label], limits: &Limits) -> Result<Option<OverClasses>> {
        let mut letters = self.letters_in_use();
        letters.sort_by_cached_key(|&letter| Reverse(labels[letter].share()));
        let mut classes: Vec<Label> = Vec::new();
        // The places of the classes with several valuations. Only those can have another letter within them.
        let mut wide: Vec<usize> = Vec::new();
        let mut class_of = vec![0; labels.len()];
        for &letter in &letters {
            let label = &labels[letter];
            let meets = |&class: &usize| classes[class].intersects(label) != Ok(false);
            class_of[letter] = match wide.iter().copied().find(meets) {
                Some(class) if label.without(&classes[class])?.is_false() => class,
                Some(_) => return Ok(None),
                None => {
                    wide.extend((!label.is_valuation(self.names().len())).then_some(classes.len()));
                    classes.push(label.clone());
                    classes.len() - 1
                }
            };
            limits.check_letters(classes.len())?;
        }
        let mut alphabet = Alphabet::cut_by(self.names().to_vec(), &classes, limits)?;
        alphabet.declare_each(self.variables_of(self.names()));
        alphabet.other_orders.clone_from(&self.alphabet.other_orders);
        let least = Vec::from_iter(
            class_of.iter().filter_map(|&class| classes.get(class).map(Label::least)),
        );
        let sample = Self::over_classes(alphabet, &least, self.examples.clone());
        Ok(Some(OverClasses {
            sample: Self { origins: Arc::clone(&self.origins), ..sample },
            is_exact: classes.len() == letters.len(),
        }))
    }
}

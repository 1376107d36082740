//! What the letters `0..n` of the algorithms stand for.

use super::classes::Classes;
use super::label::{Label, Valuation};
use super::{Letter, Numbering};
use crate::error::{Error, Result};
use crate::limits::{Limits, MAX_PROPOSITIONS};

/// Either plain letters, which are the one-hot valuations of their names, or classes that
/// partition all valuations.
#[derive(Clone, Debug)]
pub(crate) struct Alphabet {
    names: Vec<String>,
    /// The least valuation of each letter. Those of classes ascend.
    least: Vec<Valuation>,
    /// `None` for plain letters.
    classes: Option<Classes>,
    /// Whether each letter is just one valuation.
    is_single: Vec<bool>,
}

/// Checks a list of letters or propositions for repeats and for its length.
pub(crate) fn check_names(names: &[String]) -> Result<()> {
    if names.len() > MAX_PROPOSITIONS {
        let cause = format!("more than {MAX_PROPOSITIONS} propositions or plain letters");
        return Err(Error::Limit(cause));
    }
    let mut seen = Numbering::default();
    match names.iter().find(|name| !seen.insert(*name)) {
        Some(name) => Err(Error::Invalid(format!("{name:?} is declared twice"))),
        None => Ok(()),
    }
}

impl Alphabet {
    pub fn plain(names: Vec<String>) -> Self {
        let least = (0..names.len()).map(|letter| Valuation::new([letter])).collect();
        Self { is_single: vec![true; names.len()], names, least, classes: None }
    }

    /// All classes into which `labels` cut the valuations.
    pub fn cut_by(names: Vec<String>, labels: &[Label], limits: &Limits) -> Result<Self> {
        let classes = if labels.iter().all(|label| label.is_valuation(names.len())) {
            let mut valuations: Vec<Valuation> = labels.iter().map(Label::least).collect();
            valuations.sort_unstable();
            Classes::of_valuations(&valuations, names.len())
        } else {
            Classes::cut_by(labels, limits)?
        };
        limits.check_letters(classes.least().len())?;
        let is_single = classes.sizes(names.len()).into_iter().map(|size| size == 1).collect();
        Ok(Self { names, least: classes.least().to_vec(), classes: Some(classes), is_single })
    }

    /// The alphabet of a sample whose words are written with the satisfiable `formulas`, and
    /// whether one of them spans several classes.
    ///
    /// A formula stands for the class of its least valuation. The classes that none stands for can
    /// be exponentially many and no word tells them apart, so together they are one letter.
    pub fn used_by(
        names: Vec<String>,
        formulas: &[Label],
        limits: &Limits,
    ) -> Result<(Self, bool)> {
        let mut classes = Numbering::default();
        let mut spanning = false;
        for formula in formulas {
            let mut class = formula.clone();
            if !formula.is_valuation(names.len()) {
                let least = formula.least();
                for other in formulas {
                    if other != formula && class.intersects(other) {
                        let inside = other.contains(&least);
                        class = if inside { class.and(other) } else { class.without(other) }?;
                    }
                }
            }
            spanning |= class != *formula;
            classes.insert(class);
            limits.check_letters(classes.len())?;
        }
        let classes: Vec<Label> = classes.into_iter().collect();
        Ok((Self::cut_by(names, &classes, limits)?, spanning))
    }

    /// The plain letters, or the propositions.
    pub fn names(&self) -> &[String] {
        &self.names
    }

    pub fn is_plain(&self) -> bool {
        self.classes.is_none()
    }

    pub fn len(&self) -> usize {
        self.least.len()
    }

    pub fn least(&self, letter: Letter) -> &Valuation {
        &self.least[letter]
    }

    /// The class whose least valuation is `valuation`.
    pub fn letter(&self, valuation: &Valuation) -> Option<Letter> {
        self.least.binary_search(valuation).ok()
    }

    /// Whether each of the classes `letters` holds just one valuation.
    pub fn are_single_valuations(&self, letters: &[Letter]) -> bool {
        letters.iter().all(|&letter| self.is_single[letter])
    }

    /// The valuations that belong to one of `letters`.
    pub fn label(&self, letters: &[Letter]) -> Label {
        if let [letter] = *letters
            && self.is_single[letter]
        {
            return Label::cube(&self.least[letter].cube(self.names.len()));
        }
        let mut chosen = vec![false; self.len()];
        for &letter in letters {
            chosen[letter] = true;
        }
        match &self.classes {
            Some(classes) => classes.union(&chosen),
            None => Label::one_hot(&chosen),
        }
    }
}

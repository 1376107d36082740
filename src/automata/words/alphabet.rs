//! What the letters `0..n` of the algorithms stand for.
//!
//! | kind of letter | example | stands for |
//! |---|---|---|
//! | plain | `b`, of `a b c` | the valuation in which only `b` holds |
//! | class | `p & !q` | valuations that nothing in the input tells apart. The classes partition all valuations. |
//! | open | `p` beside `q` | valuations that a sign holds for. Open letters may overlap, so no table is over them. |
//!
//! A class is known by its least valuation, and classes are numbered in that order. So the numbers do not depend on the
//! order of the input.

use std::sync::OnceLock;

use rayon::prelude::*;

use super::classes::Classes;
use super::formula::BooleanFormula;
use super::label::Label;
use super::lasso::{Lasso, Letter};
use super::numbering::Numbering;
use super::valuation::Valuation;
use super::variable::{Declaration, Variable, declarations};
use crate::error::Result;
use crate::limits::Limits;

/// Either plain letters, which are the one-hot valuations of their names, or classes that
/// partition all valuations. Only a sample can have a third kind: *open* letters, which may overlap.
#[derive(Clone, Debug)]
pub struct Alphabet {
    names: Vec<String>,
    variables: Vec<Declaration>,
    /// The least valuation of each letter. For classes, these ascend.
    least: Vec<Valuation>,
    /// `None` for plain letters. The diagram of single valuations is large and seldom needed, so it
    /// is built on demand.
    classes: Option<OnceLock<Classes>>,
    /// Whether each letter is just one valuation.
    is_single: Vec<bool>,
    /// The valuations of each open letter. Empty for the other kinds.
    open: Vec<Label>,
    /// Other orders in which the sample's headers list the names. Each has the new place of every name.
    pub other_orders: Vec<Vec<usize>>,
}

impl Alphabet {
    pub fn plain(names: Vec<String>) -> Self {
        let least = (0..names.len()).map(|letter| Valuation::new([letter])).collect();
        Self::of_disjoint_letters(vec![true; names.len()], names, least, None)
    }

    fn of_disjoint_letters(
        is_single: Vec<bool>,
        names: Vec<String>,
        least: Vec<Valuation>,
        classes: Option<OnceLock<Classes>>,
    ) -> Self {
        let variable = |name: &String| {
            if classes.is_none() { Variable::of_events() } else { Variable::declared_by(name) }
        };
        let variables = declarations(names.iter().map(variable));
        Self {
            names,
            variables,
            least,
            classes,
            is_single,
            open: Vec::new(),
            other_orders: Vec::new(),
        }
    }

    /// A letter for each of `valuations`, and one for all others if there are any.
    pub fn of_valuations(names: Vec<String>, mut least: Vec<Valuation>) -> Self {
        least.par_sort_unstable();
        least.dedup();
        let mut is_single = vec![true; least.len()];
        let all = std::iter::successors(Some(Valuation::default()), |v| v.successor(names.len()));
        if let Some((place, gap)) = all.enumerate().find(|(place, v)| least.get(*place) != Some(v))
        {
            least.insert(place, gap);
            is_single.insert(place, 1_usize.checked_shl(names.len() as u32) == Some(least.len()));
        }
        Self::of_disjoint_letters(is_single, names, least, Some(OnceLock::new()))
    }

    /// Works like [`Self::of_valuations`], and also gives the letter of each valuation. It sorts only once.
    pub fn with_letters_of(names: Vec<String>, valuations: &[Valuation]) -> (Self, Vec<Letter>) {
        let order = ascending(valuations);
        let sorted = order.par_iter().map(|&place| valuations[place].clone()).collect();
        let alphabet = Self::of_valuations(names, sorted);
        let letters = alphabet.letters_in_order(valuations, order);
        (alphabet, letters)
    }

    /// An open letter for each of the distinct and satisfiable `labels`, and the letter of each.
    pub fn open(names: Vec<String>, labels: &[Label]) -> (Self, Vec<Letter>) {
        let mut order = Vec::from_iter(0..labels.len());
        order.sort_by_cached_key(|&place| {
            let label = &labels[place];
            let nodes = (2..label.size()).map(|node| label.branch(node));
            (
                label.least(),
                Vec::from_iter(nodes.map(|branch| [branch.proposition, branch.low, branch.high])),
            )
        });
        let mut letters = vec![Letter::default(); labels.len()];
        Letter::along(&order).for_each(|(letter, &place)| letters[place] = letter);
        let open = Vec::from_iter(order.iter().map(|&place| labels[place].clone()));
        let alphabet = Self {
            least: open.iter().map(Label::least).collect(),
            is_single: open.iter().map(|label| label.is_valuation(names.len())).collect(),
            classes: Some(OnceLock::new()),
            variables: declarations(names.iter().map(|name| Variable::declared_by(name))),
            names,
            open,
            other_orders: Vec::new(),
        };
        (alphabet, letters)
    }

    /// Works like [`Self::open`], but the letters are not open if each of the `labels` is a single valuation.
    pub fn of_labels(names: Vec<String>, labels: &[Label]) -> (Self, Vec<Letter>) {
        match labels.iter().all(|label| label.is_valuation(names.len())) {
            true => Self::with_letters_of(names, &Vec::from_iter(labels.iter().map(Label::least))),
            false => Self::open(names, labels),
        }
    }

    /// All classes into which `labels` cut the valuations.
    pub fn cut_by(names: Vec<String>, labels: &[Label], limits: &Limits) -> Result<Self> {
        if labels.iter().all(|label| label.is_valuation(names.len())) {
            let alphabet = Self::of_valuations(names, labels.iter().map(Label::least).collect());
            return limits.check_letters(alphabet.len()).map(|()| alphabet);
        }
        let classes = Classes::cut_by(labels, limits)?;
        let is_single = classes.sizes(names.len()).into_iter().map(|size| size == 1).collect();
        let least = classes.least().to_vec();
        Ok(Self::of_disjoint_letters(is_single, names, least, Some(classes.into())))
    }

    /// The alphabet of a sample whose words are written with the satisfiable `formulas`, if these are not open.
    ///
    /// A formula stands for the class of its least valuation. The classes that none stands for can
    /// be exponentially many and no word tells them apart, so together they are one letter.
    pub fn used_by(names: Vec<String>, formulas: &[Label], limits: &Limits) -> Result<Self> {
        let mut classes = Numbering::default();
        let mut excess = 0;
        for formula in formulas {
            let class = if formula.is_valuation(names.len()) {
                formula.clone()
            } else {
                least_class(formula, formulas, &mut excess, limits)?
            };
            classes.insert(class);
            limits.check_letters(classes.len())?;
        }
        let classes: Vec<Label> = classes.into_iter().collect();
        Self::cut_by(names, &classes, limits)
    }

    /// The plain letters, or the propositions.
    pub fn names(&self) -> &[String] {
        &self.names
    }

    pub fn is_plain(&self) -> bool {
        self.classes.is_none()
    }

    /// The valuations of each letter, if the letters are open.
    pub fn open_letters(&self) -> Option<&[Label]> {
        (!self.open.is_empty()).then_some(&self.open)
    }

    /// Plain letters are the values of one variable, and so are `mode = idle` and `mode = busy`.
    pub fn variables(&self) -> &[Declaration] {
        &self.variables
    }

    /// Lets a reader say which variable a proposition speaks of, where it knows that.
    pub fn declare(&mut self, variable_of: impl Fn(&str) -> Option<Variable>) {
        let variable =
            |name: &String| variable_of(name).unwrap_or_else(|| Variable::declared_by(name));
        self.variables = declarations(self.names.iter().map(variable));
    }

    /// Declares the variable of each proposition in turn.
    pub fn declare_each(&mut self, variables: impl IntoIterator<Item = Variable>) {
        self.variables = declarations(variables.into_iter());
    }

    pub fn len(&self) -> usize {
        self.least.len()
    }

    pub fn least(&self, letter: Letter) -> &Valuation {
        &self.least[letter]
    }

    /// Whether two letters have a valuation in common. If their labels are too large to tell, they may.
    pub fn meet(&self, left: Letter, right: Letter) -> bool {
        let intersect = |labels: &[Label]| labels[left].intersects(&labels[right]) != Ok(false);
        left == right || self.open_letters().is_some_and(intersect)
    }

    /// The first step at which the letters of two words do not meet. `None` if there is none before one ends.
    pub fn first_difference(&self, left: &Lasso, right: &Lasso) -> Option<usize> {
        let [ours, theirs] = [left, right].map(|word| word.cycle().len().max(1));
        // Equal letters for this long mean equal words. Open letters can meet until all pairs have come up.
        let looping = if self.open.is_empty() { ours + theirs } else { ours * theirs };
        let steps = left.spoke().len().max(right.spoke().len()) + looping;
        let mut pairs = left.unrolled().zip(right.unrolled()).take(steps);
        pairs.position(|(left, right)| !self.meet(left, right))
    }

    /// The rank of each of the `letters`, if each name moves to its place in `order`.
    pub fn ranks_under(&self, order: &[usize], letters: &[Letter]) -> Result<Vec<Letter>> {
        let least_valuation = |&letter: &Letter| {
            if self.is_plain() {
                // Plain letters go by their names. Of two valuations, the one with the later name is less.
                return Ok(Valuation::new([order.len() - 1 - order[letter.index()]]));
            }
            Ok(self.label(&[letter]).renamed(order)?.least())
        };
        let least: Vec<Valuation> = letters.iter().map(least_valuation).collect::<Result<_>>()?;
        let mut sorted = least.clone();
        sorted.sort_unstable();
        let rank =
            |valuation: &Valuation| Letter::new(sorted.partition_point(|other| other < valuation));
        Ok(least.iter().map(rank).collect())
    }

    /// For each letter, which of the `labels` has it. They part the valuations, and cut no letter.
    pub fn places_among(&self, labels: &[Label], limits: &Limits) -> Result<Vec<u32>> {
        let classes = Classes::cut_by(labels, limits)?;
        let place =
            |least| labels.iter().position(|label| label.contains(least)).expect("one has it");
        let places = Vec::from_iter(classes.least().iter().map(place));
        Ok(self.least.iter().map(|valuation| places[classes.class_of(valuation)] as u32).collect())
    }

    /// The class whose least valuation is `valuation`.
    pub fn letter(&self, valuation: &Valuation) -> Option<Letter> {
        self.least.binary_search(valuation).ok().map(Letter::new)
    }

    /// The class of each of these least `valuations`. Millions are sorted far faster than they are searched for.
    pub fn letters(&self, valuations: &[Valuation]) -> Vec<Letter> {
        self.letters_in_order(valuations, ascending(valuations))
    }

    /// `order` lists the places of the `valuations` so that they ascend.
    fn letters_in_order(&self, valuations: &[Valuation], order: Vec<usize>) -> Vec<Letter> {
        let mut letters = vec![Letter::default(); valuations.len()];
        let mut letter = 0;
        for place in order {
            let further =
                self.least[letter..].iter().position(|valuation| *valuation == valuations[place]);
            letter += further.expect("it is the least of its class");
            letters[place] = Letter::new(letter);
        }
        letters
    }

    /// Whether each of the classes `letters` holds just one valuation.
    pub fn are_single_valuations(&self, letters: &[Letter]) -> bool {
        letters.iter().all(|&letter| self.is_single[letter])
    }

    /// The alphabet of a sample with these names and no word.
    pub fn without_letters(&self) -> Self {
        if self.is_plain() {
            self.clone()
        } else {
            Self::of_valuations(self.names.clone(), Vec::new())
        }
    }

    /// The valuations that belong to some letter.
    pub fn domain(&self) -> Label {
        if self.is_plain() {
            Label::one_hot(&vec![true; self.len()])
        } else {
            Label::constant(true)
        }
    }

    fn diagram_of_singles(&self) -> Classes {
        let singles = (0..self.len()).filter(|&letter| self.is_single[letter]);
        let singles: Vec<Valuation> = singles.map(|letter| self.least[letter].clone()).collect();
        Classes::of_valuations(&singles, self.names.len())
    }

    /// The valuations that belong to one of `letters`. Open ones must come one at a time.
    pub fn label(&self, letters: &[Letter]) -> Label {
        if let Some(open) = self.open_letters() {
            let [letter] = *letters else { unreachable!("no table is over open letters") };
            return open[letter].clone();
        }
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
            Some(classes) => classes.get_or_init(|| self.diagram_of_singles()).union(&chosen),
            None => Label::one_hot(&chosen),
        }
    }
}

/// The class of the least valuation of `formula`, when `formulas` cut the valuations.
///
/// `excess` counts the decision nodes that all steps have made beyond their share. The limit is on
/// those, so that it stops a few intricate formulas and not many plain ones.
pub(crate) fn least_class(
    formula: &Label,
    formulas: &[Label],
    excess: &mut usize,
    limits: &Limits,
) -> Result<Label> {
    let least = formula.least();
    let others = formulas.iter().filter(|&other| other != formula);
    // The cubes that hold go first: they keep the diagram small, and leave fewer others that meet it.
    let (first, rest): (Vec<_>, Vec<_>) =
        others.partition(|other| other.contains(&least) && other.is_cube());
    let mut class = formula.clone();
    for other in first.into_iter().chain(rest) {
        if class.intersects(other)? {
            class = if other.contains(&least) { class.and(other) } else { class.without(other) }?;
            *excess += class.size().saturating_sub(BooleanFormula::NODES_PER_TERM);
            limits.check("telling the letter classes apart", 0, *excess)?;
        }
    }
    Ok(class)
}

/// The places of the `valuations`, in their ascending order.
fn ascending(valuations: &[Valuation]) -> Vec<usize> {
    // The first 64 propositions mostly decide, and so are kept beside each place.
    let keyed =
        |(place, valuation): (usize, &Valuation)| (valuation.bits_from(0).reverse_bits(), place);
    let mut order = Vec::from_iter(valuations.iter().enumerate().map(keyed));
    order.par_sort_unstable_by(|left, right| {
        left.0.cmp(&right.0).then_with(|| valuations[left.1].cmp(&valuations[right.1]))
    });
    order.into_iter().map(|(_, place)| place).collect()
}

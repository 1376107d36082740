//! A lower and an upper bound on the language of the answer.
//!
//! The options `at_least`, `at_most` and `given` come to two disjoint languages: the words that the answer must
//! accept, and those that it must reject. All other words are free.

use std::cell::OnceCell;
use std::sync::Arc;

use super::options::Options;
use super::restriction::Restriction;
use automata::search::{Attempt, Budget, Control, Stop, if_done};
use automata::words::{JointAlphabet, Label, Numbering, RunMarker, Word, places_of};
use automata::{AcceptedWords, Automaton, Error, Result, SHOWN_CHARACTERS, abridged, message};
use fastrand::Rng;
use ltl::{Formula, Ltl, ROUGH_TRANSLATION, Specification};
use samples::{AutomatonVerdicts, FormulaVerdicts, Sample};

/// The work on the automata of what the caller knows, which is about ten seconds.
pub const SPECIFICATION_WORK: u64 = 2_000_000_000;

/// One of the two bounds.
pub struct Bound {
    /// The words that must get the sign of this bound.
    pub required: Automaton,
    /// The language as the caller gave it. It may have words that the assumption rules out.
    pub language: Automaton,
    /// The same as a formula, unless an automaton was given.
    pub formula: Option<Ltl>,
}

/// All automata are complete, and over the same `names`.
pub struct Bounds {
    /// The names of the sample come first.
    pub names: Arc<[String]>,
    pub is_plain: bool,
    /// The upper bound, whose words are those to reject, and then the lower bound.
    sides: [Bound; 2],
}

impl Bounds {
    /// `None` if the `options` ask for no bound. No LTLf formula accepts the empty run, so that is free if the
    /// bounds are `for_formula`.
    pub fn new(
        sample: &Sample,
        options: &Options,
        for_formula: bool,
        control: &Control,
    ) -> Result<Option<Self>> {
        if !options.has_bounds() {
            return Ok(None);
        }
        // No answer can do without these, so they may take a little longer than the timeout.
        let overtime = control.overtime(0);
        let budget = &mut overtime.budget(SPECIFICATION_WORK);
        let bounds = Self::translated(sample, options, for_formula, budget).map_err(too_large)?;
        if let Some(word) = bounds.crossing(budget).map_err(too_large)? {
            return Err(Error::Invalid(message![
                "the bounds cross: the option `at_least` demands the word ",
                abridged(word, SHOWN_CHARACTERS),
                ", but the option `at_most` forbids it"
            ]));
        }
        Ok(Some(bounds))
    }

    /// The alphabet of the sample and the specifications together.
    pub fn alphabet(sample: &Sample, options: &Options) -> Result<JointAlphabet> {
        let specifications = || options.specifications().map(|(_, specification)| specification);
        let joint = joint_alphabet((sample.names(), sample.is_plain()), specifications())?;
        // Without a sample to say that only letters occur, each specification has to.
        let has_all_letters =
            |it: &Specification| it.is_plain() && it.names().len() == joint.names.len();
        let has_only_letters = match sample.names().is_empty() {
            true => specifications().all(has_all_letters),
            false => sample.is_plain(),
        };
        Ok(JointAlphabet { is_plain: joint.is_plain && has_only_letters, ..joint })
    }

    fn translated(
        sample: &Sample,
        options: &Options,
        for_formula: bool,
        budget: &mut Budget,
    ) -> Attempt<Self> {
        let JointAlphabet { names, is_plain } = Self::alphabet(sample, options)?;
        let mut matters = conjunction(&options.given, &names, budget)?;
        if is_plain {
            let letters = Label::one_hot(&vec![true; names.len()]);
            matters = matters.and(&Automaton::of_letters(&names, letters)?, budget)?;
        } else if let Some(run_marker) = sample.run_marker() {
            matters =
                matters.and(&Automaton::of_all_runs(&names, run_marker, !for_formula)?, budget)?;
        }
        let most = conjunction(&options.at_most, &names, budget)?;
        let mut least = Automaton::constant(&names, false);
        for specification in &options.at_least {
            least = least.or(&specification.automaton(budget)?, budget)?;
        }
        let formulas = |specifications: &[Specification]| {
            let over_names = |formula: &Formula| {
                let is_on_runs =
                    sample.has_whole_runs() && RunMarker::place_in(names.iter()).is_some();
                let ltl = if is_on_runs { formula.outline.formula() } else { formula.meaning() };
                ltl.renamed(&Vec::from_iter(
                    places_of(&formula.names, &names).into_iter().flatten(),
                ))
            };
            specifications.iter().map(|it| it.formula().map(over_names)).collect::<Option<Vec<_>>>()
        };
        let upper = Bound {
            required: matters.without(&most, budget)?,
            language: most,
            formula: formulas(&options.at_most).map(Ltl::and),
        };
        let lower = Bound {
            required: matters.and(&least, budget)?,
            language: least,
            formula: formulas(&options.at_least).map(Ltl::or),
        };
        Ok(Self { names: names.into(), is_plain, sides: [upper, lower] })
    }

    /// The bound that has the words with this sign.
    pub fn side(&self, positive: bool) -> &Bound {
        &self.sides[usize::from(positive)]
    }

    /// Those of the two bounds that were given as formulas.
    pub fn formulas(&self) -> Vec<Ltl> {
        self.sides.iter().filter_map(|side| side.formula.clone()).collect()
    }

    /// The number of states of the larger bound.
    pub fn states(&self) -> usize {
        self.side(false).required.states().max(self.side(true).required.states())
    }

    /// A word that must get both signs.
    fn crossing(&self, budget: &mut Budget) -> Attempt<Option<Word>> {
        let both = self.side(true).required.and(&self.side(false).required, budget)?;
        Ok(both.accepted_word(self.is_plain, &budget.control.limits)?)
    }

    /// A safety language has every word of which it has all prefixes. So the `restriction` can narrow the bounds,
    /// or rule them out.
    pub fn narrowed_by(mut self, restriction: &Restriction, control: &Control) -> Result<Self> {
        let Some(sign_of_sink) = restriction.by_sink else { return Ok(self) };
        let closed = &mut self.sides[usize::from(!sign_of_sink)];
        closed.required = closed.required.safety_closure()?;
        let overtime = control.overtime(0);
        match self.crossing(&mut overtime.budget(SPECIFICATION_WORK)).map_err(too_large)? {
            None => Ok(self),
            Some(word) => {
                let (kind, verdict) =
                    if sign_of_sink { ("guarantee", "reject") } else { ("safety", "accept") };
                Err(Error::Invalid(format!(
                    "no {kind} automaton lies between the bounds: it would have to {verdict} the word {}",
                    abridged(word, SHOWN_CHARACTERS)
                ).into()))
            }
        }
    }

    /// The lines of `sample` that no answer between the bounds gets right, ascending.
    pub fn contradicting_lines(&self, sample: &Sample) -> Result<Vec<usize>> {
        let mut allowed = self.side(false).required.complement()?;
        if self.is_plain {
            allowed = allowed.renumbered()?.over_plain_letters()?;
        }
        let wrong_with_sign = |automaton: &Automaton, positive: bool| {
            let lines = automaton.misclassified_indices(sample).into_iter();
            lines.filter(move |&line| sample.examples.is_positive(line) == positive)
        };
        let mut lines = Vec::from_iter(
            wrong_with_sign(&allowed, true)
                .chain(wrong_with_sign(&self.side(true).required, false)),
        );
        lines.sort_unstable();
        Ok(lines)
    }

    /// The words that must get the sign `positive`, and to which `automaton` gives the other one.
    pub fn missed_by(
        &self,
        automaton: &Automaton,
        positive: bool,
        budget: &mut Budget,
    ) -> Attempt<Automaton> {
        let required = &self.side(positive).required;
        if positive { required.without(automaton, budget) } else { required.and(automaton, budget) }
    }

    /// Whether the language of `automaton` lies between the bounds.
    pub fn admit(&self, automaton: &Automaton, budget: &mut Budget) -> Attempt<bool> {
        Ok(self.missed_by(automaton, true, budget)?.is_empty()
            && self.missed_by(automaton, false, budget)?.is_empty())
    }

    /// Up to `count` distinct random words that `automaton` accepts. The automaton must be over the names of the
    /// bounds. After a timeout, only one word is drawn.
    pub fn words_of(
        &self,
        automaton: &Automaton,
        count: usize,
        seed: u64,
        control: &Control,
    ) -> Result<Vec<Word>> {
        /// So many draws for each word let a small language show all that it has.
        const DRAWS: usize = 3;
        let mut drawer = AcceptedWords::new(automaton, Rng::with_seed(seed));
        let mut words = Numbering::default();
        for (letters, spoke) in std::iter::from_fn(|| drawer.lasso()).take(DRAWS * count) {
            words.insert(Word::of_letters(Arc::clone(&self.names), self.is_plain, &letters, spoke));
            if words.len() == count || !control.has_time()? {
                break;
            }
        }
        Ok(words.into_iter().collect())
    }
}

/// The alphabet that has the `first` names, and then those of the `specifications`.
pub fn joint_alphabet<'a>(
    first: (&'a [String], bool),
    specifications: impl IntoIterator<Item = &'a Specification>,
) -> Result<JointAlphabet> {
    let others = specifications.into_iter().map(|it| (it.names(), it.is_plain()));
    JointAlphabet::of([first].into_iter().chain(others))
}

/// The automaton of the words that satisfy all `specifications`. Its propositions begin with the `names`.
pub fn conjunction(
    specifications: &[Specification],
    names: &[String],
    budget: &mut Budget,
) -> Attempt<Automaton> {
    let mut all = Automaton::constant(names, true);
    for specification in specifications {
        all = all.and(&specification.automaton(budget)?, budget)?;
    }
    Ok(all)
}

/// Says why there is no automaton for what the caller knows.
pub fn too_large(stop: Stop) -> Error {
    let what = "the automata of the assumption and the bounds";
    match stop {
        Stop::Failed(error) => error,
        Stop::GaveUp => Error::Limit(format!("{what} are too large").into()),
        Stop::TimedOut => {
            Error::Limit(message!["the option `timeout` leaves no time for ", format!("{what}")])
        }
    }
}

/// The lines of `sample` that may satisfy all that is `given`, and the other lines.
pub fn without_ignored(
    sample: &Sample,
    given: &[Specification],
    control: &Control,
) -> Result<[Sample; 2]> {
    let mut ignored = Vec::new();
    for specification in given {
        ignored.extend(rejected_lines(specification, sample, control)?);
    }
    ignored.sort_unstable();
    ignored.dedup();
    Ok([sample.without(&ignored), sample.select(ignored.into_iter())])
}

/// The lines of `sample` of which the `specification` rejects every word, ascending. Their signs do not matter.
fn rejected_lines(
    specification: &Specification,
    sample: &Sample,
    control: &Control,
) -> Result<Vec<usize>> {
    let budget = &mut control.budget(ROUGH_TRANSLATION);
    if sample.opened_to(specification.names()).has_open_letters() {
        let automaton = if_done(specification.automaton(budget))?;
        return Ok(automaton.map_or(Vec::new(), |it| it.lines_without_accepted_word(sample)));
    }
    let translated = OnceCell::new();
    let wrong = match (specification.formula(), specification.given_automaton()) {
        (Some(formula), _) => {
            let automaton = || {
                let automaton = formula.rough_automaton(budget)?;
                Ok(translated.get_or_init(|| automaton).as_ref())
            };
            formula.mistakes(sample, automaton)?.lines
        }
        (None, automaton) => automaton.map_or(Vec::new(), |it| it.misclassified_indices(sample)),
    };
    let is_rejected =
        |line: &usize| wrong.binary_search(line).is_ok() == sample.examples.is_positive(*line);
    Ok((0..sample.len()).filter(is_rejected).collect())
}

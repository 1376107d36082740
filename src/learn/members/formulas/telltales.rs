//! Tells a few words from all others by a few of their letters.
//!
//! A *telltale* of a word is a literal at some position, or a short stretch of literals anywhere. A word gets the
//! telltales that rule out the most other words for their size, until none is left. That conjunction often fits
//! further words, which then need none of their own.

use crate::task::Task;
use automata::search::bits::log2;
use automata::words::{Example, StepSet};
use ltl::{Ltl, Truth, Written};
use rustc_hash::FxHashMap;

/// The letters that may be read for all telltales, which takes about a second.
const WORK: usize = 60_000_000;
/// Positions further on make long formulas.
const LAST_POSITION: usize = 40;
const LONGEST_STRETCH: usize = 3;
/// When so few unwanted words are left, the negations of their telltales are tried too.
const FEW_UNWANTED: usize = 4;

/// The wanted and the unwanted words that have a telltale, and its nodes.
struct Extent {
    wanted: StepSet,
    unwanted: StepSet,
    nodes: usize,
}

fn telltales_of(example: &Example, task: &Task, looks_anywhere: bool) -> Vec<Ltl> {
    /// With more propositions, only the true ones are tried, as for events.
    const FEW_PROPOSITIONS: usize = 12;
    let literals_of = |letter| {
        let all = (0..task.propositions).map(move |name| (name, task.holds(name, letter)));
        let telling = all.filter(|&(_, value)| value || task.propositions <= FEW_PROPOSITIONS);
        Vec::from_iter(telling.map(|(name, value)| Ltl::literal(name, value)))
    };
    let length = (example.word.letters().len() + example.word.cycle().len()).min(LAST_POSITION);
    let steps = Vec::from_iter(example.word.unrolled().take(length).map(literals_of));
    let mut all = Vec::new();
    for (position, literals) in steps.iter().enumerate() {
        all.extend(literals.iter().map(|literal| literal.clone().next(position)));
    }
    for name in (0..task.propositions).filter(|_| looks_anywhere) {
        all.extend(
            [true, false]
                .map(|value| Ltl::literal(name, value).finally())
                .into_iter()
                .flat_map(|it| [it.negated(), it]),
        );
    }
    for literals in steps.iter().filter(|_| looks_anywhere) {
        for (place, first) in literals.iter().enumerate() {
            all.extend(
                literals[..place]
                    .iter()
                    .map(|second| Ltl::and([first.clone(), second.clone()]).finally()),
            );
        }
    }
    // Longer stretches keep to one proposition, or to the true ones, or they would be too many.
    for start in (0..steps.len()).filter(|_| looks_anywhere) {
        let mut stretches = steps[start].clone();
        for (distance, literals) in steps[start..].iter().enumerate().take(LONGEST_STRETCH).skip(1)
        {
            let is_true = |it: &Ltl| {
                it.find(&|part| matches!(part, Ltl::Literal(literal) if !literal.positive))
                    .is_none()
            };
            let longer = |stretch: &Ltl| {
                let fitting = literals.iter().filter(|&it| {
                    (is_true(it) && is_true(stretch)) || it.propositions() == stretch.propositions()
                });
                Vec::from_iter(
                    fitting
                        .map(|literal| Ltl::and([stretch.clone(), literal.clone().next(distance)])),
                )
            };
            stretches = stretches.iter().flat_map(longer).take(4 * task.propositions).collect();
            all.extend(stretches.iter().cloned().map(Ltl::finally));
        }
    }
    all
}

/// A formula that holds for all `wanted` words and for no `unwanted` one. `None` if the work does not suffice, or if
/// only a late position tells two words apart.
pub(super) fn separator(wanted: &[&Example], unwanted: &[&Example], task: &Task) -> Option<Ltl> {
    // A stretch that may come anywhere says nothing of a finite trace, and may not be of the kind asked for.
    let looks_anywhere = task.finite == 0 && task.restriction.by_sink.is_none();
    let letters = wanted.iter().chain(unwanted).map(|it| it.word.letters().len() + 10).sum();
    let extents = FxHashMap::default();
    let mut search = Search { wanted, unwanted, task, looks_anywhere, letters, extents, work: 0 };
    let found = [Greed::ShortCases, Greed::FewCases].map(|greed| search.cases(greed));
    found.into_iter().flatten().min_by_key(Ltl::length)
}

/// What the choice of the next telltale favours. Neither is better on all samples.
#[derive(Clone, Copy)]
enum Greed {
    ShortCases,
    FewCases,
}

struct Search<'a> {
    wanted: &'a [&'a Example],
    unwanted: &'a [&'a Example],
    task: &'a Task,
    looks_anywhere: bool,
    /// The work of reading all words once.
    letters: usize,
    extents: FxHashMap<Ltl, Extent>,
    work: usize,
}

impl Search<'_> {
    /// A disjunction with a case for each wanted word that no earlier case fits.
    fn cases(&mut self, greed: Greed) -> Option<Ltl> {
        let mut open = StepSet::filled(self.wanted.len(), true);
        let mut cases = Vec::new();
        while let Some(word) = open.first() {
            let (case, fitting) = self.case_for(word, open.clone(), greed)?;
            open = open & &!fitting;
            cases.push(case);
        }
        Some(Ltl::or(cases))
    }

    /// A conjunction that holds for this wanted `word` and no unwanted one, and those of the `fitting` words for
    /// which it holds.
    fn case_for(
        &mut self,
        word: usize,
        mut fitting: StepSet,
        greed: Greed,
    ) -> Option<(Ltl, StepSet)> {
        let mut telltales = telltales_of(self.wanted[word], self.task, self.looks_anywhere);
        self.keep_those_of(word, &mut telltales)?;
        let mut left = StepSet::filled(self.unwanted.len(), true);
        let mut chosen = Vec::new();
        while let Some(other) = left.first() {
            if self.looks_anywhere && left.count() <= FEW_UNWANTED {
                // What only the unwanted word has tells the two apart as well.
                let of_other = telltales_of(self.unwanted[other], self.task, true);
                let mut absences = Vec::from_iter(of_other.iter().map(Ltl::negated));
                self.keep_those_of(word, &mut absences)?;
                telltales.extend(absences);
            }
            self.work += telltales.len() * (self.wanted.len() + self.unwanted.len()) / 32;
            let worth = |telltale: &&Ltl| self.extents[*telltale].worth(&fitting, &left, greed);
            let best = telltales.iter().max_by(|a, b| worth(a).total_cmp(&worth(b)));
            let best = best.filter(|best| worth(best) > 0.0)?;
            fitting = fitting & &self.extents[best].wanted;
            left = left & &self.extents[best].unwanted;
            chosen.push(best.clone());
        }
        Some((Ltl::and(chosen), fitting))
    }

    /// Keeps the `telltales` that hold for this wanted `word`, and notes their extents. `None` if the work is spent.
    fn keep_those_of(&mut self, word: usize, telltales: &mut Vec<Ltl>) -> Option<()> {
        for telltale in telltales.iter() {
            if !self.extents.contains_key(telltale) {
                self.work += match telltale.reach() {
                    usize::MAX => self.letters,
                    _ => self.wanted.len() + self.unwanted.len(),
                };
                (self.work <= WORK).then_some(())?;
                self.extents.insert(telltale.clone(), self.extent_of(telltale));
            }
        }
        telltales.retain(|telltale| self.extents[telltale].wanted.contains(word));
        (self.work <= WORK).then_some(())
    }

    fn extent_of(&self, telltale: &Ltl) -> Extent {
        let is_true = |name, letter| self.task.holds(name, letter);
        let truth = |example: &Example| telltale.truth_on(&example.word, &is_true);
        Extent {
            wanted: StepSet::selecting(self.wanted, |example| truth(example) == Truth::True),
            unwanted: StepSet::selecting(self.unwanted, |example| truth(example) != Truth::False),
            nodes: Written::shortest(telltale).nodes(),
        }
    }
}

impl Extent {
    /// What the telltale does for its size, in a case that still holds for the `fitting` and the `left` words.
    fn worth(&self, fitting: &StepSet, left: &StepSet, greed: Greed) -> f32 {
        let still_left = left.count_shared(&self.unwanted) as usize;
        let narrowing = log2(2 * left.count() + 1) - log2(2 * still_left + 1);
        let kept = fitting.count_shared(&self.wanted) as usize;
        let breadth = match greed {
            Greed::ShortCases => 1.0 + log2(kept),
            Greed::FewCases => (kept * kept) as f32,
        };
        narrowing * breadth / (self.nodes + 1) as f32
    }
}

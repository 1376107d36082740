//! Conjunctions that hold in many contrast words and in no real one, found by trying all short ones.
//!
//! A rare rule gives growing no slope: its first conjuncts are as dense in the real words as in the contrast
//! words, to within chance. But nearly every conjunction holds in one of the first few hundred real
//! positions, so millions can be ruled out in a moment. Those with a part that no real word has are skipped.

use super::tuning::TUNING;
use super::words::Contrast;
use automata::search::lanes::Lanes;
use learn::members::formulas::{Evaluator, MOST_LITERALS, Mover, Rule, RuleCode, SHAPES};
use ltl::Operator;
use multiversion::multiversion;

/// A premise that holds in fewer contrast words cannot pay for a rule.
const FEWEST_WORDS: u32 = 16;

/// The positions at which a conjunction is looked for.
#[derive(Clone, Copy)]
pub(super) enum Scope {
    Anywhere,
    InCycle,
    AtStart,
}

impl Scope {
    fn operators(self) -> &'static [Operator] {
        match self {
            Self::Anywhere => &[Operator::Finally],
            Self::InCycle => &[Operator::Finally, Operator::Globally],
            Self::AtStart => &[],
        }
    }
}

/// The conjuncts to choose from: literals, then literals under a shape, then random ones with two literals.
struct Terms {
    all: Vec<Rule>,
    literals: usize,
    shaped: usize,
}

impl Terms {
    fn drawn(mover: &mut Mover) -> Self {
        let count = 2 * mover.propositions;
        let literal = |code| {
            if count > MOST_LITERALS { mover.literal() } else { Operator::Literal(code as u16) }
        };
        let literals = Vec::from_iter((0..count.min(MOST_LITERALS)).map(literal));
        let under = |shape| literals.iter().map(move |&literal| Rule::of(&[&[literal], shape]));
        let mut all = Vec::from_iter(SHAPES.into_iter().flat_map(under));
        let shaped = all.len();
        for _ in 0..TUNING.compound_terms {
            let pair = [mover.literal(), mover.literal()];
            all.push(match mover.below(6) {
                0 => Rule::of(&[&pair, &[Operator::And, Operator::Finally]]),
                1 => Rule::of(&[&pair, &[Operator::Or, Operator::Globally]]),
                kind => Rule::of(&[&pair, &[mover.fixpoint()], SHAPES[kind / 5]]),
            });
        }
        Self { all, literals: literals.len(), shaped }
    }
}

/// A row of the grid that is in the scope.
struct Row {
    batch: usize,
    real: Lanes,
    contrast: Lanes,
    /// The value of each term.
    terms: Vec<Lanes>,
}

/// How many contrast words have the `premise`, and the `term` with it.
#[inline(always)]
fn words_with(rows: &[Row], premise: &[Lanes], term: usize) -> u32 {
    let mut count = 0;
    let mut words = Lanes::NONE;
    let mut batch = 0;
    for (row, &premise) in rows.iter().zip(premise) {
        if row.batch != batch {
            count += words.count();
            words = Lanes::NONE;
            batch = row.batch;
        }
        words |= premise & row.contrast & row.terms[term];
    }
    count + words.count()
}

/// Keeps the `terms` that never hold along with the `premise` in a real word, and returns how many
/// contrast words have each. Returns `None` if too few have the premise, whose `last` conjunct is
/// given.
#[multiversion(targets("x86_64+avx2+bmi1+popcnt", "aarch64+neon"))]
fn sift(
    rows: &[Row],
    premise: &[Lanes],
    last: usize,
    terms: &mut Vec<usize>,
    work: &mut u64,
) -> Option<Vec<u32>> {
    *work += 5 * rows.len() as u64;
    if words_with(rows, premise, last) < FEWEST_WORDS {
        return None;
    }
    for (row, &premise) in rows.iter().zip(premise) {
        let real = premise & row.real;
        let mut kept = 0;
        if terms.is_empty() {
            break;
        }
        *work += 4 + 2 * terms.len() as u64;
        for place in 0..terms.len() {
            terms[kept] = terms[place];
            kept += usize::from((row.terms[terms[place]] & real).is_empty());
        }
        terms.truncate(kept);
    }
    *work += 3 * (terms.len() * rows.len()) as u64;
    let mut counts = Vec::with_capacity(terms.len());
    for &term in terms.iter() {
        counts.push(words_with(rows, premise, term));
    }
    Some(counts)
}

struct Sieve<'a> {
    contrast: &'a Contrast<'a>,
    code: RuleCode,
    scope: Scope,
    terms: Terms,
    rows: Vec<Row>,
    /// The best rule so far, and the bits that it saves beyond its own price.
    best: Option<(f32, Rule)>,
    work: u64,
}

impl Sieve<'_> {
    /// Tries each term that is `open` as the last conjunct after the `premise`, and returns those that stay
    /// open for a longer one. `None` if no longer one is of use.
    fn extend(&mut self, premise: &[usize], open: impl Fn(usize) -> bool) -> Option<Vec<bool>> {
        let holds =
            |row: &Row| premise.iter().fold(!Lanes::NONE, |all, &term| all & row.terms[term]);
        let positions = Vec::from_iter(self.rows.iter().map(holds));
        let mut stays = Vec::from_iter((0..self.terms.all.len()).map(open));
        let mut unseen = Vec::from_iter((0..stays.len()).filter(|&term| stays[term]));
        self.work += 2 * stays.len() as u64;
        let last = premise[premise.len() - 1];
        let counts = sift(&self.rows, &positions, last, &mut unseen, &mut self.work)?;
        for (term, count) in unseen.into_iter().zip(counts) {
            stays[term] = false;
            if count >= FEWEST_WORDS {
                self.consider(premise, term, count);
            }
        }
        Some(stays)
    }

    /// Tries the premises of `first`, a literal that may be shaped, and perhaps a third that is not.
    fn extend_twice(&mut self, first: usize, open: &[bool]) {
        let mut after: Vec<Option<Vec<bool>>> = Vec::new();
        for second in 0..self.terms.shaped {
            let is_new = open[second] && second != first;
            let still_open =
                is_new.then(|| self.extend(&[first, second], |term| open[term])).flatten();
            for (third, other) in after.iter().enumerate().take(self.terms.literals) {
                if let (Some(still_open), Some(other)) = (&still_open, other)
                    && still_open[third]
                {
                    self.extend(&[first, third, second], |term| still_open[term] & other[term]);
                }
            }
            after.push(still_open);
        }
    }

    fn consider(&mut self, premise: &[usize], term: usize, words: u32) {
        let and = |rule: Rule, &conjunct: &usize| {
            Rule::of(&[&self.terms.all[conjunct].0, &rule.0, &[Operator::And]])
        };
        let conjunction = premise.iter().fold(self.terms.all[term].clone(), and);
        let rule = Rule::of(&[&conjunction.0, self.scope.operators()]);
        let worth = self.contrast.saving_by(words) - self.code.bits(&rule);
        self.work += 300;
        if self.best.as_ref().is_none_or(|best| worth > best.0) {
            self.best = Some((worth, rule));
        }
    }
}

/// The best rule that has any term after one or two literals, or after a longer premise with a random literal.
pub(super) fn sifted(
    contrast: &Contrast,
    code: RuleCode,
    scope: Scope,
    mover: &mut Mover,
    evaluator: &mut Evaluator,
) -> Option<Rule> {
    let grid = &contrast.grid;
    let terms = Terms::drawn(mover);
    let only_cycles = matches!(scope, Scope::InCycle);
    let [contrasts, reals] = grid.signed.each_ref().map(|words| grid.positions(words, only_cycles));
    let mut places = Vec::new();
    for (number, batch) in grid.batches.iter().enumerate() {
        let most = if matches!(scope, Scope::AtStart) { 1 } else { usize::MAX };
        let in_scope = batch.rows.clone().take(most).filter(|&row| !reals[row].is_empty());
        places.extend(in_scope.map(|row| (number, row)));
    }
    let row = |&(batch, row): &(usize, usize)| Row {
        batch,
        real: reals[row],
        contrast: contrasts[row],
        terms: Vec::with_capacity(terms.all.len()),
    };
    let mut rows = Vec::from_iter(places.iter().map(row));
    for term in &terms.all {
        let values = evaluator.positions(term, grid);
        rows.iter_mut().zip(&places).for_each(|(row, place)| row.terms.push(values[place.1]));
    }
    let literals = terms.literals;
    let work = 8 * rows.len() * terms.all.len();
    let mut sieve = Sieve { contrast, code, scope, terms, rows, best: None, work: work as u64 };

    let chosen = mover.below(literals);
    for first in 0..literals {
        let Some(open) = sieve.extend(&[first], |_| true) else { continue };
        if first == chosen {
            sieve.extend_twice(first, &open);
            continue;
        }
        for second in (0..first).filter(|&second| open[second]) {
            sieve.extend(&[first, second], |term| open[term]);
        }
    }
    evaluator.work += sieve.work;
    sieve.best.map(|(_, rule)| rule)
}

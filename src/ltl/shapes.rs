//! Finds the rules that say the same about different propositions, and gives them one form.
//!
//! Two rules have one *shape* if some renaming makes them equivalent. Their verdicts on a fixed list of short
//! words show the candidates, and a translation proves each of those.

use crate::sugar::Written;
use crate::syntax::Ltl;
use crate::translation::{Finish, translate};
use automata::search::Control;
use automata::words::{Lasso, Letter};
use fastrand::Rng;

/// All orders of the propositions of a small rule. A larger rule is left as it is.
const ORDERS: [&[&[usize]]; 4] = [
    &[],
    &[&[0]],
    &[&[0, 1], &[1, 0]],
    &[&[0, 1, 2], &[0, 2, 1], &[1, 0, 2], &[1, 2, 0], &[2, 0, 1], &[2, 1, 0]],
];
const MOST_LENGTH: usize = 24;
/// The work on one proof, which is a few milliseconds.
const PROVING: u64 = 1_000_000;

/// A rule over the propositions 0, 1 and 2.
struct Form {
    formula: Ltl,
    /// The rule's own number for each of those propositions.
    propositions: Vec<usize>,
    /// A bit for each of the words.
    verdicts: u64,
}

fn forms_of(rule: &Ltl, words: &[Lasso]) -> Vec<Form> {
    let used = rule.propositions();
    // Two rules that look back may agree in the first step, and still differ in a later one.
    let is_small = rule.is_temporal() && !rule.has_past() && rule.length() <= MOST_LENGTH;
    let orders = ORDERS.get(used.len()).filter(|_| is_small).copied().unwrap_or_default();
    let form = |order: &&[usize]| {
        let propositions = Vec::from_iter(order.iter().map(|&place| used[place]));
        let mut new_number = vec![0; used[used.len() - 1] + 1];
        propositions.iter().enumerate().for_each(|(new, &old)| new_number[old] = new);
        let formula = rule.renamed(&new_number);
        let is_true = |name: usize, letter: Letter| letter.index() >> name & 1 == 1;
        let verdicts = words
            .iter()
            .fold(0, |bits, word| bits << 1 | u64::from(formula.holds_on(word, &is_true)));
        Form { formula, propositions, verdicts }
    };
    orders.iter().map(form).collect()
}

fn are_equivalent(left: &Ltl, right: &Ltl) -> bool {
    let names = ["0", "1", "2"].map(String::from);
    let both = Ltl::iff(left.clone(), right.clone());
    let automaton =
        translate(&both, &names, false, Finish::Rough, &mut Control::default().budget(PROVING));
    automaton.is_ok_and(|automaton| automaton.reachable_signs()[automaton.start] == [false, true])
}

/// Each of the `rules` in the shortest form that any rule of its shape has.
pub(super) fn with_one_form_for_each_shape(rules: Vec<Ltl>) -> Vec<Ltl> {
    if rules.iter().filter(|rule| rule.is_temporal()).count() < 2 {
        return rules;
    }
    let mut random = Rng::with_seed(0);
    let mut letters = |least: u32| {
        Vec::from_iter((0..random.u32(least..4)).map(|_| Letter::new(random.u32(..8) as usize)))
    };
    let words = Vec::from_iter((0..u64::BITS).map(|_| Lasso::new(&letters(0), &letters(1))));
    let forms = Vec::from_iter(rules.iter().map(|rule| forms_of(rule, &words)));
    let mut models = Vec::from_iter(forms.iter().filter_map(|forms| forms.first()));
    models.sort_by_cached_key(|model| {
        (Written::shortest(&model.formula).nodes(), model.formula.clone())
    });
    let reformed = |(rule, forms): (Ltl, &Vec<Form>)| {
        let fitting = models.iter().find_map(|model| {
            let fits = |form: &&Form| {
                (form.verdicts, form.propositions.len())
                    == (model.verdicts, model.propositions.len())
                    && (form.formula == model.formula
                        || are_equivalent(&form.formula, &model.formula))
            };
            forms.iter().find(fits).map(|form| model.formula.renamed(&form.propositions))
        });
        fitting.unwrap_or(rule)
    };
    rules.into_iter().zip(&forms).map(reformed).collect()
}

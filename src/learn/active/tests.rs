use std::cell::RefCell;
use std::collections::HashSet;

use super::exact::ExactLearner;
use super::oracles::OracleFunctions;
use automata::limits::Limits;
use automata::testing::{dpa_of, dpas, seeded, some_suffix_runs};
use automata::words::{Alphabet, Label, Valuation, Word};
use automata::{Automaton, Dpa};
use ltl::Formula;
use proptest::collection::vec;
use proptest::prelude::*;
use samples::AutomatonVerdicts;
use samples::testing::plain_sample;

use super::*;

/// How the oracles for a target behave.
#[derive(Clone)]
struct Setting {
    has_member: bool,
    has_teacher: bool,
    /// The membership oracle leaves each word free whose number is a multiple of this.
    free_every: usize,
    /// The teacher gives a long random word if it finds one.
    is_wordy: bool,
    max_queries: Option<usize>,
    options: Options,
}

impl Default for Setting {
    fn default() -> Self {
        Self {
            has_member: true,
            has_teacher: true,
            free_every: usize::MAX,
            is_wordy: false,
            max_queries: None,
            options: Options { effort: 0.3, ..Options::default() },
        }
    }
}

impl Setting {
    /// The membership oracle fails if a word is asked twice, and keeps the size of each of its `batches`.
    fn oracles<'a>(
        &self,
        target: &'a Automaton,
        batches: &'a RefCell<Vec<usize>>,
    ) -> OracleFunctions<'a> {
        let Self { free_every, is_wordy, .. } = *self;
        let mut asked = HashSet::new();
        let member = move |words: &[Word], _, answers: &mut Vec<_>| {
            batches.borrow_mut().push(words.len());
            for word in words {
                assert!(asked.insert(word.clone()), "{word} is asked twice");
                answers.push((asked.len() % free_every != 0).then(|| target.accepts(word)));
            }
            Ok(())
        };
        let mut random = fastrand::Rng::with_seed(0);
        let teacher = move |guess: &Automaton| {
            let mut long =
                (0..if is_wordy { 200 } else { 0 }).map(|_| long_word(target, &mut random));
            let word = match long.find(|word| guess.accepts(word) != target.accepts(word)) {
                Some(word) => Some(word),
                None => target.counterexample(guess, &Limits::default())?,
            };
            word.map(|word| Sample::from_words([(target.accepts(&word), word)])).transpose()
        };
        OracleFunctions {
            member: self.has_member.then_some(Box::new(member) as _),
            teacher: self.has_teacher.then_some(Box::new(teacher) as _),
            max_queries: self.max_queries,
            max_rounds: 10_000,
            ..OracleFunctions::default()
        }
    }

    /// Learns `target` from nothing but the names of `start`, and checks the answer against it.
    fn taught(&self, target: &Automaton, start: &Sample, wanted: Wanted) -> Consulted {
        let batches = RefCell::default();
        let taught = consult(start, self.oracles(target, &batches), &self.options, wanted).unwrap();
        let batches = batches.take();
        assert_eq!((taught.queries, taught.batches), (batches.iter().sum(), batches.len()));
        assert!(taught.queries <= self.max_queries.unwrap_or(usize::MAX));
        assert!(target.is_consistent_with(&taught.sample));
        let control = Control::default();
        let answer = taught.verified.answer().solution.automaton(&control).unwrap().unwrap();
        assert!(answer.is_equivalent(target, &Limits::default()).unwrap());
        taught
    }
}

/// A word of up to 13 letters. Each proposition mostly keeps one value in it.
fn long_word(target: &Automaton, random: &mut fastrand::Rng) -> Word {
    let (names, is_plain) = target.alphabet();
    let usual = Vec::from_iter(names.iter().map(|_| random.bool()));
    let length = random.usize(6..14);
    let letter = |_| match is_plain {
        true => Valuation::new([random.usize(..names.len())]),
        false => Valuation::new((0..names.len()).filter(|&it| usual[it] != (random.u8(..6) == 0))),
    };
    let letters = Vec::from_iter((0..length).map(letter));
    Word::of_letters(names.into(), is_plain, &letters, random.usize(..length))
}

/// The queries of the exact learner alone, which must find `target`.
fn exact_queries(target: &Automaton, start: &Sample) -> usize {
    let batches = RefCell::default();
    let oracles = Setting::default().oracles(target, &batches);
    let mut knowledge =
        Knowledge::new(start, Vec::new(), None, false, oracles, Control::default()).unwrap();
    let mut learner = ExactLearner::new(&mut knowledge).unwrap();
    loop {
        if let Some(answer) = learner.turn(&mut knowledge).unwrap() {
            assert!(answer.is_equivalent(target, &Limits::default()).unwrap());
            return knowledge.queries;
        }
    }
}

/// The automaton of a formula, and a sample without words over its propositions.
fn specified(text: &str) -> (Automaton, Sample) {
    let target = text.parse::<Formula>().unwrap().to_automaton(&Limits::default()).unwrap();
    let start = Sample::over_propositions(target.propositions(), []).unwrap();
    (target, start)
}

fn over_letters(dpa: &Dpa) -> (Automaton, Sample) {
    let start = plain_sample(dpa.letters(), Vec::new());
    (dpa.labelled(&start.alphabet), start)
}

fn random_dpa(states: usize, seed: u64) -> Dpa {
    let mut random = fastrand::Rng::with_seed(seed);
    dpa_of(2, (0..2 * states).map(|_| (random.u32(..states as u32) as usize, random.u32(..4))))
}

/// `dpa` over the four classes that `p3 & !p17` and `p0 | p9` make of 20 propositions.
fn wide(dpa: &Dpa) -> (Automaton, Sample) {
    let names = Vec::from_iter((0..20).map(|number| format!("p{number}")));
    let literal = |proposition| Label::literal(proposition, true);
    let labels = [literal(3).without(&literal(17)).unwrap(), literal(0).or(&literal(9)).unwrap()];
    let alphabet = Alphabet::cut_by(names.clone(), &labels, &Limits::default()).unwrap();
    (dpa.labelled(&alphabet), Sample::over_propositions(&names, []).unwrap())
}

proptest! {
    #![proptest_config(seeded(150))]

    #[test]
    fn the_exact_learner_finds_the_language(dpa in dpas(7, 2, 5), forgets in any::<bool>()) {
        // A state that only the last letters decide has the residual language of all others.
        let step = |t: usize| (if forgets { t % dpa.states() } else { dpa.ts.target(t).index() }, dpa.priorities[t].value());
        let (target, start) = over_letters(&dpa_of(2, (0..dpa.ts.transitions()).map(step)));
        exact_queries(&target, &start);
        Setting::default().taught(&target, &start, Wanted::Automaton);
    }

    #[test]
    fn cells_give_the_exact_language(steps in vec((0..9_usize, 0..6_u32), 27), reset in 0..9_usize) {
        // The last letter leads all states to one, so that they have few residuals.
        let step = |t: usize| (if t % 3 == 2 { reset } else { steps[t].0 }, steps[t].1);
        let (target, start) = over_letters(&dpa_of(3, (0..27).map(step)));
        exact_queries(&target, &start);
    }

    #[test]
    fn cost_follows_the_labels(dpa in dpas(4, 4, 4)) {
        let (target, start) = wide(&dpa);
        prop_assert!(exact_queries(&target, &start) < 1 << 16);
    }
}

proptest! {
    #![proptest_config(seeded(12))]

    /// Whatever the guesses are worth, the loop ends with the language.
    #[test]
    fn the_loop_ends_with_any_oracles(dpa in dpas(4, 4, 4), is_wide in any::<bool>(), free_every in 5..200_usize, is_wordy in any::<bool>()) {
        let (target, start) = if is_wide { wide(&dpa) } else { over_letters(&dpa) };
        let options = Options { effort: 0.05, ..Options::default() };
        Setting { free_every, is_wordy, options, ..Setting::default() }.taught(&target, &start, Wanted::Automaton);
    }
}

#[test]
fn one_oracle_or_few_queries_suffice_for_a_small_language() {
    let (target, start) =
        wide(&dpa_of(4, [(0, 0), (0, 0), (1, 1), (0, 0), (1, 1), (0, 0), (1, 1), (0, 0)]));
    let settings = [
        Setting { has_member: false, ..Setting::default() },
        Setting { max_queries: Some(10), ..Setting::default() },
        Setting { has_teacher: false, max_queries: Some(600), ..Setting::default() },
    ];
    for setting in settings {
        setting.taught(&target, &start, Wanted::Automaton);
    }
}

/// Two cells of this target allow the same loops, and each has a block that allows more than one of the other.
#[test]
fn of_two_cells_that_cover_each_other_one_stays() {
    let targets = [7, 2, 0, 2, 7, 0, 7, 4, 0, 3, 0, 0, 6, 2, 0, 3, 8, 0, 5, 4, 0, 5, 8, 0, 3, 0, 0];
    let priorities =
        [0, 5, 2, 5, 2, 5, 2, 1, 0, 0, 0, 2, 3, 2, 0, 4, 1, 3, 3, 0, 2, 0, 0, 3, 5, 3, 4];
    let (target, start) = over_letters(&dpa_of(3, targets.into_iter().zip(priorities)));
    exact_queries(&target, &start);
}

#[test]
fn two_states_with_one_residual_cost_a_large_automaton_little() {
    let mut random = fastrand::Rng::with_seed(1);
    let mut steps = Vec::from_iter((0..120).map(|_| (random.u32(..60) as usize, random.u32(..4))));
    // States 1 and 2 have the same targets, and priorities of the other sign.
    steps[..6].copy_from_slice(&[(1, 3), (2, 3), (3, 0), (4, 1), (3, 1), (4, 0)]);
    let (target, start) = over_letters(&dpa_of(2, steps));
    assert!(exact_queries(&target, &start) < 30_000);
}

/// Some suffix has a run in a random partial system. The words have thousands of effects on its states.
#[test]
fn the_queries_follow_the_states_of_a_language_without_residuals() {
    let mut random = fastrand::Rng::with_seed(3);
    let system =
        Vec::from_iter((0..30).map(|_| Some(random.u32(..15)).filter(|&target| target < 10)));
    let dpa = some_suffix_runs(3, &system);
    let (target, start) = over_letters(&dpa);
    let queries = Setting::default().taught(&target, &start, Wanted::Automaton).queries;
    assert!(dpa.states() > 30 && queries < 5000, "{queries}");
}

#[test]
fn a_language_without_a_short_description_costs_hardly_more_than_with_the_exact_learner_alone() {
    let (target, start) = over_letters(&random_dpa(250, 0));
    let taught = Setting::default().taught(&target, &start, Wanted::Automaton);
    assert!(taught.verified.automaton().states() > 180);
    assert!(taught.queries < exact_queries(&target, &start) * 5 / 4, "{}", taught.queries);
    // A few free words do not stop the exact learner.
    let setting = Setting { free_every: 2000, ..Setting::default() };
    assert!(setting.taught(&target, &start, Wanted::Automaton).queries < 2 * taught.queries);
}

const KNOWN_HALF: &str = "GF ready -> G(req -> F ack) & G(lock -> (lock W done)) & G(err -> X!ack)";
const OTHER_HALF: &str =
    "GF ready -> G(start & !lock -> X busy) & G(busy -> (busy U done)) & (!ack W start)";

#[test]
fn a_list_of_requirements_costs_what_its_formula_does() {
    let (target, start) = specified(&format!("({KNOWN_HALF}) & ({OTHER_HALF})"));
    let queries = |setting: Setting| setting.taught(&target, &start, Wanted::Automaton).queries;
    let usual = queries(Setting::default());
    assert!(target.states() > 20 && usual < 1500, "{usual}");
    assert!(queries(Setting { free_every: 10, ..Setting::default() }) < 2000);
    assert!(queries(Setting { is_wordy: true, ..Setting::default() }) < 2000);
    let at_most = vec![KNOWN_HALF.parse::<Formula>().unwrap().into()];
    let options = Options { at_most, ..Setting::default().options };
    let bounded = queries(Setting { options, ..Setting::default() });
    assert!(bounded < usual * 3 / 4, "{bounded} of {usual}");
}

#[test]
fn a_guess_that_is_a_formula_is_the_answer_on_any_threads() {
    let (target, start) = specified(KNOWN_HALF);
    let answers = [1, 2].map(|threads| {
        let options = Options { threads: Some(threads), ..Setting::default().options };
        let taught =
            Setting { options, ..Setting::default() }.taught(&target, &start, Wanted::Formula);
        // Neither `reduce` nor `explain` has had a step.
        assert!(taught.verified.context.steps.iter().map(|step| step.name).eq(["active"]));
        assert!(taught.batches * 3 < taught.queries, "{} {}", taught.batches, taught.queries);
        (taught.verified.formula().to_string(), taught.queries)
    });
    assert_eq!(answers[0], answers[1]);
}

/// While just one of four requests holds, a register stores its number.
fn encoder() -> (Automaton, Sample) {
    let stored = ["!m0 & !m1", "m0 & !m1", "!m0 & m1", "m0 & m1"];
    let mut assumptions = vec!["G(r0 | r1 | r2 | r3)".to_owned()];
    let mut guarantees = vec!["G(!load -> (m0 <-> X m0) & (m1 <-> X m1))".to_owned()];
    for (request, bits) in stored.iter().enumerate() {
        assumptions.extend((0..request).map(|other| format!("G!(r{other} & r{request})")));
        guarantees.push(format!("G(load & r{request} -> X({bits}))"));
    }
    specified(&format!("({}) -> ({})", assumptions.join(" & "), guarantees.join(" & ")))
}

#[test]
fn states_with_similar_labels_learn_from_each_other() {
    let (target, start) = encoder();
    let queries = exact_queries(&target, &start);
    assert!(queries < 2500, "{queries}");
}

#[test]
fn a_teacher_alone_gets_many_small_rules() {
    let (target, start) = encoder();
    let taught = Setting { has_member: false, ..Setting::default() }.taught(
        &target,
        &start,
        Wanted::Automaton,
    );
    assert!(taught.rounds < 400, "{}", taught.rounds);
}

#[test]
fn short_counterexamples_save_rounds_and_long_ones_do_not_mislead() {
    let (target, start) = over_letters(&random_dpa(14, 2));
    let rounds = [false, true].map(|is_wordy| {
        let setting = Setting {
            has_member: false,
            is_wordy,
            options: Options::default(),
            ..Setting::default()
        };
        setting.taught(&target, &start, Wanted::Automaton).rounds
    });
    assert!(rounds[0] < 80 && rounds[1] < 400, "{rounds:?}");
}

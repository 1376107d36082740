//! What every miner must do. Each is tested alone, on good runs of a target that is planted for it.

use std::sync::Arc;

use automata::search::Control;
use automata::words::Word;
use automata::{Automaton, Error, Result};
use learn::task::{Options, Wanted};
use ltl::{Formula, Ltl};
use samples::Sample;
use samples::testing::signed_by;

use crate::mined::{Mined, MiningTask};
use crate::miners::{MINERS, Miner};
use crate::operation::mine_with;
use crate::property::{Evidence, Property};

fn formula(text: &str) -> Formula {
    text.parse().unwrap()
}

fn automaton(formula: &Formula) -> Automaton {
    formula.to_automaton(&Default::default()).unwrap()
}

fn quick() -> Options {
    Options { effort: 0.05, ..Options::default() }
}

/// Rules of the kind that the `miner` is there for, and the random runs that keep them.
fn planted(miner: &str) -> (Formula, Sample) {
    let target = match miner {
        "stepwise" => formula("G(a -> X b) & G!(b & c)"),
        "contrast" => formula("G(a -> F(b & c))"),
        "events" => Formula::from_ltlf("G(open -> F close) & (!read W open)").unwrap(),
        _ => panic!("{miner} needs a planted target"),
    };
    let words = if target.is_ltlf() { random_log() } else { signed_by(&automaton(&target), 6000) };
    let is_good = |(_, (_, word)): &(usize, (bool, Word))| target.accepts(word);
    let good = words.select(words.words().enumerate().filter(is_good).map(|(line, _)| line));
    (target, good)
}

fn random_log() -> Sample {
    let mut random = fastrand::Rng::with_seed(0);
    let run = |_| {
        let events = (0..random.usize(1..9)).map(|_| ["open", "close", "read"][random.usize(..3)]);
        (true, Vec::from_iter(events))
    };
    Sample::from_log((0..2000).map(run)).unwrap()
}

/// What the `miner` itself offers, before any later stage could mend that.
fn offered(miner: Miner, runs: &Sample, control: &Control) -> Result<Mined> {
    let task = MiningTask { runs: runs.clone(), inputs: Arc::default(), allows_exceptions: false };
    (miner.search)(&Mined::nothing_of(runs), &task, quick().effort, control)
}

/// How many of the `runs` break a rule that the `miner` offers. Each is judged letter by letter, and so not by the
/// bit sets that the miners use.
fn runs_that_break(miner: Miner, runs: &Sample) -> usize {
    let mined = offered(miner, runs, &Control::default()).unwrap();
    assert!(!mined.properties.is_empty(), "{}", miner.name);
    let rules = Formula::new(&mined.ltl(), &mined.name_list(), false);
    runs.words().filter(|(_, word)| !rules.accepts(word)).count()
}

/// It claims that the first proposition never holds.
const CARELESS: Miner = Miner {
    name: "careless",
    suits: |_| true,
    search: |earlier, _, _, _| {
        let evidence = Evidence { tests: 1, bits: 100.0, runs: None };
        let mut mined = earlier.clone();
        mined.properties.push(Property::new(Ltl::literal(0, false).globally(), evidence));
        Ok(mined)
    },
};

#[test]
fn no_miner_offers_a_rule_that_its_runs_break() {
    for miner in MINERS {
        assert_eq!(runs_that_break(miner, &planted(miner.name).1), 0, "{}", miner.name);
    }
    assert!(runs_that_break(CARELESS, &planted("stepwise").1) > 0);
}

#[test]
fn a_false_rule_does_not_reach_the_answer() {
    let runs = planted("stepwise").1;
    let (verified, findings) =
        mine_with(&[MINERS[0], CARELESS], &runs, &[], &quick(), Wanted::Formula).unwrap();
    assert!(!findings.properties.is_empty());
    assert!(runs.words().all(|(_, word)| verified.formula().accepts(&word)));
}

fn with_one_event_in_each_step(automaton: &Automaton) -> Automaton {
    let one_event =
        Formula::from_ltlf("G((open xor close xor read) & !(open & close & read))").unwrap();
    let one_event = one_event
        .over(automaton.propositions(), false)
        .unwrap()
        .to_automaton(&Default::default())
        .unwrap();
    automaton.and(&one_event, &mut Control::default().unlimited()).unwrap()
}

#[test]
fn each_miner_finds_a_target_of_its_kind_by_itself() {
    for miner in MINERS {
        let (target, runs) = planted(miner.name);
        let (verified, _) = mine_with(&[miner], &runs, &[], &quick(), Wanted::Automaton).unwrap();
        assert_eq!(verified.answer().exceptions, 0, "{}", miner.name);
        // A log of events says nothing of steps with several events, or with none.
        let [expected, found] = [automaton(&target), verified.automaton().clone()]
            .map(|it| if target.is_ltlf() { with_one_event_in_each_step(&it) } else { it });
        assert_eq!(
            expected.counterexample(&found, &Default::default()).unwrap(),
            None,
            "{}",
            miner.name
        );
    }
}

#[test]
fn each_miner_gives_the_same_rules_on_any_threads() {
    for miner in MINERS {
        let runs = planted(miner.name).1;
        let [first, second, third] = [1, 2, 4].map(|threads| {
            let options = Options { threads: Some(threads), ..quick() };
            let (verified, findings) =
                mine_with(&[miner], &runs, &[], &options, Wanted::Formula).unwrap();
            assert!(!findings.properties.is_empty(), "{}", miner.name);
            verified.formula().to_string()
        });
        assert!(first == second && second == third, "{}", miner.name);
    }
}

#[test]
fn each_miner_heeds_a_cancellation() {
    let cancelled = Control::new(Default::default(), None, Some(Arc::new(true.into())), None);
    for miner in MINERS {
        let outcome = offered(miner, &planted(miner.name).1, &cancelled);
        assert_eq!(outcome.err(), Some(Error::Cancelled), "{}", miner.name);
    }
}

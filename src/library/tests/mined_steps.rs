use crate::library::formula::Formula;
use crate::library::learning::learn_formula;
use crate::library::options::Options;
use crate::library::reading::SampleReader;
use crate::library::results::LearnedFormula;
use crate::library::rules::Rules;
use crate::library::sample::Sample;
use automata::search::Control;
use fastrand::Rng;
use ltl::{Ltl, surely_imply};

fn read(text: &str) -> Sample {
    let mut reader = SampleReader { finite: true, ..SampleReader::default() };
    reader
        .add_unsigned(if text.contains(',') { "t.csv" } else { "t" }, text.as_bytes(), true)
        .unwrap();
    reader.finish().unwrap().0
}

/// A table with this `header`, and a row from each call of `step`.
fn table(header: &str, steps: usize, mut step: impl FnMut(&mut Rng) -> String) -> Sample {
    let random = &mut Rng::with_seed(steps as u64);
    read(&format!("{header}\n{}", String::from_iter((0..steps).map(|_| step(random) + "\n"))))
}

fn mined(sample: &Sample, change: impl FnOnce(&mut Options)) -> LearnedFormula {
    let mut options = Options { mine: true, effort: 0.02, ..Options::default() };
    change(&mut options);
    learn_formula(sample, &options).unwrap()
}

fn texts(learned: &LearnedFormula) -> Vec<String> {
    learned.parts.iter().map(|part| part.formula.to_string()).collect()
}

fn chance(percent: u32, random: &mut Rng) -> u32 {
    u32::from(random.u32(..100) < percent)
}

/// A register that can be loaded and counts up to 40. The step `glitch` has a wrong flag.
fn counter(steps: usize, glitch: Option<usize>) -> Sample {
    let mut count = 0;
    let mut step = 0;
    table("load,go,value,count,top", steps, |random| {
        let load = chance(10, random);
        let go = chance(70, random);
        let value = random.u32(..=40);
        let top = (count == 40) != (glitch == Some(step));
        let row = format!("{load},{go},{value},{count},{}", u8::from(top));
        count = if load == 1 { value } else { 40.min(count + go) };
        step += 1;
        row
    })
}

#[test]
fn a_counter_is_fully_explained_and_its_rules_hold_in_another_run() {
    let learned = mined(&counter(3000, None), |_| ());
    let rules = texts(&learned);
    for wanted in [
        r#"G(load -> X "count = prev(value)")"#,
        r#"G((go & !load & !top) -> X "count = prev(count) + 1")"#,
        r#"G((!load & (!go | top)) -> X "count = prev(count)")"#,
        r#"G("count = 40" <-> top)"#,
    ] {
        assert!(rules.contains(&wanted.into()), "{rules:#?}");
    }
    assert_eq!(rules.len(), 4);
    let explained = learned.variables.iter().filter(|variable| variable.fixed == 1.0);
    assert_eq!(Vec::from_iter(explained.map(|variable| &*variable.name)), ["count", "top"]);
    let rules: Rules = rules.join("\n").parse().unwrap();
    assert!(rules.check(&counter(20_000, None)).unwrap().violations.is_empty());
}

#[test]
fn a_wrong_row_is_named_with_noise_even_outside_of_the_table_of_examples() {
    for (steps, glitch) in [(4000, 2500), (60_000, 41_234)] {
        let sample = counter(steps, Some(glitch));
        let learned = mined(&sample, |options| options.noise = Some(1.0));
        let exceptions = Vec::from_iter(learned.parts.iter().flat_map(|part| &part.exceptions));
        assert!(
            exceptions
                .iter()
                .any(|it| it.rule == r#"G("count = 40" <-> top)"# && it.line == Some(glitch + 2)),
            "{:#?}",
            texts(&learned)
        );
        assert!(exceptions.iter().all(|it| (glitch..=glitch + 1).contains(&it.step)));
        for noise in [None, Some(0.0)] {
            let exact = mined(&sample, |options| options.noise = noise);
            assert!(exact.formula.misclassified(&sample).is_empty());
        }
    }
}

#[test]
fn an_input_gets_no_rule_and_a_misspelled_one_is_an_error() {
    let sample = table("a,b", 500, |random| ["0,1", "1,0", "0,0"][random.usize(..3)].into());
    assert_eq!(texts(&mined(&sample, |_| ())), ["G!(a & b)"]);
    let only_b = mined(&sample, |options| options.inputs = vec!["a".into()]);
    assert_eq!(only_b.parts[0].variable.as_deref(), Some("b"));
    assert!(
        mined(&sample, |options| options.inputs = vec!["a".into(), "b".into()]).parts.is_empty()
    );
    let options = Options { mine: true, inputs: vec!["c".into()], ..Options::default() };
    assert!(learn_formula(&sample, &options).unwrap_err().to_string().contains("`c`"));
}

#[test]
fn random_numbers_give_no_rule() {
    for steps in [50, 400, 3000] {
        let mut slow = 0;
        let sample = table("rare,often,small,byte,decimal,slow,mode", steps, |random| {
            slow = if chance(5, random) == 1 { random.u32(..6) } else { slow };
            let [rare, often] = [3, 60].map(|percent| chance(percent, random));
            let mode = ["idle", "busy", "done"][random.usize(..3)];
            format!(
                "{rare},{often},{},{},{:.2},{slow},{mode}",
                random.u32(..5),
                random.u8(..),
                random.f64()
            )
        });
        let found = texts(&mined(&sample, |_| ()));
        assert!(found.iter().all(|rule| rule == "G!rare"), "{found:?}");
    }
}

#[test]
fn unknown_values_break_no_rule_and_are_no_evidence() {
    let mut held = 0;
    let mut known = 0;
    let mut was_known = false;
    let sample = table("d,q", 1000, |random| {
        let data = random.u32(..1000);
        let is_known = chance(80, random) == 1;
        known += usize::from(is_known && was_known);
        was_known = true;
        let output = std::mem::replace(&mut held, data);
        if is_known { format!("{data},{output}") } else { format!("{data},x") }
    });
    let learned = mined(&sample, |_| ());
    assert_eq!(texts(&learned), [r#"GX "q = prev(d)""#]);
    assert_eq!(learned.parts[0].evidence.unwrap().tests, known);
}

#[test]
fn a_threshold_on_a_decimal_number_is_round() {
    let sample = table("heat,alarm", 2000, |random| {
        let heat = 60.0 + 30.0 * random.f64();
        format!("{heat:.3},{}", u8::from(heat >= 77.5))
    });
    assert_eq!(texts(&mined(&sample, |_| ())), [r#"G("heat >= 77.5" <-> alarm)"#]);
}

#[test]
fn events_of_which_exactly_one_holds_are_one_variable() {
    const STATES: [&str; 3] = ["thinks", "waits", "eats"];
    let random = &mut Rng::with_seed(0);
    let mut states = [0; 5];
    let mut log = String::new();
    for _ in 0..4000 {
        let seat = random.usize(..5);
        let is_blocked =
            states[seat] == 1 && [1, 4].iter().any(|offset| states[(seat + offset) % 5] == 2);
        states[seat] = (states[seat] + usize::from(!is_blocked)) % 3;
        log.extend((0..5).map(|seat| format!("{}{seat}\n", STATES[states[seat]])));
        log += "..\n";
    }
    let learned = mined(&read(&log), |_| ());
    assert_eq!(learned.variables.len(), 5);
    assert_eq!(
        learned.variables.iter().filter(|it| it.name == "{eats0, thinks0, waits0}").count(),
        1
    );
    let rules = texts(&learned);
    for [first, second] in [[0, 1], [1, 2], [2, 3], [3, 4], [0, 4]] {
        let exclusion: Formula = format!("G!(eats{first} & eats{second})").parse().unwrap();
        let exclusion =
            exclusion.over(learned.formula.propositions(), false).unwrap().0.outline.formula();
        let states_it =
            |rule: &Ltl| surely_imply(&[rule], &exclusion, &Control::default()).unwrap();
        assert!(learned.formula.0.outline.guarantees.iter().any(states_it), "{rules:#?}");
    }
}

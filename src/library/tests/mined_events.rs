use fastrand::Rng;

use crate::library::learning::learn_formula;
use crate::library::options::Options;
use crate::library::results::LearnedFormula;
use crate::library::sample::Sample;
use crate::library::word::Word;

fn mined(sample: &Sample, noise: Option<f64>) -> LearnedFormula {
    learn_formula(sample, &Options { mine: true, noise, effort: 0.05, ..Options::default() })
        .unwrap()
}

fn texts(learned: &LearnedFormula) -> Vec<String> {
    learned.parts.iter().map(|part| part.formula.to_string()).collect()
}

#[test]
fn runs_of_random_events_give_next_to_nothing() {
    let random = &mut Rng::with_seed(1);
    let mut found = Vec::new();
    for (kinds, lengths) in [(3, 1..10), (5, 20..21), (8, 5..30), (40, 10..40)] {
        for count in [30, 1000] {
            // The later kinds are rarer.
            let event =
                |random: &mut Rng| format!("e{}", random.usize(..kinds).min(random.usize(..kinds)));
            let run = |_| {
                (true, Vec::from_iter((0..random.usize(lengths.clone())).map(|_| event(random))))
            };
            found.extend(texts(&mined(&Sample::from_log((0..count).map(run)).unwrap(), None)));
        }
    }
    assert!(found.len() <= 1, "{found:?}");
}

/// Files are opened, read and closed, and other things happen in between. One run is `careless`, and closes nothing.
fn files(count: usize, careless: Option<usize>) -> Vec<Vec<&'static str>> {
    let random = &mut Rng::with_seed(2);
    let run = |number: usize| {
        let mut is_open = false;
        let mut events = Vec::new();
        let length = random.usize(1..20);
        while events.len() < length || is_open {
            let event = ["open", "read", "close", "think", "wait"][random.usize(..5)];
            if event != "read" || events.contains(&"open") {
                is_open = event == "open" || (is_open && event != "close");
                events.push(event);
            }
        }
        events.extend((careless == Some(number)).then_some("open"));
        events
    };
    (0..count).map(run).collect()
}

#[test]
fn planted_rules_come_with_their_words_and_their_runs() {
    let runs = files(800, None);
    let learned = mined(&Sample::from_log(runs.iter().map(|run| (true, run))).unwrap(), None);
    let part = |text: &str| {
        learned
            .parts
            .iter()
            .find(|part| part.formula.to_string() == text)
            .unwrap_or_else(|| panic!("{:?}", texts(&learned)))
    };
    let with = |event| Some(runs.iter().filter(|run| run.contains(&event)).count());
    let response = part("G(open -> F close)");
    assert_eq!(response.description.as_deref(), Some("each open is followed by close"));
    assert_eq!(response.evidence.unwrap().runs, with("open"));
    assert_eq!(part("!read W open").evidence.unwrap().runs, with("read"));
    assert_eq!(learned.parts.len(), 2, "{:?}", texts(&learned));
}

#[test]
fn a_run_that_breaks_a_rule_is_named_with_noise_even_outside_of_the_working_set() {
    for count in [800, 8000] {
        let runs = files(count, Some(count / 2 + 1));
        let sample = Sample::from_log(runs.iter().map(|run| (true, run))).unwrap();
        assert!(!texts(&mined(&sample, None)).contains(&"G(open -> F close)".into()));
        let learned = mined(&sample, Some(1.0));
        let exceptions = Vec::from_iter(learned.parts.iter().flat_map(|part| &part.exceptions));
        let [exception] = &exceptions[..] else { panic!("{exceptions:?}") };
        assert_eq!(
            (&*exception.rule, exception.step + 1),
            ("G(open -> F close)", runs[count / 2 + 1].len())
        );
        assert_eq!(sample.0.examples.ordinal(exception.word), count / 2 + 1);
    }
}

#[test]
fn traces_that_may_go_on_get_no_rule_about_the_end() {
    const NAMES: [&str; 5] = ["close", "open", "read", "think", "wait"];
    let step = |event: &&str| Vec::from_iter(NAMES.iter().position(|name| name == event));
    let trace = |run: &Vec<&str>| {
        (true, Word::finite(&NAMES, true, run.iter().map(step).collect()).unwrap())
    };
    let learned = mined(&Sample::from_words(files(800, None).iter().map(trace)).unwrap(), None);
    assert_eq!(texts(&learned), ["!read W open"]);
}

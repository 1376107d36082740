//! Every public item, with its types spelled out.

use std::fmt::Debug;
use std::panic::{RefUnwindSafe, UnwindSafe};
use std::sync::Arc;
use std::sync::atomic::AtomicBool;
use std::time::Duration;

use dpainf::hoars::HoaRepresentation;
use dpainf::{
    Acceptance, Algorithm, Automaton, Diagnostic, Error, Learned, Limits, Options, Sample, Step,
};

use super::RELEASE;

const _: () = {
    const fn shared<T: Clone + Debug + Send + Sync + Unpin + 'static>() {}
    const fn unwinds<T: UnwindSafe + RefUnwindSafe>() {}
    const fn plain<T: Copy + Default + Eq>() {}
    const fn error<T: std::error::Error + Eq>() {}
    shared::<(Sample, Automaton, Options, Learned, Step, Error, Diagnostic, Limits)>();
    unwinds::<(Sample, Automaton, Learned, Step, Error, Diagnostic, Limits)>();
    plain::<(Limits, Algorithm, Acceptance)>();
    error::<Error>();
};

#[test]
fn samples_are_built_and_learned() -> Result<(), Error> {
    let words = [(true, vec![], vec![0_usize]), (false, vec![0], vec![1])];
    let plain: Sample = Sample::over_letters(&["a", "b"], words)?;
    let text: String = plain.to_text()?;
    assert_eq!((text.parse::<Sample>()?.len(), plain.is_empty()), (2_usize, false));
    let words = [(true, vec![], vec![vec![0_usize]]), (false, vec![], vec![vec![]])];
    let sample = Sample::over_propositions(&[String::from("p")], words)?;

    for algorithm in [Algorithm::Auto, Algorithm::DpaInf, Algorithm::Sprout] {
        for kind in [Acceptance::Parity, Acceptance::Buchi, Acceptance::CoBuchi, Acceptance::Weak] {
            let mut options = Options::default();
            (options.algorithm, options.acceptance, options.minimal) = (algorithm, kind, true);
            (options.priorities, options.threads) = (Some(3_usize), Some(1_usize));
            (options.effort, options.timeout) = (0.5_f64, Some(Duration::from_secs(600)));
            (options.cancel, options.limits) = (Some(Arc::default()), Limits::default());
            let Learned { automaton, learner, steps, timed_out, lower_bound, .. } =
                dpainf::learn(&sample, &options)?;
            let (learner, lower_bound): (&'static str, Option<usize>) = (learner, lower_bound);
            assert!(automaton.is_consistent_with(&sample) && !learner.is_empty() && !timed_out);
            assert_eq!(lower_bound, Some(automaton.states()));
            let Step { name, states, remark, time, .. } = Vec::from_iter(steps).remove(0);
            let (name, states, _, _): (&'static str, usize, String, Duration) =
                (name, states, remark, time);
            assert!(!name.is_empty() && states > 0);
        }
    }
    Ok(())
}

#[test]
fn automata_are_read_and_transformed() -> Result<(), Error> {
    let mut limits = Limits::default();
    (limits.max_states, limits.max_letters) = (1000_usize, 1000_usize);
    let all: Vec<Automaton> =
        Automaton::parse_all(&RELEASE.stored("two-classes.hoa").repeat(2), &limits)?;
    let automaton: Automaton = all[1].to_string().parse()?;
    assert_eq!([automaton.states(), automaton.start(), automaton.priorities()], [8_usize, 0, 4]);
    let names: &[String] = automaton.propositions();
    assert_eq!(names, ["a", "b", "d"]);
    let steps: [Option<(usize, u32)>; 2] = [automaton.step(0, &[0]), automaton.step(0, &[0, 1])];
    assert!(steps[0].is_some() && steps[1].is_none());

    let through_hoars = Automaton::try_from(&HoaRepresentation::try_from(&automaton)?)?;
    let (minimized, precise) = (automaton.minimized(&limits)?, automaton.precise(&limits)?);
    for other in [through_hoars, minimized, precise, automaton.clone().normalized()] {
        assert!(other.is_equivalent(&automaton, &limits)?);
    }
    Ok(())
}

#[test]
fn errors_keep_their_kinds() {
    let Err(Error::Input(fault)) = "alphabet: a\n+ (b)".parse::<Sample>() else { panic!() };
    assert!(fault.to_string().starts_with("<text>:2:4: "));
    let Diagnostic { file, line, column, cause, hint, .. } = *fault;
    let (file, cause, hint): (String, String, Option<String>) = (file, cause, hint);
    assert!(
        (line, column) == (2_usize, 4_usize)
            && file == "<text>"
            && !cause.is_empty()
            && hint.is_some()
    );

    let over =
        |words: &[(bool, Vec<usize>, Vec<usize>)]| Sample::over_letters(&["a"], words.to_vec());
    assert!(matches!(over(&[(true, vec![], vec![])]), Err(Error::Invalid(_))));
    let both = over(&[(false, vec![], vec![0]), (true, vec![0], vec![0])]);
    assert_eq!(both.unwrap_err(), Error::Contradiction { positive: 1, negative: 0 });

    let sample = over(&[(false, vec![], vec![0])]).unwrap();
    let mut options = Options::default();
    options.priorities = Some(1);
    assert!(matches!(dpainf::learn(&sample, &options), Err(Error::RuledOut(_))));
    (options.priorities, options.cancel) = (None, Some(Arc::new(AtomicBool::new(true))));
    assert_eq!(dpainf::learn(&sample, &options).unwrap_err(), Error::Cancelled);

    options.limits.max_states = 2;
    let precise =
        RELEASE.stored("two-classes.hoa").parse::<Automaton>().unwrap().precise(&options.limits);
    assert!(matches!(precise, Err(Error::Limit(_))));
}

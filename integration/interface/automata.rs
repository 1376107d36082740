//! What the library does with an automaton.

use std::sync::Arc;

use dpainf::hoars::HoaRepresentation;
use dpainf::{
    Automaton, Error, ExplainOptions, Forc, Language, Leading, Limits, Mappings, RandomWords,
    Reading, ReduceOptions, Sample, Word,
};

use super::{target, with_effort};
use crate::{FIRST, SECOND, THIRD};

#[test]
fn automata_are_read_and_transformed() -> Result<(), Error> {
    let limits = Limits::default();
    let all = Automaton::parse_all(&FIRST.stored("two-classes.hoa").repeat(2), &limits)?;
    let automaton: Automaton = all[1].to_string().parse()?;
    assert_eq!([automaton.states(), automaton.start(), automaton.priorities()], [8, 0, 4]);
    assert_eq!(automaton.propositions(), ["a", "b", "d"]);
    assert!(automaton.step(0, &[0]).is_some() && automaton.step(0, &[0, 1]).is_none());

    let through_hoars = Automaton::try_from(&HoaRepresentation::try_from(&automaton)?)?;
    let minimized = automaton.minimized(&limits)?;
    let precise = automaton.precise(&limits)?;
    for other in [through_hoars, minimized, precise, automaton.clone().normalized()] {
        assert!(other.is_equivalent(&automaton, &limits)?);
    }
    Ok(())
}

#[test]
fn automata_are_looked_into_and_judged() -> Result<(), Error> {
    let automaton = target();
    let limits = Limits::default();
    let word: Word = "(a)^w".parse()?;
    let run = automaton.run(&word);
    let edge = run.edges[0];
    assert!(run.cycle_start.is_some() && edge.source == 0 && edge.reads(&[0]));
    assert!(edge.formula().is_some() && edge.cubes().count() > 0);
    assert!(automaton.edges(0).count() > 0 && automaton.is_plain());
    assert!(automaton.accepts(&word) && automaton.to_dot().starts_with("digraph"));

    let text = SECOND.stored("rivals.hoa");
    let rivals: Vec<_> =
        Automaton::stream("rivals", text.as_bytes(), &limits).collect::<Result<_, _>>()?;
    let found = rivals[0].counterexample(&rivals[1].with_edges_split(&limits)?, &limits)?;
    let sample = Sample::from_words(found.map(|word| (true, word)))?;
    assert_eq!(automaton.misclassified(&automaton.refutation(&sample)).len(), 1);
    Ok(())
}

#[test]
fn the_papers_constructions_keep_the_language() -> Result<(), Error> {
    let automaton = target();
    let reading = Reading::default();
    assert_eq!(automaton.random_sample(5, &RandomWords::default(), &reading)?.len(), 5);
    let sample = automaton.characteristic_sample(&reading)?;
    let mut built = vec![
        Forc::learn(&sample, &with_effort(0.01))?.to_dpa(&reading)?,
        Mappings::learn(&sample, &with_effort(0.01))?.join(&reading)?,
    ];
    for leading in [Leading::Residual, Leading::States, Leading::Given(&automaton)] {
        let language = Language::new(&automaton, leading, &reading)?;
        let forc = language.forc()?;
        let mappings = language.mappings()?;
        assert!(forc.progress(0).is_some() && mappings.machine(0).is_some());
        assert_eq!(forc.leading().states(), mappings.leading().states());
        assert!(forc.to_dot().starts_with("digraph") && mappings.to_dot().starts_with("digraph"));
        built.extend([language.precise()?, forc.coloured(&reading)?.join(&reading)?]);
    }
    assert!(built.iter().all(|dpa| dpa.is_equivalent(&automaton, &reading.limits) == Ok(true)));
    Ok(())
}

#[test]
fn a_construction_heeds_its_limit_and_a_cancellation() -> Result<(), Error> {
    let automaton: Automaton = FIRST.stored("two-classes.hoa").parse()?;
    let mut limits = Limits::default();
    let cancelled = dpainf::cancellable(&Arc::new(true.into()), || automaton.precise(&limits));
    assert_eq!(cancelled.unwrap_err(), Error::Cancelled);
    limits.max_states = 2;
    assert!(matches!(automaton.precise(&limits), Err(Error::Limit(_))));
    Ok(())
}

#[test]
fn automata_are_reduced_and_explained() -> Result<(), Error> {
    let mut options = ReduceOptions::default();
    options.exact = true;
    let reduced = dpainf::reduce(&target(), &options)?;
    assert_eq!((reduced.automaton.states(), reduced.lower_bound, reduced.timed_out), (3, 3, false));

    let explained =
        dpainf::explain(&THIRD.stored("response.hoa").parse()?, &ExplainOptions::default())?;
    assert_eq!(explained.formula.map(|it| it.to_string()).as_deref(), Some("G(req -> F ack)"));
    assert!(explained.counting.is_none() && !explained.timed_out);
    Ok(())
}

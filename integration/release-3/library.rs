//! Every new public item, with its types spelled out.

use std::fmt::Debug;
use std::hash::Hash;
use std::sync::Arc;
use std::sync::atomic::AtomicBool;
use std::time::Duration;

use dpainf::{
    Automaton, Error, Evidence, ExplainOptions, Explained, Formula, Learned, LearnedFormula,
    Limits, Observer, OpenLetters, Options, Part, Role, Sample, SampleReader, Step, Word,
};

use super::RELEASE;

const _: () = {
    const fn shared<T: Clone + Debug + Send + Sync + Unpin + 'static>() {}
    const fn compared<T: PartialEq>() {}
    const fn key<T: Copy + Eq + Hash>() {}
    const fn plain<T: Copy + Default + Eq>() {}
    const fn copied<T: Copy>() {}
    shared::<(Formula, LearnedFormula, Part, Evidence, Role, Explained, ExplainOptions, OpenLetters)>(
    );
    compared::<(Formula, Evidence)>();
    key::<Role>();
    plain::<OpenLetters>();
    copied::<Evidence>();
};

fn quick() -> Options {
    let mut options = Options::default();
    options.effort = 0.05;
    options
}

#[test]
fn finite_traces_and_open_letters_are_read() -> Result<(), Error> {
    let trace: Word = Word::finite(&["go", "stop"], true, vec![vec![0_usize], vec![1]])?;
    assert!(trace.is_finite() && trace.cycle().is_empty());
    let mut reader = SampleReader::default();
    // The changelog has this new default.
    assert_eq!(reader.open_letters, OpenLetters::All);
    assert_ne!(reader.open_letters, OpenLetters::Least);
    reader.open_letters = OpenLetters::All;
    reader.finite = true;
    reader.allows_empty = true;
    reader.add("open.txt", RELEASE.stored("open.txt").as_bytes())?;
    let is_open: bool = reader.finish()?.0.has_open_letters();
    assert!(is_open);
    Ok(())
}

#[test]
fn formulas_are_read_judged_and_translated() -> Result<(), Error> {
    let formula: Formula = "G(req -> F ack)".parse()?;
    let wider: Formula = formula.over(&["ack".to_owned(), "req".into(), "idle".into()], false)?;
    let names: &[String] = wider.propositions();
    let (nodes, is_plain): (usize, bool) = (formula.nodes(), formula.is_plain());
    assert_eq!((names.len(), nodes, is_plain), (3, 5, false));
    let accepts: bool = formula.accepts(&"cycle{req & ack}".parse()?);
    let wrong: Sample = formula.misclassified(&RELEASE.stored("words.txt").parse()?);
    let automaton: Automaton = formula.to_automaton(&Limits::default())?;
    assert!(accepts && wrong.is_empty() && automaton.states() == 2);
    assert_eq!(formula.to_string(), "G(req -> F ack)");
    Ok(())
}

#[test]
fn formulas_are_learned() -> Result<(), Error> {
    let sample: Sample = RELEASE.stored("words.txt").parse()?;
    let learned: LearnedFormula = dpainf::learn_formula(&sample, &quick())?;
    let _: (bool, usize, bool, bool) =
        (learned.is_shortest, learned.exceptions, learned.memorizes, learned.timed_out);
    let _: (Option<Automaton>, Sample, Vec<Formula>, Vec<Step>) =
        (learned.simpler_automaton, learned.outliers, learned.rivals, learned.steps);
    assert!(learned.formula.misclassified(&sample).is_empty());
    let part: &Part = &learned.parts[0];
    let _: (&Formula, usize, Option<Evidence>) = (&part.formula, part.decides, part.evidence);
    assert!([Role::Assumption, Role::Guarantee].contains(&part.role));
    Ok(())
}

#[test]
fn properties_are_mined() -> Result<(), Error> {
    let steps = Vec::from_iter(
        (0..200_usize).map(|step| Vec::from_iter((step * step % 7 % 2 == 1).then_some(0))),
    );
    let sample = Sample::from_words([(true, Word::finite(&["a", "b"], false, steps)?)])?;
    let mut options = quick();
    options.mine = true;
    let learned: Learned = dpainf::learn(&sample, &options)?;
    let parts: Vec<Part> = learned.parts;
    let evidence: Evidence = parts[0].evidence.unwrap();
    let (tests, bits): (usize, f64) = (evidence.tests, evidence.bits);
    assert!(tests > 0 && bits > 0.0);
    Ok(())
}

#[test]
fn automata_are_explained() -> Result<(), Error> {
    let mut options = ExplainOptions::default();
    options.effort = 0.5_f64;
    options.timeout = Some(Duration::from_secs(100));
    options.cancel = Some(Arc::new(AtomicBool::new(false)));
    options.threads = Some(1_usize);
    options.limits = Limits::default();
    options.observer = Some(Observer::new(|_: &Step| {}));
    let explained: Explained = dpainf::explain(&RELEASE.stored("response.hoa").parse()?, &options)?;
    let _: (bool, bool, Vec<Step>) =
        (explained.counting.is_some(), explained.timed_out, explained.steps);
    let formula: Option<Formula> = explained.formula;
    assert!(formula.is_some());
    Ok(())
}

//! Every new public item, with its types spelled out.

use std::fmt::Debug;
use std::hash::Hash;
use std::sync::Arc;
use std::sync::atomic::{AtomicBool, AtomicUsize, Ordering};
use std::time::{Duration, Instant};

use dpainf::{
    Acceptance, Automaton, Edge, Error, Forc, Language, Leading, Learned, Limits, Mappings,
    MembershipOracle, Observer, Options, Oracles, RandomWords, Reading, ReduceOptions, Reduced,
    Remark, Rival, Run, Sample, SampleFormat, SampleReader, Step, Taught, Teacher, Word,
};

use super::RELEASE;

const _: () = {
    const fn shared<T: Clone + Debug + Send + Sync + Unpin + 'static>() {}
    const fn key<T: Eq + Hash>() {}
    const fn plain<T: Copy + Default>() {}
    shared::<(Word, Forc, Mappings, Reduced, ReduceOptions, Remark, Rival, Taught, Observer)>();
    key::<Word>();
    plain::<(Reading, RandomWords, Leading)>();
};

fn target() -> Automaton {
    Automaton::read_all(RELEASE.data().join("reduced.hoa")).unwrap().remove(0)
}

fn quick() -> Options {
    let mut options = Options::default();
    options.effort = 0.01;
    options
}

#[test]
fn samples_and_words_are_read() -> Result<(), Error> {
    let mut reader = SampleReader::default();
    (reader.format, reader.allows_both_signs) = (Some(SampleFormat::Native), true);
    (reader.variables, reader.limits) = (vec![String::from("req")], Limits::default());
    reader.set_encoding("cp850")?;
    reader.add("good", "+ cycle{!req}".as_bytes())?;
    reader.add_unsigned("log", RELEASE.stored("tlc.log").as_bytes(), false)?;
    let (sample, late): (Sample, Vec<Remark>) = reader.finish()?;
    assert!(
        !late.iter().any(
            |own| matches!(own, Remark::Note(text) | Remark::Warning(text) if text.is_empty())
        )
    );
    let (names, origin): (&[String], Option<(&str, usize)>) = (sample.names(), sample.origin(0));
    assert_eq!(
        (names, origin, sample.is_plain()),
        (&["req".to_owned()][..], Some(("good", 1)), false)
    );

    let sample = Sample::read(RELEASE.data().join("saved.txt"))?;
    let words: Vec<(bool, Word)> = sample.words().collect();
    assert_eq!(Sample::from_words(words)?.to_text()?, sample.to_text()?);
    for format in [SampleFormat::Trace, SampleFormat::Smpl, SampleFormat::Csv, SampleFormat::Json] {
        assert_eq!(sample.to_format(format)?.parse::<Sample>()?.len(), sample.len());
    }
    let word: Word = "a(b)^w".parse()?;
    let parts: [Vec<Vec<&str>>; 2] = [word.spoke(), word.cycle()];
    assert_eq!(
        (parts, word.names().len(), word.is_plain()),
        ([vec![vec!["a"]], vec![vec!["b"]]], 2, true)
    );
    Ok(())
}

#[test]
fn automata_are_looked_into_and_judged() -> Result<(), Error> {
    let (automaton, limits, word): (_, _, Word) = (target(), Limits::default(), "(a)^w".parse()?);
    let Run { edges, cycle_start, .. } = automaton.run(&word);
    let (edge, start): (Edge, Option<usize>) = (edges[0], cycle_start);
    let (fields, formula): ((usize, usize, u32), Option<String>) =
        ((edge.source, edge.target, edge.priority), edge.formula());
    let cubes: Vec<Vec<(usize, bool)>> = edge.cubes().collect();
    assert!(
        fields.0 == 0
            && start.is_some()
            && formula.is_some()
            && !cubes.is_empty()
            && edge.reads(&[0])
    );
    let name: Option<&str> = automaton.name();
    assert!(automaton.edges(0).count() > 0 && automaton.is_plain() && name != Some(""));
    assert!(automaton.accepts(&word) && automaton.to_dot().starts_with("digraph"));

    let text = RELEASE.stored("rivals.hoa");
    let rivals =
        Automaton::stream("rivals", text.as_bytes(), &limits).collect::<Result<Vec<_>, _>>()?;
    let found: Option<Word> =
        rivals[0].counterexample(&rivals[1].with_edges_split(&limits)?, &limits)?;
    let sample = Sample::from_words(found.map(|word| (true, word)))?;
    assert_eq!(automaton.misclassified(&automaton.refutation(&sample)).len(), 1);
    Ok(())
}

#[test]
fn the_papers_constructions_are_there() -> Result<(), Error> {
    let (automaton, mut reading, mut how) = (target(), Reading::default(), RandomWords::default());
    (reading.valuations, reading.limits) = (false, Limits::default());
    (how.seed, how.max_spoke, how.max_loop) = (1_u64, Some(3_usize), Some(3_usize));
    assert_eq!(automaton.random_sample(5, &how, &reading)?.len(), 5);
    let sample: Sample = automaton.characteristic_sample(&reading)?;
    let mut built = vec![
        Forc::learn(&sample, &quick())?.to_dpa(&reading)?,
        Mappings::learn(&sample, &quick())?.join(&reading)?,
    ];
    for leading in [Leading::Residual, Leading::States, Leading::Given(&automaton)] {
        let language = Language::new(&automaton, leading, &reading)?;
        let (forc, mappings): (Forc, Mappings) = (language.forc()?, language.mappings()?);
        let progress: Option<(&Automaton, &[Option<bool>])> = forc.progress(0);
        let machine: Option<&Automaton> = mappings.machine(0);
        assert!(
            progress.is_some()
                && machine.is_some()
                && forc.leading().states() == mappings.leading().states()
        );
        assert!(forc.to_dot().starts_with("digraph") && mappings.to_dot().starts_with("digraph"));
        built.extend([language.precise()?, forc.coloured(&reading)?.join(&reading)?]);
    }
    assert!(built.iter().all(|own| own.is_equivalent(&automaton, &reading.limits) == Ok(true)));
    let cancelled = dpainf::cancellable(&Arc::new(AtomicBool::new(true)), || {
        automaton.precise(&reading.limits)
    });
    assert_eq!(cancelled.unwrap_err(), Error::Cancelled);
    Ok(())
}

#[test]
fn learning_and_reducing_take_their_options() -> Result<(), Error> {
    let (sample, mut options, steps) =
        (RELEASE.stored("saved.txt").parse()?, quick(), Arc::new(AtomicUsize::new(0)));
    let counted = Arc::clone(&steps);
    options.observer =
        Some(Observer::new(move |_: &Step| _ = counted.fetch_add(1, Ordering::Relaxed)));
    for kind in [Acceptance::Safety, Acceptance::Guarantee, Acceptance::Parity] {
        (options.noise, options.top, options.acceptance) = (Some(0.0_f64), 1_usize, kind);
        let Learned { exceptions, memorizes, outliers, suspects, mut rivals, .. } =
            dpainf::learn(&sample, &options)?;
        let (_, _, words): (usize, bool, [Sample; 2]) =
            (exceptions, memorizes, [outliers, suspects]);
        let Rival { automaton, bits, .. } = rivals.remove(0);
        assert!(words[0].is_empty() && automaton.is_consistent_with(&sample) && bits >= 0.0_f64);
    }
    let questions: Vec<Word> = dpainf::questions(&sample, &quick())?;
    assert!(!questions.is_empty() && steps.load(Ordering::Relaxed) > 0);

    let mut own = ReduceOptions::default();
    (own.effort, own.exact, own.timeout) = (1.0_f64, true, Some(Duration::from_secs(600)));
    (own.cancel, own.threads) = (Some(Arc::new(AtomicBool::new(false))), Some(1_usize));
    (own.limits, own.observer) = (options.limits, options.observer);
    let Reduced { automaton, lower_bound, timed_out, steps, .. } = dpainf::reduce(&target(), &own)?;
    let _: Vec<Step> = steps;
    assert_eq!((automaton.states(), lower_bound, timed_out), (3, 3_usize, false));
    Ok(())
}

struct Known(Automaton);

impl MembershipOracle for Known {
    fn answer(
        &mut self,
        words: &[Word],
        _: Option<Instant>,
        answers: &mut Vec<Option<bool>>,
    ) -> Result<(), Error> {
        answers.extend(words.iter().map(|word| Some(self.0.accepts(word))));
        Ok(())
    }
}

impl Teacher for Known {
    fn counterexamples(&mut self, hypothesis: &Automaton) -> Result<Option<Sample>, Error> {
        let word = self.0.counterexample(hypothesis, &Limits::default())?;
        word.map(|word| Sample::from_words([(self.0.accepts(&word), word)])).transpose()
    }
}

#[test]
fn oracles_are_types_or_closures() -> Result<(), Error> {
    let (mut member, mut teacher, mut recorded) = (Known(target()), Known(target()), 0);
    let mut recorder = |sample: &Sample| {
        recorded = sample.len();
        Ok(())
    };
    let (start, mut oracles) = ("alphabet: a b".parse()?, Oracles::default());
    oracles.member = Some(&mut member);
    oracles.teacher = Some(&mut teacher);
    (oracles.max_queries, oracles.max_rounds) = (Some(9999_usize), 99_usize);
    oracles.recorder = Some(&mut recorder);
    let Taught { learned, sample, rounds, queries, .. } =
        dpainf::learn_from(&start, oracles, &quick())?;
    assert!(learned.automaton.is_equivalent(&target(), &Limits::default())?);
    assert!(sample.len() == recorded && rounds > 0_usize && queries > 0_usize);

    let mut member = |_: &Word| Err(Error::Oracle(String::from("down")));
    let mut teacher = |_: &Automaton| Ok(None);
    let mut oracles = Oracles::default();
    oracles.member = Some(&mut member);
    oracles.teacher = Some(&mut teacher);
    assert_eq!(
        dpainf::learn_from(&start, oracles, &quick()).unwrap_err(),
        Error::Oracle("down".into())
    );
    Ok(())
}

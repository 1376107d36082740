//! Samples, words and formulas in the library, and the errors of reading them.

use dpainf::{Error, Formula, Limits, OpenLetters, Sample, SampleFormat, SampleReader, Word};

use crate::{SECOND, THIRD};

#[test]
fn a_reader_makes_one_sample_of_several_inputs() -> Result<(), Error> {
    let mut reader = SampleReader::default();
    reader.format = Some(SampleFormat::Native);
    reader.allows_both_signs = true;
    reader.variables = vec!["req".into()];
    reader.set_encoding("cp850")?;
    reader.add("good", "+ cycle{!req}".as_bytes())?;
    reader.add_unsigned("log", SECOND.stored("tlc.log").as_bytes(), false)?;
    let (sample, _) = reader.finish()?;
    assert_eq!(sample.names(), ["req"]);
    assert_eq!((sample.origin(0), sample.is_plain()), (Some(("good", 1)), false));
    Ok(())
}

#[test]
fn samples_are_built_from_words_and_written_in_each_format() -> Result<(), Error> {
    let plain =
        Sample::over_letters(&["a", "b"], [(true, vec![], vec![0]), (false, vec![0], vec![1])])?;
    assert_eq!(plain.to_text()?, "alphabet: a b\n+ (a)^w\n- a(b)^w\n");

    let sample = Sample::read(SECOND.data().join("saved.txt"))?;
    assert_eq!(Sample::from_words(sample.words())?.to_text()?, sample.to_text()?);
    for format in [SampleFormat::Trace, SampleFormat::Smpl, SampleFormat::Csv, SampleFormat::Json] {
        assert_eq!(sample.to_format(format)?.parse::<Sample>()?.len(), sample.len());
    }
    let word: Word = "a(b)^w".parse()?;
    assert_eq!([word.spoke(), word.cycle()], [[["a"]], [["b"]]]);
    assert!(word.is_plain());
    Ok(())
}

#[test]
fn finite_traces_and_open_letters_are_read() -> Result<(), Error> {
    let trace = Word::finite(&["go", "stop"], true, vec![vec![0], vec![1]])?;
    assert!(trace.is_finite() && trace.cycle().is_empty());
    let mut reader = SampleReader::default();
    assert_eq!(reader.open_letters, OpenLetters::All);
    reader.finite = true;
    reader.add("open.txt", THIRD.stored("open.txt").as_bytes())?;
    assert!(reader.finish()?.0.has_open_letters());
    Ok(())
}

#[test]
fn formulas_are_read_judged_and_translated() -> Result<(), Error> {
    let formula: Formula = "G(req -> F ack)".parse()?;
    let wider = formula.over(&["ack".to_owned(), "req".into(), "idle".into()], false)?;
    assert_eq!((wider.propositions().len(), formula.nodes()), (3, 5));
    assert!(formula.accepts(&"cycle{req & ack}".parse()?));
    assert!(formula.misclassified(&THIRD.stored("words.txt").parse()?).is_empty());
    assert_eq!(formula.to_automaton(&Limits::default())?.states(), 2);
    assert_eq!(formula.to_string(), "G(req -> F ack)");
    Ok(())
}

#[test]
fn errors_of_input_have_their_kinds_and_places() {
    let Err(Error::Input(fault)) = "alphabet: a\n+ (b)".parse::<Sample>() else { panic!() };
    assert!(fault.to_string().starts_with("<text>:2:4: "));
    assert_eq!((&*fault.file, fault.line, fault.column), ("<text>", 2, 4));
    assert!(fault.hint.is_some());

    let no_cycle = Sample::over_letters(&["a"], [(true, vec![], vec![])]);
    assert!(matches!(no_cycle, Err(Error::Invalid(_))));
    let both = Sample::over_letters(&["a"], [(false, vec![], vec![0]), (true, vec![0], vec![0])]);
    assert_eq!(both.unwrap_err(), Error::Contradiction { positive: 1, negative: 0 });
}

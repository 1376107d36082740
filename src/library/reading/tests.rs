//! Every part of a sample file is used, is a known kind of remark, or is reported.

use automata::limits::Limits;
use automata::text::{Remark, Source, quoted};
use automata::{Error, Result};
use samples::Sample;
use samples::formats::SampleFormat;

use super::inputs::Inputs;

/// Reads `text` as a user's program does, and so with the choice between all readers.
pub(super) fn parsed(text: &str) -> Result<Sample> {
    text.parse().map(|sample: crate::Sample| sample.0)
}

/// The sample's text without its header, and all remarks in one.
fn read(text: &str) -> Result<(String, String)> {
    let mut inputs = Inputs::default();
    let options =
        super::kinds::InputOptions { format: None, ltlf: false, of_runs: &Default::default() };
    inputs.add(Source::new("f", text.into()), options)?;
    let resolved = inputs.resolve(&Limits::default())?;
    let said = |remark| match remark {
        Remark::Note(text) | Remark::Warning(text) => text.to_string(),
    };
    let words = resolved.sample.to_text()?.split_once('\n').unwrap().1.replace('\n', " ");
    Ok((words.trim().into(), resolved.remarks.into_iter().map(said).collect()))
}

const CSV: &str = "spoke,cycle,acceptance";

#[test]
fn ordinary_files_are_read_whole_and_in_silence() {
    for (text, words) in [
        (format!("id,{CSV}\n#7,,x,true\n# remark\n8,,y,false"), "+ (x)^w - (y)^w"),
        (format!("#,{CSV}\n1,,x,true"), "+ (x)^w"),
        (format!("id,{CSV}\n# 1,,y,true\n2,,x,1"), "+ (x)^w"),
        (format!("{CSV}\nNA,x,TRUE"), "+ (x)^w"),
        (format!("{CSV}\nNA,x,true"), "+ NA(x)^w"),
        (format!("# {CSV}\n,x,true"), "+ (x)^w"),
        (format!("# columns: id,{CSV}\n+ (x)"), "+ (x)^w"),
        (format!("{CSV}\n#y,x,true\n,x,true # so, it is \"x\n# a,\"quote"), "+ (x)^w"),
        (format!("{CSV},note\n,x,true,\"a \"\"b\"\",\nc\"\n,y,0,5\" disk"), "+ (x)^w - (y)^w"),
        (format!("{CSV}\n,x,true\ncycle,acceptance,spoke\ny,false,x"), "+ (x)^w - x(y)^w"),
        ("\"spoke\",\"cycle\",\"acceptance\"\nNA,\"NA\",TRUE".into(), "+ (NA)^w"),
        ("omega\npositive:\nx\nomega\npositive:\ny".into(), "+ (x)^w + (y)^w"),
        ("1,0::0\n---\n---\nF,G\n---\ngo,stop".into(), "+ cycle{go&!stop}"),
        ("1;0::1[3]\n---\n---\nG\n---\n1\n---\nG(x0)".into(), "+ x0; cycle{!x0}"),
        (
            r#"{"literals": ["p", "q"], "positive": ["q,p; null|q"], "operators": ["G"]}"#.into(),
            "+ p&q; !p&!q; cycle{!p&q}",
        ),
    ] {
        assert_eq!(read(&text), Ok((words.into(), String::new())), "{text}");
    }
}

#[test]
fn a_row_with_two_readings_is_refused() {
    for (text, cause) in [
        (format!(",y,true\n{CSV}\n,x,true"), "f:1:1: this row stands above the header"),
        (format!("{CSV}\n,x,true,y"), "f:2:9: this field has no column"),
        (format!("{CSV},n\n,x,true,\"a\n,y,true,b\""), "lines that look like rows"),
        (format!("{CSV}\nNA,x,1"), "`NA` may be letters"),
        (format!("{CSV}\nnan,x,True"), "`nan` may be letters"),
        ("0;1\n---".into(), "these may be finite traces"),
        ("1::0\n---\n---\nG\n---\np,q".into(), "f:6:1: these are 2 names for 1 columns"),
        (r#"{"literals": ["p"], "positive": ["p"]}"#.into(), "may be finite"),
    ] {
        let error = read(&text).unwrap_err().to_string();
        assert!(error.contains(cause), "{text}: {error}");
    }
}

#[test]
fn what_is_skipped_is_reported() {
    for (text, words, remark) in [
        ("1::0\n---\n---\nfact { }", "+ cycle{x0}", "f:4: this section"),
        (r#"{"positive": ["(x)"], "meta": {"a": 1}}"#, "+ (x)^w", "unknown key `meta`"),
        ("AP: 0 1 2\n+ cycle{1}", "+ cycle{1}", "`1` is a keyword"),
    ] {
        let (found, said) = read(text).unwrap();
        assert!(found == words && said.contains(remark), "{text}: {found}, {said}");
    }
}

#[test]
fn what_would_lose_words_is_refused() {
    for (text, line, cause) in [
        (format!("{CSV},n\n,x,true,\"a\n,y,true,"), 2, "quote is never closed"),
        (format!("{CSV},n\n,x,true,\"a\n,y,true,\"b"), 2, "not closed at the end of a field"),
        ("alphabet: a b\n+ cycle{a | b}".into(), 2, "plain letters cannot be open"),
        (format!("{CSV}\nx,y#z,true"), 2, "unexpected `#`"),
        (format!("{CSV},cycle\n,x,true,y"), 1, "names a column twice"),
        ("1::0\n---\n0::0\n---\n\n1;0".into(), 6, "after the second `---`"),
        ("1\n---\n0\n---\nG\n---\n3\n---\nG(x0)\n0".into(), 10, "after the second `---`"),
        (
            "{\"positive\": [\"(x)\"],\n\"more\": {\"negative\": []}}".into(),
            2,
            "unknown key `more`",
        ),
        (r#"{"ap": [], "k": 1, "run": {}}"#.into(), 1, "unknown keys `k`, `run`, and no word"),
        (r#"{"positive_traces": []}"#.into(), 1, "finite words"),
    ] {
        let Err(Error::Input(fault)) = read(&text) else { panic!("{text} is not refused") };
        assert!(fault.line == line && fault.cause.contains(cause), "{text}: {fault}");
    }
}

#[test]
fn names_keep_their_spelling_and_match_in_any() {
    let converted = |sample: &Sample, format| sample.display(format).unwrap().to_string();
    let angstrom = parsed("AP: \"\u{212b}\"\n+ cycle{\u{c5}}\n- cycle{!A\u{30a}}").unwrap();
    let text = angstrom.to_text().unwrap();
    assert_eq!(text.matches('\u{212b}').count(), 3);
    let again = parsed(&converted(&angstrom, SampleFormat::Json)).unwrap();
    assert_eq!(again.to_text().unwrap(), text);
    for text in ["+ cycle{\"\u{212b}\"; !\u{c5}}", "+ cycle{\u{c5}; !\"\u{212b}\"}"] {
        assert_eq!(read(text).unwrap().0, "+ cycle{\"\u{c5}\"; !\"\u{c5}\"}");
    }
}

#[test]
fn csv_keeps_the_letters_n_and_a() {
    let sample = parsed("+ NA(x)").unwrap();
    let text = sample.display(SampleFormat::Csv).unwrap().to_string();
    assert_eq!(read(&text), Ok(("+ NA(x)^w".into(), String::new())));
    assert_eq!(sample.losses(SampleFormat::Csv), None);
    for lossy in ["alphabet: y x\n+ (xy)", "alphabet: x y\n+ (x)"] {
        assert!(parsed(lossy).unwrap().losses(SampleFormat::Csv).is_some());
    }
}

/// Each format that has names gives the sample back, unless it is a narrow one and refuses it.
fn assert_round_trips(text: &str) {
    use SampleFormat::{Csv, Json, Native, Smpl};
    let sample = parsed(text).unwrap();
    let kept = [Native, Json].map(|format| sample.to_format(format).unwrap());
    let narrow = [Smpl, Csv].map(|format| sample.to_format(format).ok());
    for written in kept.iter().chain(narrow.iter().flatten()) {
        let again = parsed(written).and_then(|again| again.to_text());
        assert_eq!(again.as_ref(), Ok(&kept[0]), "{written:?}");
    }
}

#[test]
fn a_name_with_any_character_is_read_back() {
    let ranges = ['\u{1}'..='\u{AD}', '\u{2000}'..='\u{202F}', '\u{FEFF}'..='\u{FF0D}'];
    for character in ranges.into_iter().flatten().filter(|&c| c != '\n' && c != 'a') {
        for name in [format!("{character}"), format!("x{character}y")] {
            let name = quoted(&name);
            assert_round_trips(&format!("+ {name} (a)\n- ({name})\n"));
            assert_round_trips(&format!("AP: {name}\n+ cycle{{{name}}}\n"));
        }
    }
}

#[test]
fn letters_that_unicode_would_merge_or_swap_stay_apart() {
    // An accent, two accents out of order, and the parts of a Korean and of a Tamil syllable.
    let pairs = [
        "U \u{301}",
        "\u{305} \u{316}",
        "\u{1100} \u{1161}",
        "\u{AC00} \u{11A8}",
        "\u{BC6} \u{BBE}",
    ];
    for letters in pairs {
        assert_round_trips(&format!("+ {letters} (z)\n- ({letters} z)\n"));
    }
}

#[test]
fn a_name_that_tells_another_format_is_read_back() {
    let of_quint = ["x[QNT404]", "a.qnt:1:1 - error: [QNT404]", "Error [QNT404]"];
    for name in of_quint.into_iter().chain(["<log><trace>", "$date $end"]) {
        let sample = Sample::over_propositions(&[name], [(true, vec![], vec![vec![0]])]).unwrap();
        for format in [SampleFormat::Native, SampleFormat::Json] {
            let again = parsed(&sample.to_format(format).unwrap());
            assert_eq!(again.and_then(|again| again.to_text()), sample.to_text(), "{name}");
        }
        let without_header = parsed(&format!("# {name}\n+ cycle{{\"{name}\"}}"));
        assert_eq!(without_header.unwrap().names(), [name]);
    }
}

#[test]
fn plain_words_without_any_letter_are_an_error() {
    let error = read("- , ...\n").unwrap_err();
    assert!(error.to_string().contains("no word has a letter"), "{error}");
    assert_eq!(read("+ , ...\n- a ...\n").unwrap().0, "+ ... - a...");
}

//! Samples, automata, FORCs and mappings.

use dpainf::{Automaton, Limits};

use crate::{output, stored};

fn words(sample: &str) -> Vec<&str> {
    sample.lines().skip(1).collect()
}

#[test]
fn samples_open_whole() {
    for (name, formats) in [
        ("characters", &["txt", "smpl", "json"][..]),
        ("names", &["txt", "json"]),
        ("formulas", &["txt", "json"]),
        ("valuations", &["txt", "json", "trace"]),
    ] {
        for format in formats {
            let read = output(&format!("dpainf convert --to native {name}.{format}"));
            assert_eq!(read, stored(&format!("{name}.txt")), "{name}.{format}");
        }
    }
    // CSV does not hold the order of the letters.
    let (read, expected) =
        (output("dpainf convert --to native characters.csv"), stored("characters.txt"));
    let [mut read, mut expected] = [words(&read), words(&expected)];
    read.sort_unstable();
    expected.sort_unstable();
    assert_eq!(read, expected);
}

#[test]
fn automata_open_whole() {
    for name in ["characters", "names", "formulas", "aliases", "two-classes", "response"] {
        let text = stored(&format!("{name}.hoa"));
        assert_eq!(text.parse::<Automaton>().unwrap().to_string(), text, "{name}");
    }
    for name in ["characters", "names", "formulas"] {
        output(&format!("dpainf check {name}.txt {name}.hoa"));
    }
}

#[test]
fn forcs_and_mappings_open_whole() {
    for (forc, name) in
        [("two-classes", "two-classes"), ("response", "response"), ("learned", "two-classes")]
    {
        let body = |hoa: &str| hoa.split_once("--BODY--").unwrap().1.to_owned();
        let precise = stored(&format!("{name}.hoa"));
        assert_eq!(body(&output(&format!("dpainf forc2dpa {forc}.forc"))), body(&precise));
        assert_eq!(output(&format!("dpainf precise --leading {name}.leading {name}.hoa")), precise);

        let mappings = stored(&format!("{name}.fwpm"));
        let texts: Vec<&str> = mappings.split_inclusive("--END--\n").collect();
        let read = Automaton::parse_all(&mappings, &Limits::default()).unwrap();
        assert_eq!(read.len(), 1 + read[0].states());
        assert!(read.iter().map(Automaton::to_string).skip(1).eq(texts[1..].iter().copied()));
        let picture = output(&format!("dpainf dot {name}.fwpm"));
        assert_eq!(picture.matches("subgraph").count(), read.len());
    }
}

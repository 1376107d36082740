//! The first release, commit 36931d3: samples, automata, FORCs and mappings.

use dpainf::{Automaton, Limits};

use crate::FIRST as RELEASE;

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
            let read = RELEASE.output(&format!("dpainf convert --to native {name}.{format}"));
            assert_eq!(read, RELEASE.stored(&format!("{name}.txt")), "{name}.{format}");
        }
    }
    // CSV does not hold the order of the letters.
    let converted = RELEASE.output("dpainf convert --to native characters.csv");
    let stored = RELEASE.stored("characters.txt");
    let mut read = words(&converted);
    let mut expected = words(&stored);
    read.sort_unstable();
    expected.sort_unstable();
    assert_eq!(read, expected);
}

#[test]
fn automata_open_whole() {
    for name in ["characters", "names", "formulas", "aliases", "two-classes", "response"] {
        let text = RELEASE.stored(&format!("{name}.hoa"));
        assert_eq!(text.parse::<Automaton>().unwrap().to_string(), text, "{name}");
    }
    for name in ["characters", "names", "formulas"] {
        RELEASE.output(&format!("dpainf check {name}.txt {name}.hoa"));
    }
}

#[test]
fn forcs_and_mappings_open_whole() {
    for (forc, name) in
        [("two-classes", "two-classes"), ("response", "response"), ("learned", "two-classes")]
    {
        let body = |hoa: &str| hoa.split_once("--BODY--").unwrap().1.to_owned();
        let precise = RELEASE.stored(&format!("{name}.hoa"));
        assert_eq!(body(&RELEASE.output(&format!("dpainf forc2dpa {forc}.forc"))), body(&precise));
        assert_eq!(
            RELEASE.output(&format!("dpainf precise --leading {name}.leading {name}.hoa")),
            precise
        );

        let mappings = RELEASE.stored(&format!("{name}.fwpm"));
        let texts: Vec<&str> = mappings.split_inclusive("--END--\n").collect();
        let read = Automaton::parse_all(&mappings, &Limits::default()).unwrap();
        assert_eq!(read.len(), 1 + read[0].states());
        assert!(read.iter().map(Automaton::to_string).skip(1).eq(texts[1..].iter().copied()));
        let picture = RELEASE.output(&format!("dpainf dot {name}.fwpm"));
        assert_eq!(picture.matches("subgraph").count(), read.len());
    }
}

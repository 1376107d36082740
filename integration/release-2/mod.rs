//! The second release, commit 6a3eb18: samples, automata, FORCs and mappings, and the model checkers' logs that were read.

use dpainf::{Automaton, Forc, Mappings};

use crate::SECOND as RELEASE;

#[test]
fn samples_open_whole() {
    for name in ["saved", "outliers", "nusmv", "tlc", "itf"] {
        assert_eq!(
            RELEASE.output(&format!("dpainf convert {name}.txt")),
            RELEASE.stored(&format!("{name}.txt"))
        );
    }
    assert_eq!(RELEASE.output("dpainf convert tlc.json"), RELEASE.stored("tlc.txt"));
}

#[test]
fn logs_give_the_same_words() {
    for name in ["nusmv", "tlc", "itf"] {
        assert_eq!(
            RELEASE.output(&format!("dpainf convert --negative {name}.log")),
            RELEASE.stored(&format!("{name}.txt"))
        );
    }
}

#[test]
fn automata_and_families_open_whole() {
    for name in ["reduced.hoa", "rivals.hoa", "game.hoa"] {
        let text = RELEASE.stored(name);
        let all = Automaton::parse_all(&text, &Default::default()).unwrap();
        assert_eq!(String::from_iter(all.iter().map(Automaton::to_string)), text, "{name}");
    }
    RELEASE.output(
        "dpainf equiv reduced.hoa split.hoa; dpainf forc2dpa reduced.forc | dpainf equiv reduced.hoa",
    );
    let forc = RELEASE.stored("reduced.forc");
    let mappings = RELEASE.stored("reduced.fwpm");
    assert_eq!(forc.parse::<Forc>().unwrap().to_string(), forc);
    assert_eq!(mappings.parse::<Mappings>().unwrap().to_string(), mappings);
}

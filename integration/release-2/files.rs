//! Samples, automata, FORCs and mappings, and the model checkers' logs that were read.

use dpainf::{Automaton, Forc, Mappings};

use crate::{output, stored};

#[test]
fn samples_open_whole() {
    for name in ["saved", "outliers", "nusmv", "tlc", "itf"] {
        assert_eq!(output(&format!("dpainf convert {name}.txt")), stored(&format!("{name}.txt")));
    }
    assert_eq!(output("dpainf convert tlc.json"), stored("tlc.txt"));
}

#[test]
fn logs_give_the_same_words() {
    for name in ["nusmv", "tlc", "itf"] {
        assert_eq!(
            output(&format!("dpainf convert --negative {name}.log")),
            stored(&format!("{name}.txt"))
        );
    }
}

#[test]
fn automata_and_families_open_whole() {
    for name in ["reduced.hoa", "rivals.hoa", "game.hoa"] {
        let text = stored(name);
        let all = Automaton::parse_all(&text, &Default::default()).unwrap();
        assert_eq!(String::from_iter(all.iter().map(Automaton::to_string)), text, "{name}");
    }
    output(
        "dpainf equiv reduced.hoa split.hoa; dpainf forc2dpa reduced.forc | dpainf equiv reduced.hoa",
    );
    let (forc, mappings) = (stored("reduced.forc"), stored("reduced.fwpm"));
    assert_eq!(forc.parse::<Forc>().unwrap().to_string(), forc);
    assert_eq!(mappings.parse::<Mappings>().unwrap().to_string(), mappings);
}

//! Any text is refused, or read as rules that can be written in each syntax and checked against a table.
//! That also reads their propositions as comparisons.

#![no_main]

use dpainf::{Formula, Rules, SampleReader, Syntax};

const TABLE: &str =
    "a,level,mode,req[1],heat\n1,0,idle,0,0.5\n0,-7,busy,x,1e300\n,99999999999,idle,1,2\n";

libfuzzer_sys::fuzz_target!(|text: &str| {
    drop(Formula::from_lbt(text));
    let Ok(rules) = text.parse::<Rules>() else { return };
    // A bound of millions of steps is fine, but takes megabytes in a syntax that lacks it.
    if rules.conjunction().nodes() > 10_000 {
        return;
    }
    if let Ok(written) = rules.to_syntax(Syntax::Spot) {
        written.parse::<Rules>().expect("we read what we write");
    }
    if let Ok(written) = rules.in_ltlf().and_then(|rules| rules.to_syntax(Syntax::Spot)) {
        written.parse::<Rules>().expect("we read what we write");
    }
    for syntax in [Syntax::Owl, Syntax::Spin, Syntax::NuSmv, Syntax::Sva] {
        drop(rules.to_syntax(syntax));
    }
    let mut reader = SampleReader::default();
    reader.add_unsigned("table", TABLE.as_bytes(), true).expect("it is a table");
    let (sample, _) = reader.finish().expect("it has a run");
    for violation in rules.check(&sample).into_iter().flat_map(|report| report.violations) {
        assert!(violation.excerpt(&sample).contains('>'));
    }
});

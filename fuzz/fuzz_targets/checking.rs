//! The first line is a rule, and the rest is a run in any format. The check ends without a panic, and says the same
//! whether all variables are read or only those of the rule.

#![no_main]

use dpainf::{Error, RuleReport, Rules, SampleReader};

fn outcomes(rules: &Rules, run: &[u8], reads_all: bool) -> Result<Vec<RuleReport>, Error> {
    let mut reader = SampleReader::default();
    reader.finite = true;
    reader.propositions = (!reads_all).then(|| rules.propositions().to_vec());
    reader.add_unsigned("input", run, true)?;
    let (sample, _) = reader.sample(reads_all)?;
    let rules = if sample.has_whole_runs() { rules.in_ltlf()? } else { rules.clone() };
    Ok(rules.check(&sample)?.rules)
}

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    let Some(end) = bytes.iter().position(|&byte| byte == b'\n') else { return };
    let Ok(rules) = String::from_utf8_lossy(&bytes[..end]).parse::<Rules>() else { return };
    let [all, needed] =
        [true, false].map(|reads_all| outcomes(&rules, &bytes[end + 1..], reads_all));
    if let (Ok(all), Ok(needed)) = (all, needed) {
        let verdicts =
            |rules: &[RuleReport]| Vec::from_iter(rules.iter().map(|it| (it.outcome, it.tested)));
        assert_eq!(verdicts(&all), verdicts(&needed));
    }
});

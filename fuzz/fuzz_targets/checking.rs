//! The first line is a rule, and the rest is a run in any format. The check ends without a panic, and says the same
//! whether all variables are read or only those of the rule, and whether it is read whole or in small pieces.

#![no_main]

use dpainf::{Error, Monitor, RuleReport, Rules, SampleReader};

fn outcomes(rules: &Rules, run: &[u8], reads_all: bool) -> Result<Vec<RuleReport>, Error> {
    let mut reader = SampleReader::default();
    reader.finite = true;
    reader.propositions = (!reads_all).then(|| rules.propositions().to_vec());
    reader.add_unsigned("input", run, true)?;
    let (sample, _) = reader.sample(reads_all)?;
    let rules = if sample.has_whole_runs() { rules.in_ltlf()? } else { rules.clone() };
    Ok(rules.check(&sample)?.rules)
}

fn in_pieces(rules: &Rules, run: &[u8], fail_fast: bool) -> Result<Vec<RuleReport>, Error> {
    let mut reader = SampleReader::default();
    reader.finite = true;
    let mut monitor = Monitor::new(rules, reader);
    monitor.fail_fast = fail_fast;
    monitor.piece = Some(if run.starts_with(b"$") { 1 } else { run.len() / 8 + 1 });
    monitor.add("input", run, Some(true))?;
    Ok(monitor.finish()?.report.rules)
}

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    let Some(end) = bytes.iter().position(|&byte| byte == b'\n') else { return };
    let Ok(rules) = String::from_utf8_lossy(&bytes[..end]).parse::<Rules>() else { return };
    let [all, needed] =
        [true, false].map(|reads_all| outcomes(&rules, &bytes[end + 1..], reads_all));
    let verdicts =
        |rules: &[RuleReport]| Vec::from_iter(rules.iter().map(|it| (it.outcome, it.tested)));
    if let (Ok(all), Ok(needed)) = (&all, &needed) {
        assert_eq!(verdicts(all), verdicts(needed));
    }
    let [pieces, _] =
        [false, true].map(|fail_fast| in_pieces(&rules, &bytes[end + 1..], fail_fast));
    // A piece of a few bytes may tell another layout of a table than all of its lines do.
    let has_one_layout = matches!(bytes.get(end + 1), Some(b'$' | b'{'));
    if let (Ok(needed), Ok(pieces), true) = (needed, pieces, has_one_layout) {
        assert_eq!(needed, pieces);
    }
});

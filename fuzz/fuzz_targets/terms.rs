//! Any text is tried as a comparison, in quotes and without. It has the same values in a table that is evaluated in
//! blocks as in one that is so short that it is evaluated step by step.

#![no_main]

use dpainf::{Monitor, Rules};

const HEADER: &str = "a,n,wide,heat,mode,bus[7:4]\n";
const ROWS: [&str; 4] = [
    "1,0,18446744073709551615,0.5,idle,9\n",
    "0,-7,3,x,busy,0\n",
    ",4611686018427387904,-1,-12.125,idle,15\n",
    "1,3,170141183460469231731687303715884105727,1e9,,2\n",
];

/// How often each rule is tested and meets an unknown value, if a `row` comes so many `times`.
fn counts(rules: &Rules, row: &str, times: usize) -> Option<Vec<[usize; 2]>> {
    let mut monitor = Monitor::new(rules, Default::default());
    let table = HEADER.to_owned() + &ROWS.concat() + &row.repeat(times);
    monitor.add("table", table.as_bytes(), Some(true)).ok()?;
    let rules = monitor.finish().ok()?.report.rules;
    Some(rules.iter().map(|rule| [rule.tested, rule.unknown]).collect())
}

libfuzzer_sys::fuzz_target!(|text: &str| {
    drop(format!("G({text})").parse::<Rules>());
    let Ok(rules) = format!("G({text:?} -> a)").parse::<Rules>() else { return };
    // With a longer look back, the repeated rows would differ from each other.
    if text.contains(',') || text.matches("prev").count() > 1 {
        return drop(counts(&rules, ROWS[0], 40));
    }
    for row in ROWS {
        let [two, three, many] = [2, 3, 42].map(|times| counts(&rules, row, times));
        let (Some(two), Some(three)) = (two, three) else { return };
        let expected = |(two, three): (&[usize; 2], &[usize; 2])| {
            [0, 1].map(|it| two[it] + 40 * (three[it] - two[it]))
        };
        assert_eq!(many, Some(two.iter().zip(&three).map(expected).collect()));
    }
});

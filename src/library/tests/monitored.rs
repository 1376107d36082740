//! A monitor gives what the definitions give, and what a check of the whole sample gives, however small its pieces.

use fastrand::Rng;
use ltl::Truth;
use ltl::definitions::{Naive, Steps};

use crate::{Error, Monitor, Outcome, Report, RuleReport, Rules, SampleReader, Violation};

/// What a user sees of a check.
type Seen = (Vec<(Violation, String)>, Vec<RuleReport>);

fn seen(report: Report, sample: &crate::Sample) -> Seen {
    let with_excerpt = |violation: Violation| {
        let excerpt = violation.excerpt(sample);
        (Violation { word: 0, ..violation }, excerpt)
    };
    (report.violations.into_iter().map(with_excerpt).collect(), report.rules)
}

fn whole(rules: &Rules, text: &str, options: &SampleReader) -> Result<Seen, Error> {
    let mut reader = options.without_inputs();
    reader.propositions = Some(rules.propositions().to_vec());
    reader.add_unsigned("run", text.as_bytes(), true)?;
    let (sample, _) = reader.sample(false)?;
    let rules = if options.ltlf { rules.in_ltlf()? } else { rules.clone() };
    Ok(seen(rules.check(&sample)?, &sample))
}

/// Gives a few bytes at a time, as a pipe may.
struct Trickle<'a>(&'a [u8]);

impl std::io::Read for Trickle<'_> {
    fn read(&mut self, buffer: &mut [u8]) -> std::io::Result<usize> {
        let count = buffer.len().min(7);
        self.0.read(&mut buffer[..count])
    }
}

fn in_pieces(
    rules: &Rules,
    text: &str,
    options: &SampleReader,
    piece: usize,
    fail_fast: bool,
) -> Result<Seen, Error> {
    let mut monitor = Monitor::new(rules, options.without_inputs());
    monitor.piece = Some(piece);
    monitor.fail_fast = fail_fast;
    monitor.add("run", Trickle(text.as_bytes()), Some(true))?;
    let monitored = monitor.finish()?;
    Ok(seen(monitored.report, &monitored.sample))
}

/// Values that stay for a while, so that operators have to wait.
fn random_steps(count: usize, has_unknown: bool, random: &mut Rng) -> Vec<[Truth; 3]> {
    let rarity = [(); 3].map(|()| random.choice([2, 5, 40]).unwrap());
    let mut now = [(); 3].map(|()| Truth::from(random.bool()));
    let step = |number: usize| {
        for (value, rarity) in now.iter_mut().zip(rarity) {
            if number > 0 && random.u8(..rarity) == 0 {
                let is_unknown = has_unknown && random.u8(..6) == 0;
                *value = if is_unknown { Truth::Unknown } else { random.bool().into() };
            }
        }
        now
    };
    (0..count).map(step).collect()
}

fn as_table(steps: &[[Truth; 3]]) -> String {
    let cell = |truth: Truth| truth.known().map_or("x", |value| if value { "1" } else { "0" });
    let rows = steps
        .iter()
        .enumerate()
        .map(|(time, step)| format!("{time},{}\n", step.map(cell).join(",")));
    "time,a,b,c\n".to_owned() + &String::from_iter(rows)
}

#[test]
fn pieces_agree_with_the_whole_and_with_the_definitions() {
    let mut random = Rng::with_seed(1);
    let mut outcomes = Vec::new();
    for (round, size) in (2..9).cycle().take(900).enumerate() {
        let options = SampleReader { ltlf: round % 4 == 0, ..SampleReader::default() };
        let demand = Naive::random(size, 4, &mut random);
        let has_g = round % 5 > 0;
        let text = match has_g {
            true => format!("G(a -> ({}))", demand.text()),
            false => format!("!({})", demand.text()),
        };
        let rules: Rules = text.parse().unwrap();
        let steps =
            random_steps(random.usize(30..130), !options.ltlf && round % 3 == 0, &mut random);
        let table = as_table(&steps);
        let expected = whole(&rules, &table, &options).unwrap();
        let piece = random.usize(1..12);
        assert_eq!(
            in_pieces(&rules, &table, &options, piece, false).unwrap(),
            expected,
            "{text}\n{table}"
        );
        let (first, _) = in_pieces(&rules, &table, &options, piece, true).unwrap();
        let places =
            |all: &[(Violation, String)]| Vec::from_iter(all.iter().map(|it| it.0.place()));
        assert_eq!(places(&first), places(&expected.0), "{text}\n{table}");

        let report = &expected.1[0];
        outcomes.push(report.outcome);
        let values = match options.ltlf {
            true => demand.values(&Steps { values: &steps, loop_start: None }),
            false => demand.values_so_far(&steps),
        };
        let tested = || steps.iter().zip(&values).filter(|(step, _)| step[0] == Truth::True);
        let failures = match has_g {
            true => tested().filter(|(_, value)| **value == Truth::False).count(),
            false => usize::from(values[0] == Truth::True),
        };
        assert_eq!(report.tested, if has_g { tested().count() } else { 1 }, "{text}\n{table}");
        // An automaton may see that a rule is beyond repair before any step fails, and so may folding a formula.
        let has_both_signs = rules.conjunction().0.outline.formula().has_both_signs();
        let names_twice = ['a', 'b', 'c'].iter().any(|&name| text.matches(name).count() > 1);
        if options.ltlf || !(has_both_signs || names_twice) {
            assert_eq!(
                report.broken.min(if has_g { steps.len() } else { 1 }),
                failures,
                "{text}\n{table}"
            );
        }
        assert!(report.broken >= failures, "{text}\n{table}");
    }
    for outcome in [Outcome::Holds, Outcome::Pending, Outcome::Broken, Outcome::Untested] {
        assert!(outcomes.iter().filter(|&&it| it == outcome).count() > 10, "{outcome}");
    }
}

const RULES: &str = "G(mode = busy -> level > prev(level, 3) - 9 | prev(mode) != idle)
G(up -> F[0:9] (heat * 2 < level))
G(mode = halt -> F up)
G(mode != prev(mode, 2) -> O[1:5] !up)
G(up -> X(up | !up & heat != 0.5))";

/// The columns are the case, `up`, `level`, `heat` and `mode`. Each is unknown now and then.
fn random_rows(random: &mut Rng) -> Vec<[String; 5]> {
    let row = |number: usize| {
        let case = if random.u8(..9) == 0 { 2 } else { number / 150 };
        let mode = random
            .choice(&["idle", "busy", "halt"][..1 + (number / 40).min(2)])
            .unwrap()
            .to_string();
        let heat = (f64::from(random.i8(..))
            / f64::from(1 << random.u8(..number.min(250) as u8 / 60 + 1)))
        .to_string();
        let [up, level, heat, mode] =
            [random.u8(..2).to_string(), random.u8(..12).to_string(), heat, mode]
                .map(|cell| if random.u8(..12) == 0 { String::new() } else { cell });
        [format!("run{case}"), up, level, heat, mode]
    };
    (0..300).map(row).collect()
}

fn as_json_lines(rows: &[[String; 5]]) -> String {
    let line = |[_, up, level, heat, mode]: &[String; 5]| {
        let mode = if mode.is_empty() { String::new() } else { format!("{mode:?}") };
        let members = [("up", up), ("level", level), ("heat", heat), ("mode", &mode)];
        let known = members
            .iter()
            .filter(|it| !it.1.is_empty())
            .map(|(key, value)| format!("\"{key}\": {value}"));
        format!("{{{}}}\n", Vec::from_iter(known).join(", "))
    };
    rows.iter().map(line).collect()
}

fn as_waveform(rows: &[[String; 5]]) -> String {
    let head = "$var wire 1 ! clk $end $var wire 1 u up $end $var wire 4 lvl level $end $var real 64 h heat $end\n\
                $var string 1 m mode $end $enddefinitions $end\n";
    let cycle = |(number, [_, up, level, heat, mode]): (usize, &[String; 5])| {
        let level = level.parse().map_or("x1".into(), |level: u8| format!("{level:b}"));
        let [up, heat, mode] = [(up, "x"), (heat, "NaN"), (mode, "idle")]
            .map(|(it, or)| if it.is_empty() { or } else { it });
        format!(
            "#{}\n0!\n{up}u\nb{level} lvl\nr{heat} h\ns{mode} m\n#{}\n1!\n",
            2 * number,
            2 * number + 1
        )
    };
    head.to_owned() + &String::from_iter(rows.iter().enumerate().map(cycle))
}

#[test]
fn each_format_gives_the_same_in_pieces() {
    let rules: Rules = RULES.parse().unwrap();
    let mut random = Rng::with_seed(2);
    for round in 0..40 {
        let rows = random_rows(&mut random);
        let lines = |form: &dyn Fn(usize, &[String; 5]) -> String| {
            String::from_iter(rows.iter().enumerate().map(|(number, row)| form(number, row)))
        };
        let header = "time,up,level,heat,mode\n";
        let texts = [
            "trace,up,level,heat,mode\n".to_owned() + &lines(&|_, row| row.join(",") + "\n"),
            lines(&|number, row| {
                format!(
                    "{}{},{}\n",
                    if number % 70 == 0 { header } else { "" },
                    number % 70,
                    row[1..].join(",")
                )
            }),
            "A title\r\ndate;up;level;heat;mode;note\r\n".to_owned()
                + &lines(&|number, row| {
                    let note = if number % 7 == 0 { "\"two\r\nlines\"" } else { "é" };
                    let cells = row[1..].join(";").replace('.', ",");
                    format!("{:02}.{:02}.2024;{cells};{note}\r\n", 1 + number % 28, 1 + number / 28)
                })
                + "Total;;99;;;\r\n",
            as_json_lines(&rows),
            as_waveform(&rows),
        ];
        let r#where = Vec::from_iter((round % 3 == 0).then(|| "level != 4".into()));
        let options = SampleReader { ltlf: round % 4 == 0, r#where, ..SampleReader::default() };
        for text in texts {
            let expected = whole(&rules, &text, &options).unwrap();
            let piece =
                if text.starts_with('$') { random.usize(1..20) } else { random.usize(1..3) * 150 };
            assert_eq!(
                in_pieces(&rules, &text, &options, piece, false).unwrap(),
                expected,
                "{text}"
            );
            let (first, _) = in_pieces(&rules, &text, &options, 20, true).unwrap();
            let ends = |(violation, _): &(Violation, String)| violation.line;
            if !options.ltlf {
                assert_eq!(
                    first.first().and_then(ends),
                    expected.0.iter().filter_map(ends).min(),
                    "{text}"
                );
            }
        }
    }
}

#[test]
fn what_comes_late_in_a_pipe_counts_as_in_a_whole_file() {
    let table = |header: &str, early: &str, late: &str| {
        format!("{header}\n{}{late}\n{early}\n", format!("{early}\n").repeat(200))
    };
    for (rule, text, is_error) in [
        ("G(n < 5)", table("a,n", "1,3", "1,off"), true),
        ("G(n < 5)", table("a,n", "1,NA", "1,7"), false),
        ("G(n < 5)", table("a,n", "1,NA", "1,"), true),
        ("G(n[0])", table("a,n", "1,3", "1,2.5"), true),
        ("G(n = 3)", table("a,n", "1,3", "1,off"), false),
        ("G(m = none)", table("a,m", "1,none", "1,late"), false),
        ("G(m != stop)", table("a,m", "1,-", "1,stop"), false),
        ("G(m != stop)", table("a,m", "1,go", "1,Stop"), true),
        ("G(m != stop)", table("a,m", "1,stop", "1,STOP"), true),
        ("G(m != stop)", table("a,m", "1,stop", "1,stops"), false),
        ("G a", table("a,time", "1,5", "1,6"), true),
        ("G a", table("a,session", "1,p", "1,q"), true),
        ("G a", table("a,n", "1,3", "1"), true),
        ("G!fail", table("a,concept:name", "1,work", "1,fail"), false),
        ("G!fail", table("a,concept:name", "1,work", "1,failed here or fail"), true),
        ("G(n < 5)", table("{\"a\": 1}", "{\"a\": 1}", "{\"n\": 7}"), false),
        ("G(n < 5)", table("{\"a\": 1}", "{\"a\": 1}", "{\"m\": 7}"), true),
    ] {
        let rules = rule.parse().unwrap();
        let options = SampleReader::default();
        let [expected, found] =
            [whole(&rules, &text, &options), in_pieces(&rules, &text, &options, 40, false)]
                .map(|outcome| outcome.map_err(|error| error.to_string()));
        assert_eq!((&found, found.is_err()), (&expected, is_error), "{rule} on {}", &text[..40]);
    }
}

#[test]
fn a_pipe_is_refused_if_later_cells_change_the_earlier_ones() {
    for (rule, [early, late], cause) in [
        ("G(m != off)", ["7", "off"], "read again"),
        ("G(m != 7)", ["007", "off"], "only numbers"),
        ("G m", ["true", "2"], "as a truth value"),
    ] {
        let text = format!("a,m\n{}1,{late}\n", format!("1,{early}\n").repeat(200));
        let error = in_pieces(&rule.parse().unwrap(), &text, &SampleReader::default(), 40, false)
            .unwrap_err();
        assert!(error.to_string().contains(cause), "{error}");
    }
}

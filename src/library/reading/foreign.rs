//! Formats that people bring but that we do not read, so that the error can name them.

use automata::Message;
use automata::text::{Fault, offset_in};

const TO_HOA: &str = "`autfilt -D -P` writes it as a deterministic automaton in HOA";

/// A test of the first lines, what a text is that passes it, and how to go on.
type Format = (fn(&[&str]) -> bool, &'static str, Option<&'static str>);

const FORMATS: &[Format] = &[
    (
        is_binary,
        "this is a binary file, and not text",
        Some("unpack an archive, and save a spreadsheet or an array as CSV"),
    ),
    (is_xes, "this is an event log in the XES format", None),
    (is_markup, "this is a document in XML or HTML", None),
    (
        is_vcd,
        "this is a waveform in the VCD format",
        Some("give it with the option `positive` or the option `negative`"),
    ),
    (is_error_of_quint, "this is an error message of Quint, and has no trace", None),
    (is_error_of_spin, "this is an error message of SPIN, and has no trace", None),
    (
        is_log_of_apalache,
        "this is the log of Apalache, and has no trace",
        Some("it writes counterexamples to files that end in `.itf.json`"),
    ),
    (is_crash_report, "this is the report of a program's crash, and has no trace", None),
    (
        is_tlsf,
        "this is a specification in TLSF",
        Some("`syfco -f ltlxba -m fully` writes it as an LTL formula"),
    ),
    (is_never_claim, "this is a never claim of SPIN", Some(TO_HOA)),
    (is_dstar, "this is an automaton in the format of ltl2dstar", Some(TO_HOA)),
    (is_pgsolver, "this is a parity game in the format of PGSolver", None),
    (is_aiger_witness, "this is an AIGER witness, which needs its circuit to be read", None),
    (is_aiger, "this is an AIGER circuit", None),
    (is_btor2_witness, "this is a BTOR2 witness, which needs its model to be read", None),
    (
        is_ba,
        "this is an automaton in the BA format of RABIT and ROLL",
        Some(
            "`java -jar ROLL.jar convert a.ba b.ba -out2 a.hoa b.hoa` writes HOA, \
            and `autfilt -D -P` makes that deterministic",
        ),
    ),
    (
        is_abbadingo,
        "these are finite words in the Abbadingo format, but infinite ones are expected",
        Some("the option `ltlf` reads them as whole runs"),
    ),
    (is_lbtt, "this is an automaton in the format of LBTT", Some(TO_HOA)),
    (
        is_texada,
        "this is an event log as for Texada, whose traces are finite",
        Some("the option `finite` reads it"),
    ),
];

/// The fault that names the format of `text`, if it is one of these.
pub(crate) fn recognized(text: &str) -> Option<Fault> {
    const TELLING_LINES: usize = 10_000;
    let lines = text.lines().map(str::trim).filter(|line| !line.is_empty());
    let lines = Vec::from_iter(lines.take(TELLING_LINES));
    let offset = offset_in(text, lines.first()?);
    let &(_, cause, hint) = FORMATS.iter().find(|format| format.0(&lines))?;
    Some(Fault { hint: hint.map(Message::from), ..Fault::new(offset, cause) })
}

fn first<'a>(lines: &'a [&'a str]) -> &'a [&'a str] {
    &lines[..lines.len().min(8)]
}

fn is_number(text: &str) -> bool {
    !text.is_empty() && text.bytes().all(|byte| byte.is_ascii_digit())
}

/// A binary file has control characters among its first bytes. In a sample, a name may have some too, but that
/// comes after a sign, a header's colon or a quote.
fn is_binary(lines: &[&str]) -> bool {
    let bytes = first(lines).iter().flat_map(|line| line.bytes());
    let mut before_any_name = bytes.take_while(|byte| !b"+-#:,\"".contains(byte));
    before_any_name.any(|byte| matches!(byte, 0..=6 | 0x0E..=0x19))
}

fn is_markup(lines: &[&str]) -> bool {
    let start = String::from_iter(lines[0].chars().take(10)).to_ascii_lowercase();
    ["<?xml", "<!doctype", "<html"].iter().any(|tag| start.starts_with(tag))
}

fn is_xes(lines: &[&str]) -> bool {
    let has_tag = |tag: &str| lines.iter().any(|line| line.contains(tag));
    lines[0].starts_with('<') && has_tag("<log") && (has_tag("<trace") || has_tag("xes"))
}

fn is_vcd(lines: &[&str]) -> bool {
    const SECTIONS: [&str; 6] = ["$date", "$version", "$timescale", "$comment", "$scope", "$var"];
    SECTIONS.iter().any(|section| lines[0].starts_with(section))
        && lines.iter().any(|line| line.ends_with("$end"))
}

/// An error of Quint has a code such as `[QNT404]`, or ends by naming the stage that failed. Within quotes or a
/// comment, such a code is the user's own text.
fn is_error_of_quint(lines: &[&str]) -> bool {
    const STAGES: [&str; 3] = ["parsing failed", "typechecking failed", "Runtime error"];
    let names_stage =
        |line: &str| line.strip_prefix("error: ").is_some_and(|stage| STAGES.contains(&stage));
    let has_code = |line: &str| {
        let unquoted = line.split(['"', '#']).next().unwrap_or(line);
        unquoted.contains("error: [QNT") || unquoted.contains("Error [QNT")
    };
    first(lines).iter().any(|line| has_code(line))
        || lines.last().is_some_and(|line| names_stage(line))
}

fn is_error_of_spin(lines: &[&str]) -> bool {
    lines[0].starts_with("spin: ") && (lines[0].contains("Error") || lines[0].contains("cannot"))
}

fn is_log_of_apalache(lines: &[&str]) -> bool {
    first(lines).iter().any(|line| line.starts_with("# APALACHE version"))
}

/// As Python and Java print them.
fn is_crash_report(lines: &[&str]) -> bool {
    lines[0] == "Traceback (most recent call last):" || lines[0].starts_with("Exception in thread ")
}

/// A section `INFO`, perhaps after comments, and later a section `MAIN`.
fn is_tlsf(lines: &[&str]) -> bool {
    let opens = |line: &str, section| {
        line.strip_prefix(section)
            .is_some_and(|rest| rest.trim_start().chars().next().is_none_or(|it| it == '{'))
    };
    let info = lines.iter().position(|line| opens(line, "INFO"));
    info.is_some_and(|info| {
        lines[info..].iter().any(|line| line.contains("SEMANTICS:"))
            && lines.iter().any(|line| opens(line, "MAIN"))
    })
}

/// `never {` or `never name {`, perhaps after comments and macros.
fn is_never_claim(lines: &[&str]) -> bool {
    let is_preamble = |line: &&&str| line.starts_with(['#', '*']) || line.starts_with("/*");
    let start = lines.iter().find(|line| !is_preamble(line));
    let name = start.and_then(|line| line.strip_prefix("never")?.split('{').next());
    name.is_some_and(|name| name.trim().chars().all(|c| c.is_alphanumeric() || c == '_'))
        && lines.iter().any(|line| line.starts_with("::") || line.starts_with("skip"))
}

fn is_dstar(lines: &[&str]) -> bool {
    matches!(Vec::from_iter(lines[0].split_whitespace())[..], ["DRA" | "DSA", "v2", "explicit"])
}

/// Perhaps `parity 4;`, and then `node priority owner successors;`.
fn is_pgsolver(lines: &[&str]) -> bool {
    let is_node = |line: &&str| {
        let fields =
            Vec::from_iter(line.split([' ', '\t', ',', ';']).filter(|f| !f.is_empty()).take(4));
        fields.len() == 4
            && fields.iter().all(|field| is_number(field))
            && line.contains(' ')
            && line.ends_with(';')
    };
    let size = lines[0].strip_prefix("parity ").and_then(|rest| rest.split_once(';'));
    size.is_some_and(|(size, _)| is_number(size.trim()))
        || (first(lines).iter().all(is_node) && lines[0].split_whitespace().take(3).all(is_number))
}

/// Lists such as `b0` or `j0j2`.
fn names_properties(line: &str) -> bool {
    line.starts_with(['b', 'j'])
        && line.split(['b', 'j']).skip(1).all(|rest| is_number(rest.trim()))
}

/// A status and the properties. Comments start with `c`.
fn is_aiger_witness(lines: &[&str]) -> bool {
    let mut content = lines.iter().filter(|line| !line.starts_with('c'));
    matches!(content.next(), Some(&("0" | "1" | "2")))
        && content.next().is_some_and(|line| names_properties(line))
}

fn is_aiger(lines: &[&str]) -> bool {
    let fields = Vec::from_iter(lines[0].split_whitespace());
    matches!(&fields[..], ["aag" | "aig", counts @ ..] if counts.len() >= 5 && counts.iter().all(|n| is_number(n)))
}

fn is_btor2_witness(lines: &[&str]) -> bool {
    let mut content = lines.iter().filter(|line| !line.starts_with(';'));
    content.next() == Some(&"sat") && content.next().is_some_and(|line| names_properties(line))
}

/// The counts of states and of sets, the latter perhaps with `s` or `t`. `-1` ends each list.
fn is_lbtt(lines: &[&str]) -> bool {
    let counts = Vec::from_iter(lines[0].split_whitespace());
    matches!(counts[..], [states, sets] if is_number(states) && is_number(sets.trim_end_matches(['s', 't'])))
        && lines.contains(&"-1")
}

/// Events on lines of their own, and `--` after each trace.
fn is_texada(lines: &[&str]) -> bool {
    let is_ours = |line: &&str| {
        let is_mark = *line == "--" || *line == "..";
        !is_mark
            && (line.starts_with(['+', '-', '#', '{'])
                || line.contains(")^")
                || line.contains("cycle{"))
    };
    let is_sample = |line: &str| {
        line.starts_with("HOA:") || line.starts_with("alphabet:") || line.starts_with("AP:")
    };
    lines.contains(&"--")
        && !lines.iter().any(is_ours)
        && !is_sample(lines[0])
        && !lines[0].starts_with(['0', '1'])
}

/// States as `[s]`, and edges as `letter,[s]->[t]`.
fn is_ba(lines: &[&str]) -> bool {
    let lines = first(lines);
    let is_edge = |line: &&str| {
        let is_ours = line.starts_with(['+', '-', '#', '{']) || line.contains(['"', ':']);
        line.split_once(',').is_some_and(|(_, ends)| ends.contains("->")) && !is_ours
    };
    let is_state = |line: &&str| line.starts_with('[') && line.ends_with(']');
    lines.iter().any(is_edge) && lines.iter().all(|line| is_edge(line) || is_state(line))
}

/// The counts of words and letters, then `label length letter…` for each word.
fn is_abbadingo(lines: &[&str]) -> bool {
    let lines = first(lines);
    let is_word = |line: &&str| {
        let mut fields = line.split_whitespace();
        fields.next().is_some_and(|label| label.parse::<i32>().is_ok())
            && fields.next().and_then(|length| length.parse().ok()) == Some(fields.count())
    };
    let counts = lines[0].split_whitespace().map(|count| count.parse::<usize>().is_ok());
    counts.eq([true; 2]) && lines.len() > 1 && lines[1..].iter().all(is_word)
}

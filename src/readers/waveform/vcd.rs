//! Waveforms in the VCD format (IEEE 1364, section 18), read as a stream.

use std::io::BufRead;

use automata::text::Fault;
use automata::{Result, shown};
use rustc_hash::FxHashMap;

use super::Waveform;
use super::sampler::{Change, Sampler};
use super::selection::Selection;
use super::signals::{Declarations, Kind, Signal};
use super::tokens::Tokens;
use crate::options::ReadOptions;

/// The channel of each code by which the changes refer to signals.
type Codes = FxHashMap<Vec<u8>, usize>;

/// Whether an input that begins with these bytes is a VCD file.
pub(super) fn is_vcd(start: &[u8]) -> bool {
    const SECTIONS: [&str; 7] =
        ["$date", "$version", "$timescale", "$comment", "$scope", "$var", "$attrbegin"];
    let start = start.strip_prefix("\u{FEFF}".as_bytes()).unwrap_or(start).trim_ascii_start();
    let first = start.split(u8::is_ascii_whitespace).next().unwrap_or_default();
    SECTIONS.iter().any(|section| section.as_bytes() == first)
}

pub(super) fn read(
    name: &str,
    input: &mut dyn BufRead,
    positive: bool,
    options: &ReadOptions,
) -> Result<Waveform> {
    let mut tokens = Tokens::new(name, input);
    let (signals, codes) = read_declarations(&mut tokens)?;
    let selection = Selection::new(&signals, options).map_err(|fault| tokens.error(fault))?;
    let mut sampler = Sampler::new(&signals, &selection, codes.len());
    read_changes(&mut tokens, &codes, &mut sampler)?;
    let recording = sampler.finish(positive).map_err(|fault| tokens.error(fault))?;
    Ok(Waveform { recording, note: selection.note })
}

fn kind_named(name: &str) -> Kind {
    match name {
        "integer" | "int" | "shortint" | "longint" | "byte" => Kind::Signed,
        "real" | "realtime" | "shortreal" | "string" => Kind::Other,
        "parameter" | "real_parameter" => Kind::Parameter,
        "event" => Kind::Event,
        _ => Kind::Unsigned,
    }
}

/// Reads up to `$enddefinitions`.
fn read_declarations(tokens: &mut Tokens) -> Result<(Vec<Signal>, Codes)> {
    let mut declarations = Declarations::default();
    let mut codes = Codes::default();
    while tokens.advance()? {
        let keyword = tokens.text();
        if !keyword.starts_with('$') {
            let cause = format!(
                "{} stands where a declaration or `$enddefinitions` is expected",
                shown(&keyword)
            );
            return Err(tokens.error(Fault::new(0, cause)));
        }
        let fields = tokens.until_end()?;
        match (&*keyword, &fields[..]) {
            ("$enddefinitions", _) => return Ok((declarations.into_signals(), codes)),
            ("$scope", _) => declarations.enter_scope(fields.get(1).map_or("", String::as_str)),
            ("$upscope", _) => declarations.leave_scope(),
            ("$var", [kind, width, code, name @ ..])
                if let (Ok(width), false) = (width.parse(), name.is_empty()) =>
            {
                let next_channel = codes.len();
                let channel = *codes.entry(code.clone().into_bytes()).or_insert(next_channel);
                declarations.add(kind_named(kind), width, channel, &name.concat());
            }
            ("$var", _) => {
                return Err(tokens
                    .error(Fault::new(0, "a `$var` needs a type, a width, a code and a name")));
            }
            _ => {}
        }
    }
    Err(tokens.error(Fault::new(0, "the waveform ends before `$enddefinitions`")))
}

fn read_changes(tokens: &mut Tokens, codes: &Codes, sampler: &mut Sampler) -> Result<()> {
    let mut value = Vec::new();
    // Whether a section such as `$dumpvars` is open.
    let mut is_listing = false;
    while tokens.advance()? {
        let mut apply = |letter, value: &[u8], code: &[u8]| {
            apply(sampler, codes, (letter, value), code, is_listing)
        };
        let outcome = match *tokens.token() {
            [b'#', ref digits @ ..] => {
                is_listing = false;
                time_of(digits).and_then(|time| sampler.go_to(time, tokens.line))
            }
            [b'$', ..] => {
                is_listing = tokens.token().starts_with(b"$dump");
                if tokens.token() == b"$dumpoff" {
                    sampler.pause();
                } else if !is_listing && tokens.token() != b"$end" {
                    tokens.until_end()?;
                }
                Ok(())
            }
            [letter @ (b'b' | b'B' | b'r' | b'R' | b's' | b'S'), ref text @ ..] => {
                value.clear();
                value.extend_from_slice(text);
                tokens.advance()?;
                apply(letter, &value, tokens.token())
            }
            // Some simulators put a space between a bit and its code.
            [bit] => {
                tokens.advance()?;
                apply(b'b', &[bit], tokens.token())
            }
            [bit, ref code @ ..] => apply(b'b', &[bit], code),
            [] => Ok(()),
        };
        match outcome {
            Err(Fault { hint: None, .. }) if tokens.is_at_end => {
                let fault = Fault::new(0, "the waveform is cut off here");
                return Err(
                    tokens.error(fault.hint("delete this line to read the steps before it"))
                );
            }
            _ => outcome.map_err(|fault| tokens.error(fault))?,
        }
    }
    Ok(())
}

fn time_of(digits: &[u8]) -> Result<u64, Fault> {
    let text = std::str::from_utf8(digits).unwrap_or_default();
    text.strip_suffix(".0")
        .unwrap_or(text)
        .parse()
        .map_err(|_| Fault::new(0, "this time is no whole number"))
}

/// Applies the change that has this `letter` before the `text` of its value.
#[inline]
fn apply(
    sampler: &mut Sampler,
    codes: &Codes,
    (letter, text): (u8, &[u8]),
    code: &[u8],
    is_listing: bool,
) -> Result<(), Fault> {
    let quoted = |bytes| shown(&String::from_utf8_lossy(bytes));
    let &channel = codes
        .get(code)
        .ok_or_else(|| Fault::new(0, format!("no signal has the code {}", quoted(code))))?;
    if !sampler.needs(channel) {
        return Ok(());
    }
    let change = match letter.to_ascii_lowercase() {
        b'b' => Some(Change::Bits(text)),
        b'r' => std::str::from_utf8(text).ok().and_then(|text| text.parse().ok()).map(Change::Real),
        _ => std::str::from_utf8(text).ok().map(Change::Text),
    };
    match change.is_some_and(|change| sampler.change(channel, change, is_listing)) {
        true => Ok(()),
        false => Err(Fault::new(0, format!("{} is no value of this signal", quoted(text)))),
    }
}

//! Waveforms in the VCD format (IEEE 1364, section 18), read as a stream.

use std::io::BufRead;

use automata::text::Fault;
use automata::{Result, shown};
use rustc_hash::FxHashMap;

use super::sampler::{Change, Sampler};
use super::selection::Selection;
use super::signals::{Declarations, Kind, Signal};
use super::spelling::leading_bits;
use super::tokens::Tokens;
use super::{Listener, Waveform};
use crate::options::ReadOptions;
use crate::scan::{BLOCK, Block, offsets};

/// The channel of each code by which the changes refer to signals.
#[derive(Default)]
struct Codes {
    all: FxHashMap<Vec<u8>, usize>,
    /// For the codes of one or two bytes, which most files have, one more than the channel. A change looks there first.
    short: Vec<u32>,
}

impl Codes {
    #[inline(always)]
    fn place_among_short(code: &[u8]) -> Option<usize> {
        match *code {
            [only @ ..128] => Some(only.into()),
            [first @ ..128, second @ 1..128] => Some(usize::from(second) << 7 | usize::from(first)),
            _ => None,
        }
    }

    fn add(&mut self, code: &str) -> usize {
        let next_channel = self.all.len();
        let channel = *self.all.entry(code.into()).or_insert(next_channel);
        if let Some(place) = Self::place_among_short(code.as_bytes()) {
            self.short.resize(self.short.len().max(place + 1), 0);
            self.short[place] = channel as u32 + 1;
        }
        channel
    }

    #[inline(always)]
    fn channel_of(&self, code: &[u8]) -> Option<usize> {
        match Self::place_among_short(code) {
            Some(place) => (*self.short.get(place)? as usize).checked_sub(1),
            None => self.all.get(code).copied(),
        }
    }
}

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
    listener: Option<Listener>,
) -> Result<Waveform> {
    let mut tokens = Tokens::new(name, input);
    let (signals, codes) = read_declarations(&mut tokens)?;
    let selection = Selection::new(&signals, options).map_err(|fault| tokens.error(fault))?;
    let mut sampler = Sampler::new(&signals, &selection, codes.all.len(), positive, listener);
    read_changes(&mut tokens, &codes, &mut sampler)?;
    let recording = sampler.finish().map_err(|fault| tokens.error(fault))?;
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
                declarations.add(kind_named(kind), width, codes.add(code), &name.concat());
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
    loop {
        if !is_listing {
            read_plain_lines(tokens, codes, sampler)?;
        }
        if tokens.unread().trim_ascii().is_empty() {
            sampler.expect_pause_of_input().map_err(|fault| tokens.error(fault))?;
        }
        if !tokens.advance()? {
            return Ok(());
        }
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
}

/// Reads the lines that have arrived, up to one that is not just a time or a change. Simulators write no others, and
/// these need not be cut into tokens byte by byte.
fn read_plain_lines(tokens: &mut Tokens, codes: &Codes, sampler: &mut Sampler) -> Result<()> {
    let text = tokens.unread();
    let Some(mut start) =
        [&b"\n"[..], b"\r\n"].iter().find(|end| text.starts_with(end)).map(|end| end.len())
    else {
        return Ok(());
    };
    let mut lines = 0;
    let mut fault = None;
    'lines: for offset in (start..text.len()).step_by(BLOCK) {
        for end in offsets(Block::at(text, offset, 0).equal_to(b'\n'), offset) {
            let length = end - start - usize::from(text[end - 1] == b'\r');
            match read_plain_line(&text[start..], length, tokens.line + lines + 1, codes, sampler) {
                Ok(true) => {}
                Ok(false) => break 'lines,
                Err(found) => {
                    fault = Some(found);
                    break 'lines;
                }
            }
            start = end + 1;
            lines += 1;
        }
    }
    // The last line end stays unread, as it does after a token.
    tokens.skip(start - 1, lines);
    fault.map_or(Ok(()), |fault| tokens.advance().and_then(|_| Err(tokens.error(fault))))
}

/// Reads the line of this `length` and `number` at the start of a `text`. Returns false if it needs more care, and it has
/// then had no effect.
#[inline(always)]
fn read_plain_line(
    text: &[u8],
    length: usize,
    number: usize,
    codes: &Codes,
    sampler: &mut Sampler,
) -> Result<bool, Fault> {
    let line = &text[..length];
    let (digits, bits, code) = match *line {
        [digit @ (b'0' | b'1'), ref code @ ..] => (&line[..1], u64::from(digit & 1), code),
        [b'b', ref rest @ ..] => {
            let (count, bits) = leading_bits(&text[1..]);
            let Some([b' ', code @ ..]) = rest.get(count..) else { return Ok(false) };
            (&rest[..count], bits, code)
        }
        [b'#', ref digits @ ..] if let Some(time) = plain_time(digits) => {
            return sampler.go_to(time, number).map(|()| true);
        }
        _ => return Ok(false),
    };
    Ok(codes.channel_of(code).is_some_and(|channel| {
        sampler.change_quickly(channel, digits.len(), bits)
            || sampler.change(channel, Change::Bits(digits), false)
    }))
}

#[inline(always)]
fn plain_time(digits: &[u8]) -> Option<u64> {
    const MOST_DIGITS_IN_64_BITS: usize = 19;
    let more =
        |time: u64, digit: &u8| digit.is_ascii_digit().then(|| 10 * time + u64::from(digit - b'0'));
    (1..=MOST_DIGITS_IN_64_BITS).contains(&digits.len()).then(|| digits.iter().try_fold(0, more))?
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
    let channel = codes
        .channel_of(code)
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

//! The body of a waveform: its changes become steps.
//!
//! A step has the values just before a rising edge of the clock. A register changes at the same time as its
//! clock, so the changes of a moment wait until the moment has ended.

use super::declarations::{INTEGER_BITS, Kind, Signal};
use super::selection::Selection;
use super::tokens::Tokens;
use automata::text::{Fault, Remark};
use automata::words::{Value, Variable, VariableType};
use automata::{Result, shown};
use rustc_hash::FxHashMap;
use traces::Recorder;

/// A longer pause of the dump gets only so many unknown steps.
const MOST_UNKNOWN_STEPS: u64 = 10_000;

/// What the changes of one code do.
#[derive(Default)]
struct Channel {
    is_clock: bool,
    /// The variables that it is a piece of, each with the place of that piece.
    pieces: Vec<(usize, usize)>,
}

/// A variable while the waveform is read.
struct Wire<'a> {
    signal: &'a Signal,
    /// The latest value of each piece.
    pieces: Vec<Value>,
    has_changed: bool,
}

impl Wire<'_> {
    fn value(&self) -> Value {
        let width = self.signal.width();
        let bits = match self.pieces[..] {
            [Value::Integer(bits)] => bits,
            [other] => return other,
            _ => {
                let shifted = self
                    .pieces
                    .iter()
                    .zip(&self.signal.pieces)
                    .map(|(value, piece)| Some(value.integer()? << piece.shift));
                let Some(bits) = { shifted }.try_fold(0, |all, piece| Some(all | piece?)) else {
                    return Value::Unknown;
                };
                bits
            }
        };
        match self.signal.kind {
            Kind::Unsigned | Kind::Other if width == 1 => Value::Boolean(bits != 0),
            Kind::Signed if (1..=INTEGER_BITS).contains(&width) && bits >> (width - 1) == 1 => {
                Value::Integer(bits - (1 << width))
            }
            _ => Value::Integer(bits),
        }
    }
}

struct Sampler<'a> {
    recorder: Recorder,
    wires: Vec<Wire<'a>>,
    /// The variables that have changed in this moment.
    changed: Vec<usize>,
    has_clock: bool,
    /// The clock before this moment, and now.
    clock: [Value; 2],
    time: u64,
    line: u32,
    /// The times of the last two rising edges.
    edges: [Option<u64>; 2],
    /// Whether the dump was off since the last step.
    has_paused: bool,
}

impl Sampler<'_> {
    fn end_moment(&mut self) {
        if self.has_clock && self.clock == [Value::Integer(0), Value::Integer(1)] {
            if std::mem::take(&mut self.has_paused) {
                self.add_missed_steps();
            }
            self.recorder.end_step(self.line);
            self.edges = [self.edges[1], Some(self.time)];
        }
        self.clock[0] = self.clock[1];
        let mut is_new = false;
        for variable in self.changed.drain(..) {
            let wire = &mut self.wires[variable];
            wire.has_changed = false;
            let value = wire.value();
            is_new |= self.recorder.set(variable, value) != value;
        }
        if !self.has_clock && is_new {
            self.recorder.end_step(self.line);
        }
    }

    /// Adds an unknown step for each edge that the clock would have had at its last rate, and at least one.
    fn add_missed_steps(&mut self) {
        let periods = match self.edges {
            [_, None] => return,
            [Some(earlier), Some(last)] => (self.time - last).div_ceil(last - earlier),
            _ => 0,
        };
        let variables = 0..self.wires.len();
        let known =
            Vec::from_iter(variables.map(|variable| self.recorder.set(variable, Value::Unknown)));
        (1..periods.clamp(2, MOST_UNKNOWN_STEPS)).for_each(|_| self.recorder.end_step(self.line));
        for (variable, value) in known.into_iter().enumerate() {
            self.recorder.set(variable, value);
        }
    }

    /// The value of a change that begins with this `letter`. `None` if it is none.
    fn value_of(&mut self, letter: u8, text: &[u8]) -> Option<Value> {
        match letter.to_ascii_lowercase() {
            b'r' => {
                let number: f64 = std::str::from_utf8(text).ok()?.parse().ok()?;
                Some(if number.is_nan() { Value::Unknown } else { Value::of_number(number) })
            }
            b's' => Some(self.recorder.text(&String::from_utf8_lossy(text))),
            _ => self.value_of_bits(text),
        }
    }

    /// VHDL's simulators also write `u`, `w` and `-` for unknown bits, and `l` and `h` for weak ones.
    fn value_of_bits(&mut self, digits: &[u8]) -> Option<Value> {
        let mut bits = 0_u128;
        let mut is_known = true;
        for digit in digits {
            match digit.to_ascii_lowercase() {
                b'0' | b'l' => bits <<= 1,
                b'1' | b'h' => bits = bits << 1 | 1,
                b'x' | b'z' | b'u' | b'w' | b'-' => is_known = false,
                _ => return None,
            }
        }
        let significant = &digits[digits.iter().take_while(|&&digit| digit == b'0').count()..];
        Some(match is_known {
            true if significant.len() <= INTEGER_BITS as usize => Value::Integer(bits as i128),
            true => self.recorder.text(&format!("b{}", String::from_utf8_lossy(significant))),
            false => Value::Unknown,
        })
    }

    fn change(&mut self, channel: &Channel, value: Value) {
        if channel.is_clock {
            self.clock[1] = value;
        }
        for &(variable, piece) in &channel.pieces {
            let wire = &mut self.wires[variable];
            wire.pieces[piece] = value;
            if !std::mem::replace(&mut wire.has_changed, true) {
                self.changed.push(variable);
            }
        }
    }
}

fn channels_of<'a>(
    signals: &'a [Signal],
    selection: &'a Selection,
) -> FxHashMap<&'a [u8], Channel> {
    let pieces = signals.iter().flat_map(|signal| &signal.pieces);
    let mut channels =
        FxHashMap::from_iter(pieces.map(|piece| (piece.code.as_bytes(), Channel::default())));
    for (variable, &(_, signal)) in selection.variables.iter().enumerate() {
        for (place, piece) in signals[signal].pieces.iter().enumerate() {
            channels.entry(piece.code.as_bytes()).or_default().pieces.push((variable, place));
        }
    }
    if let Some(clock) = &selection.clock {
        channels.entry(clock.code.as_bytes()).or_default().is_clock = true;
    }
    channels
}

fn sampler_for<'a>(signals: &'a [Signal], selection: &Selection) -> Sampler<'a> {
    let mut recorder = Recorder::default();
    let wire = |(name, signal): &(String, usize)| {
        let signal = &signals[*signal];
        let kind = match signal.kind {
            Kind::Real => VariableType::Decimal,
            Kind::Text => VariableType::Text,
            _ if signal.width() == 1 => VariableType::Boolean,
            _ => VariableType::Integer,
        };
        let variable = recorder.declare(Variable { name: name.clone(), kind });
        recorder.set(variable, Value::Unknown);
        Wire { signal, pieces: vec![Value::Unknown; signal.pieces.len()], has_changed: false }
    };
    Sampler {
        wires: selection.variables.iter().map(wire).collect(),
        recorder,
        changed: Vec::new(),
        has_clock: selection.clock.is_some(),
        clock: [Value::Unknown; 2],
        time: 0,
        line: 1,
        edges: [None; 2],
        has_paused: false,
    }
}

/// Reads the rest of the input. The recorder then has one finished run.
pub(super) fn read(
    tokens: &mut Tokens,
    signals: &[Signal],
    selection: &Selection,
    remarks: &mut Vec<Remark>,
) -> Result<Recorder> {
    let channels = channels_of(signals, selection);
    let mut sampler = sampler_for(signals, selection);
    let mut has_told_of_pause = false;
    let mut value = Vec::new();
    while tokens.advance()? {
        let outcome = match *tokens.token() {
            [b'#', ref digits @ ..] => next_moment(&mut sampler, digits, tokens.line),
            [b'$', ..] => {
                if tokens.token() == b"$dumpoff" {
                    // Not every simulator lists the unknown values that this means.
                    channels.values().for_each(|channel| sampler.change(channel, Value::Unknown));
                    sampler.has_paused = true;
                    let note = || {
                        Remark::Note(
                            tokens
                                .placed("the steps after `$dumpoff` are unknown, up to `$dumpon`")
                                .into(),
                        )
                    };
                    remarks.extend((!std::mem::replace(&mut has_told_of_pause, true)).then(note));
                } else if !tokens.token().starts_with(b"$dump") && tokens.token() != b"$end" {
                    tokens.until_end()?;
                }
                Ok(())
            }
            [letter @ (b'b' | b'B' | b'r' | b'R' | b's' | b'S'), ref text @ ..] => {
                value.clear();
                value.extend_from_slice(text);
                tokens.advance()?;
                apply(&mut sampler, &channels, letter, &value, tokens.token())
            }
            // Some simulators put a space between a bit and its code.
            [bit] => {
                tokens.advance()?;
                apply(&mut sampler, &channels, b'b', &[bit], tokens.token())
            }
            [bit, ref code @ ..] => apply(&mut sampler, &channels, b'b', &[bit], code),
            [] => Ok(()),
        };
        match outcome {
            Err(_) if tokens.is_at_end => {
                remarks.push(Remark::Warning(tokens.placed("the waveform is cut off here").into()))
            }
            Err(cause) => return Err(tokens.error(Fault::new(0, cause))),
            Ok(()) => {}
        }
    }
    sampler.end_moment();
    if sampler.recorder.length() == 0 {
        let cause = match &selection.clock {
            Some(clock) => format!(
                "the waveform has no step, since its clock {} never rises",
                shown(&clock.name)
            ),
            None => "the waveform has no step, since nothing in it changes".into(),
        };
        return Err(tokens.error(Fault::new(0, cause)));
    }
    sampler.recorder.end_run(None);
    Ok(sampler.recorder)
}

fn next_moment(sampler: &mut Sampler, digits: &[u8], line: usize) -> Result<(), String> {
    let text = std::str::from_utf8(digits).unwrap_or_default();
    let time: u64 = text
        .strip_suffix(".0")
        .unwrap_or(text)
        .parse()
        .map_err(|_| "this time is no whole number")?;
    if time < sampler.time {
        return Err(format!(
            "the time goes back from {} here; give each waveform as a file of its own",
            sampler.time
        ));
    } else if time > sampler.time {
        sampler.end_moment();
    } else if sampler.recorder.length() > 0 {
        return Ok(());
    }
    sampler.time = time;
    sampler.line = line.try_into().unwrap_or(u32::MAX);
    Ok(())
}

#[inline]
fn apply(
    sampler: &mut Sampler,
    channels: &FxHashMap<&[u8], Channel>,
    letter: u8,
    text: &[u8],
    code: &[u8],
) -> Result<(), String> {
    let quoted = |bytes| shown(&String::from_utf8_lossy(bytes));
    let channel =
        channels.get(code).ok_or_else(|| format!("no signal has the code {}", quoted(code)))?;
    if channel.is_clock || !channel.pieces.is_empty() {
        let value = sampler
            .value_of(letter, text)
            .ok_or_else(|| format!("{} is no value", quoted(text)))?;
        sampler.change(channel, value);
    }
    Ok(())
}

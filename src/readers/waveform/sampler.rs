//! Turns the changes of a waveform into steps.
//!
//! A step has the values just before a rising edge of the clock. A register changes at the same time as its
//! clock, so the changes of a moment wait until the moment has ended.

use automata::shown;
use automata::text::Fault;
use automata::words::{Number, Value, Variable, VariableType};
use traces::{Recorder, Recording, truth_named};

use super::Listener;
use super::clocks::ambiguous_clock;
use super::selection::Selection;
use super::signals::{Kind, Piece, Signal};

/// A longer pause of the dump gets only so many unknown steps.
const MOST_UNKNOWN_STEPS: u64 = 10_000;

#[derive(Clone, Copy)]
pub(super) enum Change<'a> {
    /// The digits, the most significant first. Those on the left may be left out.
    Bits(&'a [u8]),
    Real(f64),
    Text(&'a str),
}

/// What the changes of one channel do.
#[derive(Clone, Default)]
struct Channel {
    /// Its place among the clocks.
    clock: Option<usize>,
    /// The variables that it is a piece of, each with that piece.
    pieces: Vec<(usize, Piece)>,
}

/// A variable while the waveform is read.
struct Wire<'a> {
    signal: &'a Signal,
    value: Value,
    /// The latest digits of all pieces, if it has several.
    digits: Vec<u8>,
    has_changed: bool,
}

impl Wire<'_> {
    #[inline]
    fn take_value(&mut self) -> Value {
        let Signal { kind, range, .. } = self.signal;
        let value = if self.digits.is_empty() {
            std::mem::take(&mut self.value)
        } else {
            Value::of_bits(&self.digits)
        };
        match (kind, value.small_integer()) {
            (Kind::Signed, _) => value.with_sign(range.width()),
            (Kind::Other, _) => value,
            (_, Some(bit @ (0 | 1))) if range.width() == 1 => Value::Boolean(bit == 1),
            _ => value,
        }
    }
}

pub(super) struct Sampler<'a, 'b> {
    selection: &'a Selection,
    channels: Vec<Channel>,
    recorder: Recorder,
    wires: Vec<Wire<'a>>,
    /// The variables that have changed in this moment.
    changed: Vec<usize>,
    /// The events that have fired since the last step.
    fired: Vec<usize>,
    /// Each clock before this moment, and now. `None` is unknown.
    clocks: Vec<[Option<bool>; 2]>,
    time: u64,
    line: u32,
    /// The times of the last two rising edges.
    edges: [Option<u64>; 2],
    /// Whether the clock was unknown since the last step, as it is while the dump is off.
    has_paused: bool,
    has_steps: bool,
    /// Whether the step of this moment has been made before the moment has ended.
    is_step_made: bool,
    positive: bool,
    listener: Option<Listener<'b>>,
}

fn rises(clock: &[Option<bool>; 2]) -> bool {
    *clock == [Some(false), Some(true)]
}

/// `digits` as `0`, `1` and `x`, extended to this `width` as IEEE 1364 says. VHDL's simulators also write `u`, `w` and
/// `-` for unknown bits, and `l` and `h` for weak ones. `None` if they are no value of that width.
fn extended(digits: &[u8], width: usize) -> Option<Vec<u8>> {
    let plain = |digit: &u8| match digit.to_ascii_lowercase() {
        b'0' | b'l' => Some(b'0'),
        b'1' | b'h' => Some(b'1'),
        b'x' | b'z' | b'u' | b'w' | b'-' => Some(b'x'),
        _ => None,
    };
    let digits: Vec<u8> = digits.iter().map(plain).collect::<Option<_>>()?;
    let filling = if *digits.first()? == b'x' { b'x' } else { b'0' };
    let (surplus, kept) = digits.split_at(digits.len().saturating_sub(width));
    (!surplus.contains(&b'1')).then(|| [&vec![filling; width - kept.len()], kept].concat())
}

#[inline]
fn value_of_bits(digits: &[u8], width: u32) -> Option<Value> {
    let is_plain = (1..=width as usize).contains(&digits.len())
        && digits.iter().all(|digit| digit | 1 == b'1');
    if is_plain {
        Some(Value::of_bits(digits))
    } else {
        Some(Value::of_bits(&extended(digits, width as usize)?))
    }
}

impl<'a, 'b> Sampler<'a, 'b> {
    /// The file numbers its `channels` from 0.
    pub fn new(
        signals: &'a [Signal],
        selection: &'a Selection,
        channels: usize,
        positive: bool,
        listener: Option<Listener<'b>>,
    ) -> Self {
        let mut channels = vec![Channel::default(); channels];
        let mut recorder = Recorder::starting_with(Value::Unknown);
        let mut wires = Vec::new();
        for (name, signal) in &selection.variables {
            let signal = &signals[*signal];
            let is_number = signal.kind == Kind::Signed
                || (signal.kind != Kind::Other && signal.range.width() > 1);
            let kind = if is_number { VariableType::Integer } else { VariableType::Boolean };
            let variable = recorder.declare(Variable { name: name.clone(), kind });
            if signal.kind == Kind::Event {
                recorder.set(variable, Value::Boolean(false));
            }
            for piece in &signal.pieces {
                channels[piece.channel].pieces.push((variable, piece.clone()));
            }
            let width = if signal.pieces.len() > 1 { signal.range.width() as usize } else { 0 };
            wires.push(Wire {
                signal,
                value: Value::Unknown,
                digits: vec![b'x'; width],
                has_changed: false,
            });
        }
        for (place, clock) in selection.clocks.iter().enumerate() {
            channels[clock.channel].clock = Some(place);
        }
        Self {
            selection,
            channels,
            recorder,
            wires,
            changed: Vec::new(),
            fired: Vec::new(),
            clocks: vec![[None; 2]; selection.clocks.len()],
            time: 0,
            line: 1,
            edges: [None; 2],
            has_paused: false,
            has_steps: false,
            is_step_made: false,
            positive,
            listener,
        }
    }

    #[inline]
    pub fn needs(&self, channel: usize) -> bool {
        self.channels[channel].clock.is_some() || !self.channels[channel].pieces.is_empty()
    }

    /// The next changes happen at this `time`, which stands on this `line`.
    pub fn go_to(&mut self, time: u64, line: usize) -> Result<(), Fault> {
        if time < self.time {
            let cause = format!(
                "the time goes back from {} here; put each waveform in a separate file",
                self.time
            );
            return Err(Fault::new(0, cause));
        } else if time > self.time {
            self.end_moment()?;
            if self
                .listener
                .as_ref()
                .is_some_and(|listener| self.recorder.length() >= listener.steps)
            {
                self.hand_over()?;
            }
        } else if self.has_steps {
            return Ok(());
        }
        self.time = time;
        self.line = line.try_into().unwrap_or(u32::MAX);
        Ok(())
    }

    /// A change that `is_listing` only repeats the present value, as in `$dumpvars`. No event fires by that.
    /// Returns false if the change is no value of its signal.
    #[inline]
    pub fn change(&mut self, channel: usize, change: Change, is_listing: bool) -> bool {
        let Channel { clock, pieces } = &self.channels[channel];
        if let Some(clock) = *clock {
            let Change::Bits(digits) = change else { return false };
            let Some(level) = value_of_bits(digits, 1) else { return false };
            self.clocks[clock][1] = level.small_integer().map(|level| level == 1);
        }
        for &(variable, Piece { width, shift, .. }) in pieces {
            let wire = &mut self.wires[variable];
            let value = match change {
                _ if wire.signal.kind == Kind::Event && is_listing => continue,
                _ if wire.signal.kind == Kind::Event => Some(Value::Boolean(true)),
                Change::Bits(digits) if wire.digits.is_empty() => {
                    value_of_bits(digits, width.max(1))
                }
                Change::Bits(digits) => extended(digits, width as usize).map(|digits| {
                    let end = wire.digits.len() - shift as usize;
                    wire.digits[end - digits.len()..end].copy_from_slice(&digits);
                    Value::Unknown
                }),
                _ if !wire.digits.is_empty() => None,
                Change::Real(real) => {
                    Some(Number::of_float(real).map_or(Value::Unknown, Value::Number))
                }
                Change::Text(text) => {
                    Some(value_of_text(text).unwrap_or_else(|| self.recorder.text(text)))
                }
            };
            let Some(value) = value else { return false };
            wire.value = value;
            if !std::mem::replace(&mut wire.has_changed, true) {
                self.changed.push(variable);
            }
        }
        true
    }

    /// Not every simulator lists the unknown values that `$dumpoff` means.
    pub fn pause(&mut self) {
        (0..self.channels.len())
            .for_each(|channel| _ = self.change(channel, Change::Bits(b"x"), true));
    }

    /// The reader is about to wait. A step has the values before its edge, so it need not wait for the moment to end.
    pub fn expect_pause_of_input(&mut self) -> Result<(), Fault> {
        if !self.listener.as_ref().is_some_and(|listener| listener.is_eager) {
            return Ok(());
        } else if !self.clocks.is_empty() && self.clocks.iter().all(rises) {
            self.step_at_edge();
        }
        if self.recorder.length() > 0 { self.hand_over() } else { Ok(()) }
    }

    fn hand_over(&mut self) -> Result<(), Fault> {
        let piece = self.recorder.take_piece(self.positive);
        let piece = self.described(piece);
        let is_taken = self.listener.as_mut().is_some_and(|listener| (listener.take)(piece));
        is_taken
            .then_some(())
            .ok_or_else(|| Fault::new(0, "nobody waits for the rest of the waveform"))
    }

    fn step_at_edge(&mut self) {
        if std::mem::replace(&mut self.is_step_made, true) {
            return;
        } else if std::mem::take(&mut self.has_paused) {
            self.add_missed_steps();
        }
        self.end_step();
        self.edges = [self.edges[1], Some(self.time)];
    }

    fn end_moment(&mut self) -> Result<(), Fault> {
        if let Some((clock, others)) = self.clocks.split_first() {
            if let Some(other) = others.iter().position(|other| rises(other) != rises(clock)) {
                return Err(ambiguous_clock(
                    &self.selection.clocks[0],
                    &self.selection.clocks[other + 1],
                ));
            }
            self.has_paused |= clock[1].is_none();
            if rises(clock) {
                self.step_at_edge();
            }
        }
        self.is_step_made = false;
        self.clocks.iter_mut().for_each(|clock| clock[0] = clock[1]);
        let mut is_new = false;
        for variable in self.changed.drain(..) {
            let wire = &mut self.wires[variable];
            wire.has_changed = false;
            let value = wire.take_value();
            is_new |= self.recorder.set(variable, value.clone()) != value
                && variable < self.selection.listed;
            self.fired.extend((wire.signal.kind == Kind::Event).then_some(variable));
        }
        if self.clocks.is_empty() && is_new {
            self.end_step();
        }
        Ok(())
    }

    /// An event holds only in the first step after it has fired.
    fn end_step(&mut self) {
        self.has_steps = true;
        self.recorder.end_step(self.line);
        for event in self.fired.drain(..) {
            self.recorder.set(event, Value::Boolean(false));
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

    /// The steps that the listener has not taken.
    pub fn finish(mut self) -> Result<Recording, Fault> {
        self.end_moment()?;
        if !self.has_steps {
            let reason =
                self.selection.clocks.first().map_or("nothing in it changes".into(), |it| {
                    format!("its clock {} never rises", shown(&it.name))
                });
            return Err(Fault::new(0, format!("the waveform has no step, since {reason}")));
        }
        let rest = self.recorder.take_piece(self.positive);
        Ok(self.described(rest))
    }

    /// The `recording` with what the declarations say of its variables.
    fn described(&self, mut recording: Recording) -> Recording {
        let selection = self.selection;
        recording.listed = selection.listed;
        recording.declare(selection.declared.iter().cloned());
        recording.aliases.clone_from(&selection.aliases);
        recording.clock = selection.clocks.first().map(|clock| clock.name.clone());
        let vectors = selection
            .variables
            .iter()
            .zip(&self.wires)
            .filter(|(_, wire)| wire.signal.kind != Kind::Other);
        recording.ranges =
            vectors.map(|((name, _), wire)| (name.clone(), wire.signal.range)).collect();
        recording
    }
}

/// NVC dumps truth values as strings, and MyHDL numbers. A string with a leading zero is an identifier.
fn value_of_text(text: &str) -> Option<Value> {
    let is_identifier =
        matches!(text.as_bytes(), [b'0', b'0'..=b'9', ..]) || text.starts_with(char::is_alphabetic);
    let truth = truth_named(text).filter(|truth| truth.to_string().eq_ignore_ascii_case(text));
    Number::parse(text).filter(|_| !is_identifier).map(Value::Number).or(truth.map(Value::Boolean))
}

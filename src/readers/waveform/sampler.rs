//! Turns the changes of a waveform into steps.
//!
//! A step has the values just before a rising edge of the clock. A register changes at the same time as its
//! clock, so the changes of a moment wait until the moment has ended.

use automata::shown;
use automata::text::Fault;
use automata::words::{Number, Value, Variable, VariableType};
use traces::{Column, Recording, Run};

use super::Listener;
use super::changes::{Changes, Code, MOST_BITS_OF_CODE, UNKNOWN};
use super::clocks::ambiguous_clock;
use super::selection::Selection;
use super::signals::{Kind, Piece, Signal};
use super::spelling::{extended, value_of_bits, value_of_text};

/// Without a listener, the changes are packed into columns after so many steps.
const STEPS_UNPACKED: usize = 4096;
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
    shortcut: Shortcut,
}

/// What a change does whose digits are all known, if that is simple.
#[derive(Clone, Copy, Default)]
enum Shortcut {
    #[default]
    None,
    Unneeded,
    /// It is the clock at this place, and nothing else.
    Clock(usize),
    /// It is all of one variable without a sign, which has so many bits.
    Variable(usize, u32),
}

/// A variable while the waveform is read.
struct Wire<'a> {
    signal: &'a Signal,
    /// The latest digits of all pieces, if it has several.
    digits: Vec<u8>,
    /// Whether one of several pieces has changed in this moment.
    has_changed: bool,
}

impl Wire<'_> {
    fn is_boolean(&self) -> bool {
        !matches!(self.signal.kind, Kind::Signed | Kind::Other) && self.signal.range.width() == 1
    }

    fn with_sign(&self, value: Value) -> Value {
        if self.signal.kind == Kind::Signed {
            value.with_sign(self.signal.range.width())
        } else {
            value
        }
    }
}

pub(super) struct Sampler<'a, 'b> {
    selection: &'a Selection,
    channels: Vec<Channel>,
    wires: Vec<Wire<'a>>,
    /// It has the variables and the texts, and one run with the steps that are packed.
    recording: Recording,
    changes: Changes,
    /// The changes of this moment, and the variables with several pieces that have changed in it.
    waiting: Vec<(usize, Code)>,
    assembled: Vec<usize>,
    /// The events that have fired since the last step.
    fired: Vec<usize>,
    has_events: bool,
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
    listener: Option<Listener<'b>>,
}

fn rises(clock: &[Option<bool>; 2]) -> bool {
    *clock == [Some(false), Some(true)]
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
        let mut wires = Vec::new();
        for (variable, (_, signal)) in selection.variables.iter().enumerate() {
            let signal = &signals[*signal];
            for piece in &signal.pieces {
                channels[piece.channel].pieces.push((variable, piece.clone()));
            }
            let width = if signal.pieces.len() > 1 { signal.range.width() as usize } else { 0 };
            wires.push(Wire { signal, digits: vec![b'x'; width], has_changed: false });
        }
        for (place, clock) in selection.clocks.iter().enumerate() {
            channels[clock.channel].clock = Some(place);
        }
        channels.iter_mut().for_each(|channel| channel.shortcut = shortcut_of(channel, &wires));
        let mut changes = Changes::new(wires.iter().map(Wire::is_boolean));
        let events =
            Vec::from_iter((0..wires.len()).filter(|&it| wires[it].signal.kind == Kind::Event));
        events.iter().for_each(|&event| _ = changes.set(event, 0));
        Self {
            selection,
            channels,
            recording: without_steps(selection, &wires, positive),
            wires,
            changes,
            waiting: Vec::new(),
            assembled: Vec::new(),
            fired: Vec::new(),
            has_events: !events.is_empty(),
            clocks: vec![[None; 2]; selection.clocks.len()],
            time: 0,
            line: 1,
            edges: [None; 2],
            has_paused: false,
            has_steps: false,
            is_step_made: false,
            listener,
        }
    }

    #[inline]
    pub fn needs(&self, channel: usize) -> bool {
        !matches!(self.channels[channel].shortcut, Shortcut::Unneeded)
    }

    /// The next changes happen at this `time`, which stands on this `line`.
    #[inline]
    pub fn go_to(&mut self, time: u64, line: usize) -> Result<(), Fault> {
        if time < self.time {
            let cause = format!(
                "the time goes back from {} here; put each waveform in a separate file",
                self.time
            );
            return Err(Fault::new(0, cause));
        } else if time > self.time {
            self.end_moment()?;
            if self.changes.steps() >= self.listener.as_ref().map_or(STEPS_UNPACKED, |it| it.steps)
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

    /// Works like [`Self::change`] for so many known `digits`, which spell these `bits`. Returns false, and
    /// does nothing, if only [`Self::change`] can apply them.
    #[inline(always)]
    pub fn change_quickly(&mut self, channel: usize, digits: usize, bits: u64) -> bool {
        match self.channels[channel].shortcut {
            Shortcut::Unneeded => {}
            Shortcut::Clock(clock) if digits == 1 => self.clocks[clock][1] = Some(bits == 1),
            Shortcut::Variable(variable, width) if (1..=width as usize).contains(&digits) => {
                self.waiting.push((variable, bits.cast_signed()))
            }
            _ => return false,
        }
        true
    }

    /// A change that `is_listing` only repeats the present value, as in `$dumpvars`. No event fires by that.
    /// Returns false if the change is no value of its signal.
    pub fn change(&mut self, channel: usize, change: Change, is_listing: bool) -> bool {
        let Channel { clock, pieces, .. } = &self.channels[channel];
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
                Change::Bits(digits) if let Some(digits) = extended(digits, width as usize) => {
                    let end = wire.digits.len() - shift as usize;
                    wire.digits[end - digits.len()..end].copy_from_slice(&digits);
                    self.assembled.extend(
                        (!std::mem::replace(&mut wire.has_changed, true)).then_some(variable),
                    );
                    continue;
                }
                _ if !wire.digits.is_empty() => None,
                Change::Bits(_) => None,
                Change::Real(real) => {
                    Some(Number::of_float(real).map_or(Value::Unknown, Value::Number))
                }
                Change::Text(text) => {
                    Some(value_of_text(text).unwrap_or_else(|| self.recording.text(text)))
                }
            };
            let Some(value) = value else { return false };
            let kind = &mut self.recording.all_variables[variable].kind;
            *kind = (*kind).max(match &value {
                Value::Number(number)
                    if wire.is_boolean() && matches!(number.small_integer(), Some(0 | 1)) =>
                {
                    VariableType::Boolean
                }
                _ => VariableType::of_value(&value),
            });
            self.waiting.push((variable, self.changes.code_of(variable, wire.with_sign(value))));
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
        if self.changes.steps() > 0 { self.hand_over() } else { Ok(()) }
    }

    /// Adds the latest steps to the run of the recording.
    fn pack(&mut self) {
        let (mut lines, columns) = self.changes.take(self.listener.is_some(), &mut self.waiting);
        let run = &mut self.recording.runs[0];
        run.columns.resize(columns.len(), Column::default());
        for (column, more) in run.columns.iter_mut().zip(columns) {
            column.append(run.lines.len(), more, lines.len());
        }
        run.lines.append(&mut lines);
    }

    /// Packs the latest steps, and gives them to the listener if there is one.
    #[cold]
    fn hand_over(&mut self) -> Result<(), Fault> {
        self.pack();
        let Some(listener) = &mut self.listener else { return Ok(()) };
        let run = &mut self.recording.runs[0];
        let steps = Run {
            lines: std::mem::take(&mut run.lines),
            columns: std::mem::take(&mut run.columns),
            ..run.clone()
        };
        let is_taken = (listener.take)(Recording { runs: vec![steps], ..self.recording.clone() });
        is_taken
            .then_some(())
            .ok_or_else(|| Fault::new(0, "nobody waits for the rest of the waveform"))
    }

    #[inline]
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
        while let Some(variable) = self.assembled.pop() {
            let wire = &mut self.wires[variable];
            wire.has_changed = false;
            let value = wire.with_sign(Value::of_bits(&wire.digits));
            self.waiting.push((variable, self.changes.code_of(variable, value)));
        }
        if self.has_events {
            let variables = self.waiting.iter().map(|change| change.0);
            self.fired.extend(variables.filter(|&it| self.wires[it].signal.kind == Kind::Event));
        }
        if self.clocks.is_empty() {
            self.step_if_changed();
        }
        for (variable, code) in self.waiting.drain(..) {
            self.changes.set(variable, code);
        }
        Ok(())
    }

    /// Without a clock, each moment that leaves a listed variable with another value is a step.
    fn step_if_changed(&mut self) {
        // Only the last change of each variable counts.
        self.waiting.reverse();
        self.waiting.sort_by_key(|change| change.0);
        self.waiting.dedup_by_key(|change| change.0);
        let mut is_new = false;
        for (variable, code) in self.waiting.drain(..) {
            is_new |= self.changes.set(variable, code) != code && variable < self.selection.listed;
        }
        if is_new {
            self.end_step();
        }
    }

    /// An event holds only in the first step after it has fired.
    #[inline]
    fn end_step(&mut self) {
        self.has_steps = true;
        self.changes.end_step(self.line);
        while let Some(event) = self.fired.pop() {
            self.changes.set(event, 0);
        }
    }

    /// Adds an unknown step for each edge that the clock would have had at its last rate, and at least one.
    #[cold]
    fn add_missed_steps(&mut self) {
        let periods = match self.edges {
            [_, None] => return,
            [Some(earlier), Some(last)] => (self.time - last).div_ceil(last - earlier),
            _ => 0,
        };
        let known = Vec::from_iter(
            (0..self.wires.len()).map(|variable| self.changes.set(variable, UNKNOWN)),
        );
        (1..periods.clamp(2, MOST_UNKNOWN_STEPS)).for_each(|_| self.changes.end_step(self.line));
        for (variable, code) in known.into_iter().enumerate() {
            self.changes.set(variable, code);
        }
    }

    /// The steps that no listener has taken.
    pub fn finish(mut self) -> Result<Recording, Fault> {
        self.end_moment()?;
        if !self.has_steps {
            let reason =
                self.selection.clocks.first().map_or("nothing in it changes".into(), |it| {
                    format!("its clock {} never rises", shown(&it.name))
                });
            return Err(Fault::new(0, format!("the waveform has no step, since {reason}")));
        }
        self.pack();
        self.recording.runs[0].columns.iter_mut().for_each(Column::shrink_to_fit);
        Ok(self.recording)
    }
}

fn shortcut_of(channel: &Channel, wires: &[Wire]) -> Shortcut {
    match (channel.clock, &channel.pieces[..]) {
        (None, []) => Shortcut::Unneeded,
        (Some(clock), []) => Shortcut::Clock(clock),
        (None, &[(variable, Piece { width: width @ ..=MOST_BITS_OF_CODE, .. })])
            if wires[variable].signal.kind == Kind::Unsigned
                && wires[variable].digits.is_empty() =>
        {
            Shortcut::Variable(variable, width)
        }
        _ => Shortcut::None,
    }
}

/// The recording of what the declarations say. Its one run has this sign.
fn without_steps(selection: &Selection, wires: &[Wire], positive: bool) -> Recording {
    let named = || selection.variables.iter().map(|(name, _)| name.clone()).zip(wires);
    let variable = |(name, wire): (String, &Wire)| {
        let is_number = wire.signal.kind != Kind::Other && !wire.is_boolean();
        Variable {
            name,
            kind: if is_number { VariableType::Integer } else { VariableType::Boolean },
        }
    };
    let vectors = named().filter(|(_, wire)| wire.signal.kind != Kind::Other);
    let mut recording = Recording {
        all_variables: named().map(variable).collect(),
        listed: selection.listed,
        runs: vec![Run { positive, ..Run::default() }],
        aliases: selection.aliases.clone(),
        clock: selection.clocks.first().map(|clock| clock.name.clone()),
        ranges: vectors.map(|(name, wire)| (name, wire.signal.range)).collect(),
        ..Recording::default()
    };
    recording.declare(selection.declared.iter().cloned());
    recording
}

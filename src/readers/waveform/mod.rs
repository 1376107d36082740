//! Waveforms, in the formats `vcd` and `fst`.
//!
//! Either declares its `signals`. The `selection` decides which are read and under which names, by the user's `paths`.
//! `clocks` finds the clock, and the `sampler` makes a step for each of its rising edges, out of the `changes`.

mod changes;
mod clocks;
mod fst;
mod fst_guard;
mod paths;
mod sampler;
mod selection;
mod signals;
mod spelling;
mod tokens;
mod vcd;

use std::io::BufRead;

use automata::{Error, Message, Result};
use traces::Recording;

use super::options::ReadOptions;

pub struct Waveform {
    /// It has one run, without the steps that a [`Listener`] has taken.
    pub recording: Recording,
    /// Advice on how to read fewer signals, if they are many.
    pub note: Option<Message>,
}

/// Takes the steps of a waveform in pieces, while it is read.
pub struct Listener<'a> {
    /// It gets a piece once that has so many steps.
    pub steps: usize,
    /// Whether it also gets a piece before the reader waits for input.
    pub is_eager: bool,
    /// It returns false to end the reading, which then fails.
    pub take: &'a mut dyn FnMut(Recording) -> bool,
}

/// Whether an input that begins with these bytes is a waveform.
pub fn is_waveform(start: &[u8]) -> bool {
    vcd::is_vcd(start) || fst::is_fst(start)
}

/// Reads an `input` that messages call `name`.
pub fn read(
    name: &str,
    input: &mut dyn BufRead,
    positive: bool,
    options: &ReadOptions,
    listener: Option<Listener>,
) -> Result<Waveform> {
    match fst::is_fst(input.fill_buf().map_err(|cause| Error::cannot_read(name, cause))?) {
        true => fst::read(name, input, positive, options, listener),
        false => vcd::read(name, input, positive, options, listener),
    }
}

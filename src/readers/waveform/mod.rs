//! Waveforms in the VCD format (IEEE 1364, section 18), read as a stream.
//!
//! The `declarations` list the signals. The `selection` decides which are read, under which names, and which
//! is the clock. The `changes` then become a step for each rising edge of that clock.

mod changes;
mod declarations;
mod selection;
mod tokens;

use std::io::BufRead;

use automata::Result;
use automata::text::Remark;

use self::declarations::Kind;
use self::selection::Selection;
use self::tokens::Tokens;
use super::found::ReadOptions;
use traces::Recording;

pub struct Waveform {
    /// It has one run.
    pub recording: Recording,
    pub remarks: Vec<Remark>,
}

/// Whether an input that begins with these bytes is a waveform.
pub fn is_waveform(start: &[u8]) -> bool {
    const SECTIONS: [&str; 7] =
        ["$date", "$version", "$timescale", "$comment", "$scope", "$var", "$attrbegin"];
    let start = start.strip_prefix("\u{FEFF}".as_bytes()).unwrap_or(start).trim_ascii_start();
    let first = start.split(u8::is_ascii_whitespace).next().unwrap_or_default();
    SECTIONS.iter().any(|section| section.as_bytes() == first)
}

/// Reads an `input` that messages call `name`.
pub fn read(
    name: &str,
    input: &mut dyn BufRead,
    positive: bool,
    options: ReadOptions,
) -> Result<Waveform> {
    let mut tokens = Tokens::new(name, input);
    let signals = declarations::read(&mut tokens)?;
    let mut remarks = Vec::new();
    let selection =
        Selection::new(&signals, options, &mut remarks).map_err(|fault| tokens.error(fault))?;
    let mut recording =
        changes::read(&mut tokens, &signals, &selection, &mut remarks)?.finish(positive);
    recording.declare_variables();
    let unsigned =
        selection.variables.iter().filter(|&&(_, signal)| signals[signal].kind == Kind::Unsigned);
    recording.widths =
        unsigned.map(|(name, signal)| (name.clone(), signals[*signal].width())).collect();
    recording.aliases = selection.aliases;
    recording.clock = selection.clock.map(|clock| clock.name);
    Ok(Waveform { recording, remarks })
}

//! Waveforms in GTKWave's FST format. The crate `fst-reader` unpacks them. Such a file has no lines, so each
//! step reports line 1.

use std::io::{Cursor, Read};

use automata::text::Fault;
use automata::{Error, Message, Result, message};
use fst_reader::{
    FstFilter, FstHierarchyEntry, FstReader, FstSignalHandle, FstSignalValue, FstVarType,
    ReadSignalsError,
};

use super::fst_guard::{has_sound_sizes, without_panic};
use super::sampler::{Change, Sampler};
use super::selection::Selection;
use super::signals::{Declarations, Kind};
use super::spelling::leading_bits;
use super::{Listener, Waveform};
use crate::options::ReadOptions;

/// The file begins with the type and the fixed length of its header, or with the type of a block that packs all of it.
pub(super) fn is_fst(start: &[u8]) -> bool {
    start.starts_with(&[0, 0, 0, 0, 0, 0, 0, 1, 0x49]) || start.starts_with(&[254, 0, 0, 0])
}

/// The declarations stand at the end of the file, so it is read whole. It is far smaller than the same run in VCD.
pub(super) fn read(
    name: &str,
    input: &mut dyn Read,
    positive: bool,
    options: &ReadOptions,
    listener: Option<Listener>,
) -> Result<Waveform> {
    let mut bytes = Vec::new();
    input.read_to_end(&mut bytes).map_err(|cause| Error::cannot_read(name, cause))?;
    let unpack = || without_panic(|| read_bytes(&bytes, positive, options, listener));
    let outcome = has_sound_sizes(&bytes).then(unpack).flatten();
    let outcome = outcome.unwrap_or_else(|| Err(damaged("its blocks do not fit")));
    outcome.map_err(|Fault { cause, hint, .. }| {
        let hint = hint.map_or(Message::default(), |hint| message!["; ", hint]);
        Error::cannot_read(name, message![cause, hint])
    })
}

fn damaged(cause: impl std::fmt::Display) -> Fault {
    Fault::new(0, format!("the waveform in FST is damaged or cut off: {cause}"))
}

fn kind_of(declared: FstVarType) -> Kind {
    use FstVarType::{
        Byte, Event, GenericString, Int, Integer, LongInt, Parameter, RealParameter, ShortInt,
    };
    match declared {
        Integer | Int | ShortInt | LongInt | Byte => Kind::Signed,
        Parameter | RealParameter => Kind::Parameter,
        Event => Kind::Event,
        _ if declared.is_real() || declared == GenericString => Kind::Other,
        _ => Kind::Unsigned,
    }
}

fn read_bytes(
    bytes: &[u8],
    positive: bool,
    options: &ReadOptions,
    listener: Option<Listener>,
) -> Result<Waveform, Fault> {
    let mut reader = FstReader::open(Cursor::new(bytes)).map_err(damaged)?;
    let mut declarations = Declarations::default();
    let mut are_strings = Vec::new();
    let declare = |entry| match entry {
        FstHierarchyEntry::Scope { name, .. } => declarations.enter_scope(&name),
        FstHierarchyEntry::UpScope => declarations.leave_scope(),
        FstHierarchyEntry::Var { tpe, name, length, handle, is_alias, .. } => {
            are_strings.extend((!is_alias).then_some(tpe == FstVarType::GenericString));
            declarations.add(kind_of(tpe), length, handle.get_index(), &name);
        }
        _ => {}
    };
    reader.read_hierarchy(declare).map_err(damaged)?;
    let signals = declarations.into_signals();
    let channels = are_strings.len();
    if signals.iter().flat_map(|signal| &signal.pieces).any(|piece| piece.channel >= channels) {
        return Err(damaged("a signal has no values"));
    }
    let selection = Selection::new(&signals, options)?;
    let mut sampler = Sampler::new(&signals, &selection, channels, positive, listener);
    let needed =
        (0..channels).filter(|&channel| sampler.needs(channel)).map(FstSignalHandle::from_index);
    let filter = FstFilter::filter_signals(needed.collect());
    let start = reader.get_header().start_time;
    let mut last_time = None;
    let outcome = reader.read_signals(&filter, |time, handle, value| {
        if last_time.replace(time) != Some(time) {
            sampler.go_to(time, 1)?;
        }
        let channel = handle.get_index();
        let change = match value {
            FstSignalValue::Real(real) => Change::Real(real),
            FstSignalValue::String(text) if are_strings[channel] => {
                Change::Text(std::str::from_utf8(text).map_err(damaged)?)
            }
            FstSignalValue::String(digits) => {
                let (known, bits) = leading_bits(digits);
                if known == digits.len() && sampler.change_quickly(channel, known, bits) {
                    return Ok(());
                }
                Change::Bits(digits)
            }
        };
        // The format does not tell a listing of the values from a change, but an `x` fires no event.
        let is_listing = time == start || matches!(change, Change::Bits(b"x"));
        sampler
            .change(channel, change, is_listing)
            .then_some(())
            .ok_or_else(|| damaged("a value does not fit its signal"))
    });
    match outcome {
        Ok(()) => Ok(Waveform { recording: sampler.finish()?, note: selection.note }),
        Err(ReadSignalsError::CallbackError(fault)) => Err(fault),
        Err(ReadSignalsError::ReadError(cause)) => Err(damaged(cause)),
    }
}

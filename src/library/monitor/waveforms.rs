//! Checks a waveform while it is read. One that ends within its first piece is kept whole.

use std::cell::Cell;
use std::io::BufRead;

use readers::Observations;
use readers::waveform::{self, Listener};
use traces::{Piece, Recording};

use super::Monitor;
use super::watcher::{Halt, Watcher, pipeline};
use crate::library::reading::InputKind;

const STEPS_PER_PIECE: usize = 4096;

impl Monitor {
    pub(super) fn add_waveform(
        &mut self,
        name: &str,
        mut input: impl BufRead + Send,
    ) -> Result<(), Halt> {
        let options = &self.reader.options_of_runs();
        let is_eager = self.fail_fast;
        let steps = self.piece.unwrap_or(STEPS_PER_PIECE);
        let mut watcher = Watcher::new(name, self);
        let start = Cell::new(None);
        let mut take = |recording: Recording| {
            start.set(start.get().or(recording.runs[0].lines.first().copied()));
            watcher.take(Piece { recording, ..Piece::default() }, None)
        };
        let read = |take: &mut dyn FnMut(Recording) -> bool| {
            waveform::read(
                name,
                &mut input,
                true,
                options,
                Some(Listener { steps, is_eager, take }),
            )
        };
        let outcome = match pipeline(is_eager, read, &mut take) {
            Ok(whole) if start.get().is_none() => {
                return Ok(self.reader.add_read_waveform(name, whole)?);
            }
            read => read.and_then(|rest| take(rest.recording)),
        };
        watcher.hand_over(
            outcome,
            self,
            InputKind::Waveform,
            (Vec::from_iter(start.get()), Observations::new()),
        )
    }
}

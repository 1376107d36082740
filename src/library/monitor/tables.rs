//! Checks a table in CSV or JSON Lines while it is read. Any other text, and any short one, is read whole.

use std::io::BufRead;

use automata::limits::check_input_size;
use automata::text::Source;
use readers::pieces::{Cutter, Sheet, Stitched, Stitcher};

use super::Monitor;
use super::text_pieces::TextPieces;
use super::watcher::{Halt, Watcher, pipeline};
use crate::library::reading::InputKind;

/// A piece and its cells fit the cache.
const BYTES_PER_PIECE: usize = 1 << 18;
/// Up to this length, a log that is being written is read anew for each line, since that line may change its layout.
const BYTES_ON_TRIAL: usize = 1 << 16;
/// Titles may stand above a header. So many lines show that a fault is not due to those.
const LINES_BEYOND_TITLES: usize = 20;

/// A table whose first piece has been read.
struct Begun<'a> {
    kind: InputKind,
    cutter: Cutter<'a>,
    stitcher: Stitcher,
    watcher: Watcher,
    /// How much of the first piece was read, and whether the watcher goes on after it.
    read: usize,
    outcome: Result<(), Halt>,
}

impl Begun<'_> {
    fn hand_over(self, monitor: &mut Monitor) -> Result<(), Halt> {
        let Stitcher { starts, observations, .. } = self.stitcher;
        self.watcher.hand_over(self.outcome, monitor, self.kind, (starts, observations))
    }
}

/// Returns false if the steps must be sorted.
fn take(sheet: Sheet, stitcher: &mut Stitcher, watcher: &mut Watcher) -> Result<bool, Halt> {
    match stitcher.stitch(sheet)? {
        Stitched::Steps(piece, refutation) => watcher.take(*piece, refutation).map(|()| true),
        Stitched::NoSteps => Ok(true),
        Stitched::Unsorted(_) if !watcher.has_begun() => Ok(false),
        Stitched::Unsorted(error) => Err(Halt::Misread(error)),
    }
}

impl Monitor {
    /// So many `bytes` of the input are known beforehand.
    pub(super) fn add_text(
        &mut self,
        name: &str,
        input: impl BufRead + Send,
        bytes: usize,
    ) -> Result<(), Halt> {
        let mut pieces = TextPieces::new(name, input, self.reader.encoding);
        let piece_length = if self.fail_fast { 0 } else { self.piece.unwrap_or(BYTES_PER_PIECE) };
        let mut end = 0;
        loop {
            end = pieces.wait_for(piece_length, end)?;
            if pieces.is_last(end) {
                break;
            }
            let head = pieces.piece(end);
            let is_on_trial = self.fail_fast && end < self.piece.unwrap_or(BYTES_ON_TRIAL);
            match self.begin(&head) {
                Some(begun) if begun.outcome.is_ok() && !is_on_trial => {
                    let known = pieces.pass(end, &head, begun.read);
                    return self.go_on(begun, pieces, piece_length, known);
                }
                Some(begun @ Begun { outcome: Err(Halt::Broken(_)), .. }) => {
                    return begun.hand_over(self);
                }
                Some(Begun { outcome: Err(halt), .. })
                    if !is_on_trial || self.has_header_in(&head) =>
                {
                    return Err(halt);
                }
                _ if is_on_trial => {}
                _ => break,
            }
        }
        check_input_size(name, "it", bytes)?;
        Ok(self.reader.add_source(pieces.into_whole()?, Some(true)).map(drop)?)
    }

    /// Whether the `head` of a log has surely come to its header.
    fn has_header_in(&self, head: &Source) -> bool {
        let is_in_name = |character: char| character.is_alphanumeric() || character == '_';
        let words_of = |text| {
            str::split(text, move |it| !is_in_name(it))
                .filter(|word| word.starts_with(char::is_alphabetic))
        };
        let mut names = self.rules.propositions().iter().flat_map(|it| words_of(it));
        head.text.lines().count() >= LINES_BEYOND_TITLES
            || names.any(|name| words_of(&head.text).any(|word| word == name))
    }

    /// Reads the `head` of a text. `None` unless it is a table that can be read in pieces.
    fn begin<'a>(&mut self, head: &'a Source) -> Option<Begun<'a>> {
        let kind = self.reader.kind_of_good_runs(head)?;
        let InputKind::Traces(traces) = &kind else { return None };
        let mut cutter = Cutter::new(traces.producer, &head.text, &traces.options)
            .ok()?
            .filter(Cutter::has_seen_a_step)?;
        let mut stitcher = Stitcher::new(traces.producer, head.clone());
        let mut watcher = Watcher::new(&head.name, self);
        let mut read = 0;
        let is_taken =
            cutter.cut(head.clone(), false).map_err(Halt::from).and_then(|(sheet, length)| {
                read = length;
                take(sheet, &mut stitcher, &mut watcher)
            });
        let outcome = match is_taken {
            Ok(is_taken) => (is_taken && watcher.has_begun()).then_some(Ok(()))?,
            Err(halt) => Err(halt),
        };
        Some(Begun { kind, cutter, stitcher, watcher, read, outcome })
    }

    /// Reads the rest of the `pieces`, whose first bytes are `known` to have no new line.
    fn go_on(
        &mut self,
        mut begun: Begun,
        mut pieces: TextPieces<impl BufRead + Send>,
        piece_length: usize,
        mut known: usize,
    ) -> Result<(), Halt> {
        let Begun { cutter, stitcher, watcher, .. } = &mut begun;
        let cut_all = |send: &mut dyn FnMut(Sheet) -> bool| loop {
            // A row that has to wait is read again with each piece, so the pieces grow with it.
            let end = pieces
                .wait_for(if piece_length == 0 { 0 } else { piece_length + 2 * known }, known)?;
            let is_last = pieces.is_last(end);
            let (sheet, read) = cutter.cut(pieces.piece(end), is_last)?;
            known = pieces.pass(end, sheet.source(), read);
            if !send(sheet) || is_last {
                return Ok(());
            }
        };
        begun.outcome =
            pipeline(self.fail_fast, cut_all, |sheet| take(sheet, stitcher, watcher).map(drop));
        begun.hand_over(self)
    }
}

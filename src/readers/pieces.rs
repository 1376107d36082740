//! A table that is read piece by piece, so that it can be checked while it arrives.
//!
//! A [`Cutter`] parts each piece of text into cells. A [`Stitcher`] gives them their types and their runs, by what the
//! earlier pieces have shown. Each takes about half of the time, so they can work on two threads.

use automata::text::{Fault, Parsed, Source};
use automata::{Error, Result, message, shown};
use traces::Piece;

use crate::columns::Observations;
use crate::options::ReadOptions;
use crate::producer::Producer;
use crate::table::{Earlier, Table};
use crate::{csv, json_lines};

/// The place of the header, for a piece that does not have it.
const IN_FIRST_PIECE: usize = usize::MAX;

/// The cells of one piece.
pub struct Sheet {
    source: Source,
    table: Table,
    is_last: bool,
}

pub struct Cutter<'a> {
    /// `None` for JSON Lines.
    rows: Option<csv::Filler<'a>>,
    /// The columns so far, without any row.
    table: Table,
    is_at_start: bool,
}

impl<'a> Cutter<'a> {
    /// The `head` has the first lines of the input. `None` if the table can only be read whole.
    pub fn new(producer: Producer, head: &'a str, options: &ReadOptions) -> Parsed<Option<Self>> {
        let (rows, table) = match producer {
            Producer::Csv => {
                csv::Filler::new(head, options).map(|(filler, table)| (Some(filler), table))?
            }
            Producer::JsonLines if !json_lines::is_one_list(head) => {
                (None, json_lines::table(options))
            }
            _ => return Ok(None),
        };
        Ok(Some(Self { rows, table, is_at_start: true }))
    }

    /// Whether the head has a row that is surely a step. Until then, further lines may change its layout.
    pub fn has_seen_a_step(&self) -> bool {
        self.rows.as_ref().is_none_or(csv::Filler::has_seen_a_step)
    }

    /// The cells in a `source` that ends with a whole line. The first one is the head. Also returns the length of the
    /// text that was read. The rest must begin the next piece, since only that tells what it is.
    pub fn cut(&mut self, source: Source, is_last: bool) -> Result<(Sheet, usize)> {
        let mut table = self.table.without_rows();
        let is_first = std::mem::take(&mut self.is_at_start);
        let read = match &mut self.rows {
            Some(rows) => rows.fill(&mut table, &source.text, is_first, is_last),
            None => json_lines::fill(&mut table, &source.text).map(|()| source.text.len()),
        };
        let read = read.map_err(|fault| source.error(fault))?;
        self.table = table.without_rows();
        self.table.header_place = IN_FIRST_PIECE;
        Ok((Sheet { source, table, is_last }, read))
    }
}

impl Sheet {
    pub fn source(&self) -> &Source {
        &self.source
    }
}

pub struct Stitcher {
    earlier: Earlier,
    head: Source,
    may_get_names: bool,
    /// The line on which each run starts.
    pub starts: Vec<u32>,
    pub observations: Observations,
}

pub enum Stitched {
    /// Further steps. If there is an error too, then the earlier pieces were read in a way that these steps refute.
    Steps(Box<Piece>, Option<Error>),
    NoSteps,
    /// The steps must be sorted, which takes all of them. The error says so.
    Unsorted(Error),
}

impl Stitcher {
    pub fn new(producer: Producer, head: Source) -> Self {
        let may_get_names = producer == Producer::JsonLines;
        Self {
            earlier: Earlier::default(),
            head,
            may_get_names,
            starts: Vec::new(),
            observations: Observations::new(),
        }
    }

    /// The runs are positive.
    pub fn stitch(&mut self, Sheet { source, table, is_last }: Sheet) -> Result<Stitched> {
        if table.rows() == 0 {
            return Ok(Stitched::NoSteps);
        }
        self.earlier.goes_on = !is_last;
        let error = |fault: Fault| match fault.offset {
            IN_FIRST_PIECE => self.head.error(Fault { offset: 0, ..fault }),
            _ => source.error(fault),
        };
        let mut finished =
            table.finish_piece(true, &Observations::new(), &mut self.earlier).map_err(error)?;
        if finished.is_sorted {
            let cause = "from here on the steps must be sorted by their time, and a pipe cannot be read again";
            let fault = Fault::new(table.place_of(0), cause)
                .hint(message!["the option `time` none keeps their order"]);
            return Ok(Stitched::Unsorted(source.error(fault)));
        }
        let lines_before = source.line_of(0) - 1;
        finished.recording.number_lines_in(&source.text, lines_before);
        let new_runs =
            finished.recording.runs.iter().filter(|run| run.ordinal >= self.starts.len());
        self.starts.extend(Vec::from_iter(new_runs.map(|run| run.lines[0])));
        self.observations = finished.observations;
        let refutation = finished.turned_text.map(|(name, place)| {
            let cause = format!("the column {} has had only numbers, and has a text here", shown(&name));
            source.error(Fault::new(place, cause).hint(message![
                "its earlier cells were checked as numbers, and a pipe cannot be read again; save the input as a file"
            ]))
        });
        let piece = Piece {
            recording: finished.recording,
            undecided: finished.undecided,
            may_get_names: self.may_get_names,
        };
        Ok(Stitched::Steps(piece.into(), refutation))
    }
}

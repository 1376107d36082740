//! What the earlier pieces of a long table have shown.
//!
//! A table that is checked while it arrives is read as many short ones. This is all that one of them needs to know of
//! those before it, and it does not grow with their rows. A table that is read whole has nothing before it.

use automata::words::{Numbering, VariableType};
use rustc_hash::{FxHashMap, FxHashSet};

use super::moments::DateOrder;
use crate::columns::Observed;
use crate::options::DecimalMark;

#[derive(Default)]
pub(crate) struct Earlier {
    /// Whether more rows may follow the piece at hand.
    pub goes_on: bool,
    /// By their names.
    pub(super) columns: FxHashMap<String, ColumnSoFar>,
    pub(super) runs: usize,
    /// The column that names the runs, and the name of each run.
    pub(super) case_column: Option<String>,
    pub(super) cases: Numbering<String>,
    /// The readings of the dates by which the time has run backwards.
    pub(super) wrong_orders: Vec<DateOrder>,
}

#[derive(Default)]
pub(super) struct ColumnSoFar {
    pub typing: Typing,
    /// For a time or a count, its last cell in each run.
    pub last_cells: Vec<String>,
    /// For a count, how it has moved.
    pub trend: Observed,
    /// For a column that may name the runs, some of its values, and whether one has come again.
    pub values: FxHashSet<String>,
    pub has_repeats: bool,
}

/// What the cells of a column have in common.
#[derive(Clone, Copy, Default)]
pub(super) struct Typing {
    /// `None` if no cell is known.
    pub kind: Option<VariableType>,
    /// `None` if no cell has one.
    pub mark: Option<DecimalMark>,
    /// Whether a cell is a word such as `true`.
    pub has_words: bool,
    /// Whether a cell is no plain integer, and so would be another value in a column of texts.
    pub is_respelled: bool,
}

impl Earlier {
    pub(super) fn typing_of(&self, column: &str) -> Typing {
        self.columns.get(column).map_or(Typing::default(), |it| it.typing)
    }

    pub(super) fn column(&mut self, name: &str) -> &mut ColumnSoFar {
        self.columns.entry(name.into()).or_default()
    }
}

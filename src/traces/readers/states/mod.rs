//! What the readers of tables and of model checkers share. Both find states that give values to variables.

mod columns;
mod datum;
mod lassos;
mod selection;
pub(crate) mod tla;
mod verdict;

pub(crate) use self::columns::{
    ColumnKind, Observations, Observed, is_named_as_time, is_named_like_a_clock,
};
pub(crate) use self::datum::Datum;
pub(crate) use self::lassos::{Lassos, SELECT};
pub(crate) use self::verdict::{ALL_HOLD, Verdicts, warning_of_sampling};

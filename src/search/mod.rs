//! What every search needs: budgets, cancellation, progress, code lengths, annealing, bit vectors and a SAT solver.

mod annealing;
pub(crate) mod bits;
mod control;
pub(crate) mod lanes;
mod progress;
mod sat;
mod threads;
mod tuning;

pub(crate) use annealing::luck;
pub(crate) use control::{Attempt, Budget, Control, Pool, Stop, check_effort, if_done, optional};
pub use progress::{Observer, Step};
pub(crate) use sat::{Lit, Solver};
pub(crate) use threads::on_threads;
#[cfg(feature = "lab")]
pub(crate) use tuning::overridden;
pub(crate) use tuning::tuning;

//! What every search needs: budgets, cancellation, progress, code lengths, annealing, bit vectors and a SAT solver.

mod annealing;
pub(crate) mod bits;
mod control;
pub(crate) mod lanes;
mod options;
mod progress;
mod sat;
mod threads;
pub(crate) mod tuning;

pub(crate) use self::annealing::luck;
pub(crate) use self::control::{
    Attempt, Budget, Control, Pool, Stop, check_effort, if_done, optional,
};
pub use self::options::SearchOptions;
pub(crate) use self::options::search_options;
pub use self::progress::{Observer, Step};
pub(crate) use self::sat::{Lit, Solver};
pub(crate) use self::threads::on_threads;
pub(crate) use self::tuning::{share_of, tuning};

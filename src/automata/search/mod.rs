//! What every search needs: budgets, cancellation, progress, code lengths, annealing, bit vectors and a SAT solver.

mod annealing;
pub mod bits;
mod control;
pub mod lanes;
mod options;
mod progress;
mod sat;
mod threads;
pub mod tuning;

pub use self::annealing::luck;
pub use self::control::{Attempt, Budget, Control, Pool, Stop, check_effort, if_done, optional};
pub use self::options::SearchOptions;
pub use self::progress::{Observer, Step};
pub use self::sat::{Lit, Solver};
pub use self::threads::on_threads;
pub use self::tuning::{rate, share_of};

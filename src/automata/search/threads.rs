//! How many threads a search gets. No result may depend on it.

use crate::error::{Error, Result};

/// Runs `work` on at most so many `threads`, or else in the current pool.
pub fn on_threads<T: Send>(
    threads: Option<usize>,
    work: impl FnOnce() -> Result<T> + Send,
) -> Result<T> {
    let Some(threads) = threads else { return work() };
    // Threads beyond the cores would only cost memory.
    let cores = || std::thread::available_parallelism().map_or(1, usize::from);
    let threads = if threads > 4 { threads.min(cores()) } else { threads.max(1) };
    let pool = rayon::ThreadPoolBuilder::new().num_threads(threads).build();
    pool.map_err(|error| Error::Invalid(format!("cannot start threads: {error}").into()))?
        .install(work)
}

//! Mines rules from good runs: those that the runs keep more often than chance would.
//!
//! [`mine`] lets three miners work in turn, and each adds what the earlier ones have left open.
//!
//! | miner | finds | example |
//! |---|---|---|
//! | [`stepwise`] | how each variable gets its value | `G(push -> X "level = prev(level) + 1")` |
//! | `events` | the order of events | `!read W open` |
//! | `contrast` | what reaches further, such as deadlines | `G(request -> F[0:3] grant)` |
//!
//! ```
//! use learn::task::{Options, Wanted};
//!
//! // Each request is granted in the next step, and nothing else is.
//! let mut random = fastrand::Rng::with_seed(0);
//! let requests = Vec::from_iter((0..200).map(|_| random.bool()));
//! let step = |pair: &[bool]| format!("{}r & {}g;", sign(pair[1]), sign(pair[0]));
//! fn sign(value: bool) -> &'static str {
//!     if value { "" } else { "!" }
//! }
//! let run = format!("AP: r g\n+ {} ...", String::from_iter(requests.windows(2).map(step)));
//!
//! let inputs = ["r".to_owned()];
//! let (mined, _) = dpainf_mine::mine(&run.parse()?, &inputs, &Options::default(), Wanted::Formula)?;
//! assert_eq!(mined.formula().to_string(), "G(r <-> X g)");
//! # Ok::<(), automata::Error>(())
//! ```
//!
//! Programs should depend on the crate `dpainf`, whose names stay the same from release to release.

mod assumption;
mod completion;
#[cfg(test)]
mod conformance;
mod contrast;
mod events;
mod mined;
mod miners;
mod operation;
mod polishing;
mod property;
pub mod stepwise;
mod tally;

pub use self::completion::conjunction;
pub use self::operation::mine;
pub use self::property::{Coverage, Evidence, Findings, Property};

//! Size limits. They turn a construction that would exhaust memory into an error.
//! `docs/formats.md` lists them for users.

use std::cell::{Cell, RefCell};
use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering};
use std::time::Instant;

use crate::error::{Error, Result};
use crate::message;

/// Bytes in one sample file or one automaton.
pub const MAX_INPUT_BYTES: usize = 512 << 20;
/// The steps of a log times its names, since a step that lacks a name has a cell for it too.
pub const MAX_TABLE_CELLS: usize = 1 << 29;
/// Bits of a vector, of a slice, or of the result of a shift. IEEE 1364 promises only a sixteenth of this.
pub const MAX_VECTOR_BITS: u32 = 1 << 20;
/// Parentheses and operators that are open at once in a formula.
pub(crate) const MAX_NESTING: usize = 10_000;
/// States of an automaton that is read.
pub(crate) const MAX_INPUT_STATES: usize = 50_000_000;
/// Acceptance sets of an automaton that is read.
pub(crate) const MAX_ACCEPTANCE_SETS: usize = 4096;
/// Letters in the spoke and the loop of one word.
pub const MAX_WORD_LENGTH: usize = 1_000_000;
/// Propositions or plain letters. This also bounds all recursion over decision diagrams.
pub const MAX_PROPOSITIONS: usize = 1024;
/// Nodes in the decision diagram of one label.
pub(crate) const MAX_LABEL_NODES: usize = 1 << 20;
/// Pairs of nodes that one operation on two labels visits. There can be as many as the product of
/// their sizes, even if the result is a constant.
pub(crate) const MAX_NODE_PAIRS: usize = 8 * MAX_LABEL_NODES;
/// The words of memory for a tuple of decision nodes, and for the node that is made of it.
const CELLS_PER_TUPLE: usize = 8;

/// Fails if `what` of the input `name` has more `bytes` than an input may have.
pub fn check_input_size(name: &str, what: &str, bytes: usize) -> Result<()> {
    if bytes <= MAX_INPUT_BYTES {
        return Ok(());
    }
    Err(Error::cannot_read(name, format!("{what} is over the limit of {MAX_INPUT_BYTES} bytes")))
}

/// Bounds on the constructions that can be exponential.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Limits {
    /// The most states of any automaton built on the way.
    pub max_states: usize,
    /// The most letter classes.
    pub max_letters: usize,
    /// A lower limit on the words of memory, for a step that its caller can do without.
    pub(crate) cells: usize,
}

impl Default for Limits {
    fn default() -> Self {
        Self { max_states: 2_000_000, max_letters: 100_000, cells: usize::MAX }
    }
}

impl Limits {
    /// Checks the size of `what`. `cells` counts the words of memory it holds, because a few
    /// states can still be too large when there are thousands of letters.
    #[doc(hidden)]
    pub fn check(&self, what: &str, states: usize, cells: usize) -> Result<()> {
        if CANCEL.with_borrow(|flag| flag.as_ref().is_some_and(|f| f.load(Ordering::Relaxed))) {
            return Err(Error::Cancelled);
        }
        if DEADLINE.get().is_some_and(|deadline| Instant::now() >= deadline) {
            return Err(Error::Limit(message![
                "the option `timeout` leaves no time for ",
                format!("{what}")
            ]));
        }
        let max_states = self.max_states.min(u32::MAX as usize / 2);
        let max_cells = self.max_cells();
        let excess = if states > max_states {
            format!("{max_states} states")
        } else if cells > max_cells {
            format!("{max_cells} table entries")
        } else {
            return Ok(());
        };
        Err(Error::Limit(message![
            format!("{what} needs more than {excess}; "),
            "the option `max_states` raises the limit"
        ]))
    }

    pub(crate) fn max_cells(&self) -> usize {
        let cells = self.max_states.max(Self::default().max_states).saturating_mul(32);
        cells.min(u32::MAX as usize / 2).min(self.cells)
    }

    /// The limits for a product of automata with about so many `transitions`, as a step of a search with so much `work`.
    /// Such a product could grow with the square of their states.
    pub(crate) fn for_products(self, transitions: usize, work: u64) -> Self {
        const CELLS_PER_TRANSITION: usize = 64;
        const LEAST_CELLS: usize = 500_000;
        const WORK_PER_CELL: u64 = 100;
        let affordable = usize::try_from(work / WORK_PER_CELL).unwrap_or(usize::MAX);
        let cells =
            (CELLS_PER_TRANSITION * transitions).saturating_add(affordable.max(LEAST_CELLS));
        Self { cells: cells.min(self.cells), ..self }
    }

    /// Works like [`Self::check`], for a construction that has visited so many `tuples` of decision nodes.
    pub(crate) fn check_tuples(&self, what: &str, states: usize, tuples: usize) -> Result<()> {
        self.check(what, states, tuples.saturating_mul(CELLS_PER_TUPLE))
    }

    pub(crate) fn max_tuples(&self) -> usize {
        self.max_cells() / CELLS_PER_TUPLE
    }

    #[doc(hidden)]
    pub fn check_letters(&self, letters: usize) -> Result<()> {
        if letters <= self.max_letters {
            return Ok(());
        }
        Err(Error::Limit(message![
            format!("the labels make more than {} letter classes; ", self.max_letters),
            "the option `max_letters` raises the limit"
        ]))
    }
}

thread_local! {
    /// [`Limits`] is `Copy`, and so cannot hold the flag.
    static CANCEL: RefCell<Option<Arc<AtomicBool>>> = const { RefCell::new(None) };
    static DEADLINE: Cell<Option<Instant>> = const { Cell::new(None) };
}

/// Runs `work`, whose constructions on this thread fail with [`Error::Limit`] soon after the `deadline`.
pub(crate) fn until<T>(deadline: Option<Instant>, work: impl FnOnce() -> T) -> T {
    /// Puts the earlier deadline back, also after a panic.
    struct Earlier(Option<Instant>);
    impl Drop for Earlier {
        fn drop(&mut self) {
            DEADLINE.set(self.0);
        }
    }
    let _earlier = Earlier(DEADLINE.replace(deadline));
    work()
}

/// Runs `work`, whose constructions on this thread fail with [`Error::Cancelled`] soon after `flag` is
/// set. Learning and reducing use several threads, and take the flag in their options.
///
/// ```
/// # use dpainf_automata::limits::cancellable;
/// # use dpainf_automata::{Automaton, Error};
/// # let automaton: Automaton = r#"HOA: v1 Start: 0 AP: 0 Acceptance: 0 t --BODY-- State: 0 [t] 0 --END--"#.parse()?;
/// let flag = std::sync::Arc::new(true.into());
/// let outcome = cancellable(&flag, || automaton.is_equivalent(&automaton, &Default::default()));
/// assert_eq!(outcome, Err(Error::Cancelled));
/// # Ok::<(), Error>(())
/// ```
pub fn cancellable<T>(flag: &Arc<AtomicBool>, work: impl FnOnce() -> T) -> T {
    /// Puts the earlier flag back, also after a panic.
    struct Earlier(Option<Arc<AtomicBool>>);
    impl Drop for Earlier {
        fn drop(&mut self) {
            CANCEL.set(self.0.take());
        }
    }
    let _earlier = Earlier(CANCEL.replace(Some(Arc::clone(flag))));
    work()
}

//! What all searches of one run share: when to stop, and the record of their steps.
//!
//! Budgets count work rather than seconds, so that results repeat on every machine. Only the
//! caller's timeout looks at the clock.

use std::sync::atomic::{AtomicBool, AtomicU64, Ordering};
use std::sync::{Arc, Mutex, PoisonError};
use std::time::{Duration, Instant};

use super::progress::{Observer, Step};
use crate::error::Error;
use crate::limits::{Limits, cancellable, until};

/// Why a search ended without an answer.
#[derive(Debug)]
pub enum Stop {
    /// Its budget is spent, or it can no longer beat another search.
    GaveUp,
    TimedOut,
    Failed(Error),
}

impl From<Error> for Stop {
    fn from(error: Error) -> Self {
        Self::Failed(error)
    }
}

pub type Attempt<T> = Result<T, Stop>;

#[derive(Default)]
pub struct Control {
    pub limits: Limits,
    cancel: Option<Arc<AtomicBool>>,
    pub deadline: Option<Instant>,
    timed_out: AtomicBool,
    observer: Option<Observer>,
    steps: Mutex<Vec<Step>>,
}

impl Control {
    pub fn new(
        limits: Limits,
        timeout: Option<Duration>,
        cancel: Option<Arc<AtomicBool>>,
        observer: Option<Observer>,
    ) -> Self {
        let deadline = timeout.and_then(|timeout| Instant::now().checked_add(timeout));
        Self { limits, cancel, deadline, observer, ..Self::default() }
    }

    /// A control without a record, for a part of the work that may take this `share` of the time left.
    pub fn for_share(&self, share: f64) -> Self {
        Self::new(
            self.limits,
            self.time_left().map(|left| left.mul_f64(share)),
            self.cancel.clone(),
            None,
        )
    }

    pub fn without_timeout(&self) -> Self {
        Self::new(self.limits, None, self.cancel.clone(), None)
    }

    /// A control for work that no answer can do without, on a sample of so many `letters`. The search may have
    /// used up the timeout, so this one ends a little later. All such steps of a run share one grace period.
    pub fn overtime(&self, letters: usize) -> Self {
        const GRACE: Duration = Duration::from_secs(2);
        /// A step gets this much even if the earlier steps have used up the grace period.
        const LEAST: Duration = Duration::from_millis(500);
        const PER_LETTER: Duration = Duration::from_micros(2);
        let timeout = self.deadline.map(|deadline| {
            let late = Instant::now().saturating_duration_since(deadline);
            let extra = GRACE.saturating_sub(late).max(LEAST) + PER_LETTER.mul_f64(letters as f64);
            deadline.saturating_duration_since(Instant::now()).saturating_add(extra)
        });
        Self::new(self.limits, timeout, self.cancel.clone(), None)
    }

    /// Runs `work`, which takes no control. Each time it checks the limits, it also obeys this one.
    pub fn enforced<T>(&self, work: impl FnOnce() -> T) -> T {
        until(self.deadline, || match &self.cancel {
            Some(flag) => cancellable(flag, work),
            None => work(),
        })
    }

    /// Fails once the run is cancelled or its time is up.
    #[inline]
    pub fn poll(&self) -> Attempt<()> {
        if self.cancel.as_ref().is_some_and(|flag| flag.load(Ordering::Relaxed)) {
            return Err(Stop::Failed(Error::Cancelled));
        }
        if self.deadline.is_some_and(|deadline| Instant::now() >= deadline) {
            self.timed_out.store(true, Ordering::Relaxed);
            return Err(Stop::TimedOut);
        }
        Ok(())
    }

    /// As [`Self::poll`], for work that can just stop when the time is up.
    pub fn has_time(&self) -> Result<bool, Error> {
        match self.poll() {
            Err(Stop::Failed(error)) => Err(error),
            other => Ok(other.is_ok()),
        }
    }

    /// What is left of the timeout, if there is one.
    pub fn time_left(&self) -> Option<Duration> {
        self.deadline.map(|deadline| deadline.saturating_duration_since(Instant::now()))
    }

    /// Whether the timeout has cut some work short.
    pub fn timed_out(&self) -> bool {
        self.timed_out.load(Ordering::Relaxed)
    }

    pub fn budget(&self, work: u64) -> Budget<'_> {
        Budget { control: self, left: work, since_poll: 0, pool: None }
    }

    /// A budget that draws on `pool`, if there is one, and is else unlimited.
    pub fn drawing_on<'a>(&'a self, pool: Option<&'a Pool>) -> Budget<'a> {
        Budget { pool, ..self.unlimited() }
    }

    pub fn unlimited(&self) -> Budget<'_> {
        self.budget(u64::MAX)
    }

    pub fn record(&self, name: &'static str, began: Instant, states: usize, remark: &str) {
        let step = Step { name, states, remark: remark.to_owned(), time: began.elapsed() };
        if let Some(observer) = &self.observer {
            observer.0(&step);
        }
        self.steps.lock().unwrap_or_else(PoisonError::into_inner).push(step);
    }

    /// Tells the observer of a step that is not worth keeping.
    pub fn announce(&self, name: &'static str, states: usize, remark: String) {
        let step = Step { name, states, remark, time: Default::default() };
        self.observer.iter().for_each(|observer| observer.0(&step));
    }

    pub fn steps(&self) -> Vec<Step> {
        self.steps.lock().unwrap_or_else(PoisonError::into_inner).clone()
    }
}

/// Work that several threads share. Whether it suffices does not depend on their order.
pub struct Pool {
    total: u64,
    spent: AtomicU64,
}

impl Pool {
    pub fn new(total: u64) -> Self {
        Self { total, spent: AtomicU64::new(0) }
    }

    pub fn is_spent(&self) -> bool {
        self.spent.load(Ordering::Relaxed) > self.total
    }
}

/// An allowance of work, in units of about one transition taken.
pub struct Budget<'a> {
    pub control: &'a Control,
    left: u64,
    since_poll: u64,
    pool: Option<&'a Pool>,
}

impl Budget<'_> {
    /// About a tenth of a millisecond, against which a look at the clock costs nothing.
    const POLL_INTERVAL: u64 = 1 << 14;

    pub fn left(&self) -> u64 {
        self.left
    }

    /// Runs `attempt` with at most so much of the `work` that is left. `None` if that does not suffice.
    pub fn tried<T>(
        &mut self,
        work: u64,
        attempt: impl FnOnce(&mut Self) -> Attempt<T>,
    ) -> Attempt<Option<T>> {
        let reserve = self.left.saturating_sub(work);
        self.left -= reserve;
        let outcome = optional(attempt(self));
        self.left += reserve;
        outcome
    }

    #[inline]
    pub fn spend(&mut self, work: usize) -> Attempt<()> {
        let left = std::mem::take(&mut self.left);
        self.left = left.checked_sub(work as u64).ok_or(Stop::GaveUp)?;
        self.since_poll += work as u64;
        if self.since_poll < Self::POLL_INTERVAL {
            return Ok(());
        }
        let work = std::mem::take(&mut self.since_poll);
        if let Some(pool) = self.pool {
            pool.spent.fetch_add(work, Ordering::Relaxed);
            if pool.is_spent() {
                return Err(Stop::GaveUp);
            }
        }
        self.control.poll()
    }
}

/// `None` if a search has given up or outgrown a limit, which need not end the others.
pub fn optional<T>(attempt: Attempt<T>) -> Attempt<Option<T>> {
    match attempt {
        Err(Stop::GaveUp | Stop::Failed(Error::Limit(_))) => Ok(None),
        other => other.map(Some),
    }
}

/// `None` if a search has given up, outgrown a limit or run out of time, and its caller can do without it.
pub fn if_done<T>(attempt: Attempt<T>) -> Result<Option<T>, Error> {
    match optional(attempt) {
        Ok(result) => Ok(result),
        Err(Stop::Failed(error)) => Err(error),
        Err(Stop::GaveUp | Stop::TimedOut) => Ok(None),
    }
}

pub fn check_effort(effort: f64) -> Result<(), Error> {
    let is_valid = effort >= 0.0 && effort.is_finite();
    is_valid
        .then_some(())
        .ok_or_else(|| Error::Invalid("the effort must be a number, 0 or more".into()))
}

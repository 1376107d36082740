//! Reports on work while it goes on.

use std::sync::Arc;
use std::time::Duration;

/// One step of learning, for reports. Names and remarks may change between versions.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Step {
    /// What was done.
    pub name: &'static str,
    /// The states of its result.
    pub states: usize,
    /// Anything else worth knowing.
    pub remark: String,
    /// How long it took.
    pub time: Duration,
}

/// Gets progress reports while work goes on, from any thread.
#[derive(Clone)]
pub struct Observer(pub(crate) Arc<dyn Fn(&Step) + Send + Sync>);

impl Observer {
    /// Calls `report` with each step.
    pub fn new(report: impl Fn(&Step) + Send + Sync + 'static) -> Self {
        Self(Arc::new(report))
    }
}

impl std::fmt::Debug for Observer {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        f.write_str("Observer")
    }
}

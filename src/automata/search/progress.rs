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
///
/// ```
/// let (sender, reports) = std::sync::mpsc::channel();
/// let mut options = dpainf::Options::default();
/// options.observer = Some(dpainf::Observer::new(move |step| drop(sender.send(step.states))));
/// dpainf::learn(&"+ (ab)^w\n- (a)^w".parse()?, &options)?;
/// assert!(reports.try_recv().is_ok());
/// # Ok::<(), dpainf::Error>(())
/// ```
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

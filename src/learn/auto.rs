//! The default learner.

use super::{Attempt, Candidate, Control, DpaInf, Task};

pub(super) fn learn(task: &Task, _effort: f64, control: &Control) -> Attempt<Candidate> {
    let dpa = DpaInf::new(&task.examples, task.letters.len(), control).dpa()?.reduced();
    Ok(Candidate { dpa, learner: "dpainf" })
}

//! The searches that compete in the default learner. None uses another.
//!
//! | member | searches through | is best at |
//! |---|---|---|
//! | `beam` | partial transition systems | lassos over few letters |
//! | `voting`, in `beam` | the same, where runs vote on priorities | wrong signs |
//! | `guards` | automata with short guards, by annealing | many propositions |
//! | `formulas` | lists of LTL rules, by annealing | specifications of many properties |
//! | `gradient` | probabilistic automata, by gradient descent | long loops |
//! | `merging` | merges in a prefix tree | finite traces and whole runs |

pub mod beam;
pub mod formulas;
pub mod gradient;
pub mod guards;
pub mod merging;

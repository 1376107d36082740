//! The traces of model checkers: sequences of states that give values to variables.

pub(crate) mod itf;
pub(crate) mod members;
pub(crate) mod nusmv;
mod nusmv_trace;
pub(crate) mod nusmv_xml;
pub(crate) mod quint;
mod specification;
pub(crate) mod spin;
pub(crate) mod tlc;
pub(crate) mod tlc_json;

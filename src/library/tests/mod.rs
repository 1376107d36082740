//! Tests that go through the public names, and span several crates.

mod mined_events;
mod mined_steps;
mod monitored;

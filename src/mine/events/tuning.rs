//! The numbers that steer the miner of events.

automata::tuning! { "events":
    /// The price of a ban, besides the bits that name its event. A lower one rejects more bad runs and more good ones.
    ban_bits: f32 = 5.0,
    /// The price of a latch, and that of each event that sets or clears it, besides the bits that name the event.
    latch_bits: f32 = 4.0,
    event_bits: f32 = 8.0,
    /// A latch with more events is hard to read.
    most_events: usize = 6,
    /// The share of its price that a ban must still save once all rules are known.
    kept_share: f32 = 1.0,
    /// The price of an exception, besides the bits that say where it is.
    exception_bits: f32 = 3.0,
    /// If an event follows another at most this often, more such events may be unseen.
    rare_successor: u32 = 2,
    /// The positions that the search looks at. More show rarer rules, and make each step slower.
    positions: usize = 40_000,
    /// The blocks of 64 positions that the search may read.
    work: f64 = 2e10,
}

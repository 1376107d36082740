//! The numbers that steer the search over guards.

automata::tuning! { "guards":
    /// The working set. More words make each accepted move slower, and fewer hide rare cases.
    words: usize = 2560,
    /// The steps of an annealing run in the first round, and at most. Short runs try more starts, and
    /// long ones get further from each.
    first_run: u64 = 500_000,
    longest_run: f64 = 1e8,
    /// A fresh run starts as if it had only this many words. Fewer let it roam more, but for longer.
    words_when_hot: f32 = 700.0,
    /// The weight of the bits of the signs once a run has cooled. A higher value buys accuracy with
    /// larger machines.
    sign_weight: f32 = 3.0,
    /// The share of the signs that is told rule by rule. That gives a slope, but only the rest rewards
    /// right verdicts.
    by_rule_share: f32 = 0.9,
    /// The temperatures at the start, when cooled, and for the last stages, which only shorten the machine.
    hot: f32 = 2.8,
    cool: f32 = 2.0,
    quenched: f32 = 0.6,
    /// How much of a gain on the first batches is expected of the others. Less rejects moves sooner, good
    /// ones among them.
    extrapolation: f32 = 0.7,
}

//! The numbers that steer the descent.

automata::tuning! { "gradient":
    /// How far a step moves a weight. More shakes the automaton out of a poor fit, and blurs a good one.
    rate: f32 = 0.4,
    /// How fast weights fall back to 0. More keeps other targets in play, and makes each step dearer.
    decay: f32 = 0.03,
    /// A step takes one word for every this many in the sample, within the next two bounds. More
    /// words give a truer gradient, which a faint signal needs. But they allow fewer steps, and let
    /// a small sample be learned by heart.
    words_per_drawn: usize = 100,
    least_batch: usize = 24,
    most_batch: usize = 96,
    /// The letters that a run reads before its priorities count. More bring it closer to its true loop.
    settling: usize = 10,
    /// A state with less probability is left out of a run. More is faster, and hides rare ways.
    negligible: f32 = 0.004,
    /// Longer words are used only if the others are few. They see nearly every priority, and so say little.
    long_word: usize = 64,
    /// More states find a large target sooner, and a small one later.
    first_states: usize = 32,
    /// After this many steps for each state without a gain, the automaton gets half as many states
    /// more.
    patience: usize = 40,
    /// A state is reused if it has less than this share of the average state's visits. More finds
    /// missing states sooner, and loses rare ones.
    idle: f32 = 0.02,
}

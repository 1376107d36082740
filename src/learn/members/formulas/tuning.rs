//! The numbers that steer the search for formulas.

automata::tuning! { "formulas":
    /// The working set. More words make each move slower, and fewer hide rare cases.
    words: usize = 2560,
    /// The moves on one rule, at most. Fewer try more rules, and more get further with each.
    moves: u32 = 2000,
    /// The temperature in bits at the start of those moves, at most, and at their end.
    hot: f32 = 6.0,
    cold: f32 = 0.7,
    /// The share of its bits that a new rule pays at first. At full price it shrinks to nothing before it
    /// has found its words, and at none it grows to fit chance.
    first_price: f32 = 0.3,
    /// The price in bits of a word that has another sign than its rule, in the lenient and in the
    /// strict walks. A low price lets a rule gain long before it is right. A high one buys rare
    /// cases with more rules.
    lenient: f32 = 3.0,
    strict: f32 = 16.0,
    /// The steps without a gain after which a walk drops some rules. Fewer leave no time to find them again.
    patience: u32 = 60,
    /// How many of 100 steps grow a new rule. The others anneal an old one, a copy or a random one.
    growing: u32 = 35,
    /// The factor by which a conjunct's merit may be misjudged while a rule grows. With 0, the same
    /// rule would grow each time.
    noise: f32 = 0.5,
    /// The bits of `X`, and of `U` and its like, against 3 for `F` and `G`.
    next_bits: f32 = 4.0,
    until_bits: f32 = 5.0,
    /// The bits of a deadline, besides one for each of its steps. Few let it stand in for `F` on short words.
    deadline_bits: f32 = 6.0,
    /// The further bits of each node, and of each nested fixpoint, beyond the usual. Few let properties fuse
    /// into one that is shorter and obscure. Many cut a long property into pieces.
    length_bits: f32 = 1.5,
    nesting_bits: f32 = 4.0,
    /// The work of a walk in one round, at most. Shorter rounds share rules sooner, and make walks alike.
    longest_round: f64 = 6e7,

    /// For a guess: how many of 100 steps aim at its errors, if it has any.
    mending: usize = 50,
    /// For a guess: the conditions whose change is tried as a part of a new rule.
    changes: usize = 150,
    /// For a guess: the bits of the third change of sign along its list. They grow with the square of further ones.
    change_bits: f32 = 20.0,
    /// The moves in search of the rivals of one rule, and the most bits by which a rival is longer. More find less
    /// plausible rivals, which cost queries and save rounds.
    rival_moves: usize = 1500,
    rival_bits: f32 = 16.0,
    /// A rival that is longer by so many bits counts half. A word is a question if its rivals count this much together.
    rival_heat: f32 = 4.0,
    least_doubt: f32 = 0.1,
    /// The nanoseconds of each search for a cover at the whole effort, and at most for each squared bit of the cover.
    covering_work: f64 = 5e9,
    covering_patience: f32 = 30.0,
    /// The conjunctions among which a cover's next rule is chosen. More make better steps, and fewer of them.
    conjunctions_per_rule: usize = 8,
}

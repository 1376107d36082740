//! The numbers that steer mining.

automata::tuning! { "mining":
    /// The work of the search. More finds rarer rules, and in the end also more that hold by chance.
    work: f64 = 6e9,
    /// The rounds without a gain after which it ends.
    patience: usize = 50,
    /// The pieces of a round. More show rarer rules, and make each round slower.
    pieces: usize = 1280,
    /// The moves on a contrast word, for each of its values. Few leave it so near its real word that it breaks
    /// no rule, and many take it so far that it breaks all at once.
    moves: f32 = 4.0,
    /// How many of 100 trials for a new rule begin with the sieve. It finds short rules however rare, and
    /// takes the time of several trials that may find long ones.
    sifting: usize = 50,
    /// The terms with two literals that a sieve gets. More find such a rule in fewer sieves, each slower.
    compound_terms: usize = 400,
    /// A rule must save this many times its own bits. A lower value lets in rules that a second run
    /// would break.
    price: f32 = 1.3,
    /// A rule must also save this many bits more, so that random words give no rule.
    margin: f32 = 5.0,
}

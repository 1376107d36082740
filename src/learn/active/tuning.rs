//! The numbers that steer learning from oracles.

crate::search::tuning! { "active":
    /// Without a teacher, the share of the effort for each search but the last. More asks better
    /// questions, and makes the oracle wait longer.
    effort_share: f64 = 0.06,
    /// Without a teacher, the run ends when so many batches in a row have refuted nothing. Fewer save
    /// questions, and miss rare cases.
    calm_batches: usize = 6,
    /// With a teacher alone, guesses come in after so many rounds. They mislead if they are wrong, and
    /// save many rounds if not.
    guess_after: usize = 12,
    /// More guesses say more about each counterexample, and slow each search down.
    guesses_per_word: usize = 12,
    /// With a teacher alone, the effort of most rounds. More takes fewer rounds, each of them longer.
    least_effort_share: f64 = 1.0 / 1500.0,
    /// With both oracles, so many known words are checked before each round. That takes time, and finds
    /// counterexamples without a question.
    rechecked: usize = 5000,
    /// With fewer classes, progress congruences are small and sure to succeed, so no class is copied.
    /// Copies save questions, and cost rounds.
    many_classes: usize = 16,
}

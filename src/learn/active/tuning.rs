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
    /// With both oracles, so many rounds pass before hypotheses are tested, unless there have been many queries
    /// anyway. More save queries, and cost rounds.
    untested_rounds: usize = 4,
    /// The search for a missing class before a component gets cells, and for each word that changes a cell.
    /// More cost queries, and save cells that would be made in vain.
    tests_per_branch: usize = 30,
    residual_tests: usize = 20,
    /// In so many rotations such a word is asked too, to the same end.
    rotations: usize = 3,
    /// A cell must pass so many tests for each block. More save rounds, and cost queries.
    tests_per_block: usize = 3,
    /// A loop is repeated so often to see whether it stays in a cell. More rule out more runs that only last
    /// for a while, and make the queries longer.
    rounds: usize = 4,
    /// With both oracles, the passive learner guesses after so many queries at the latest. Before that, it has
    /// too few words.
    guess_from: usize = 80,
    /// It guesses for so many rounds, and while there are fewer words than this. More reach larger targets,
    /// and are lost on those that are larger still.
    guessed_rounds: usize = 8,
    guessing_words: usize = 200,
    /// A larger guess is seldom right, and ends the guessing.
    guessed_states: usize = 9,
    /// The share of the effort for each guess. More finds larger automata, and makes the oracles wait.
    guessing_effort: f64 = 0.004,
    /// A guess must pass so many tests before the teacher sees it. More save rounds, and cost queries.
    tests_per_guess: usize = 8,
}

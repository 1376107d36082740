//! The numbers that steer learning from oracles.

automata::tuning! { "active":
    /// Without a teacher, the share of the effort for each search but the last. More asks better
    /// questions, and makes the oracle wait longer.
    effort_share: f64 = 0.06,
    /// Without a teacher, the run ends when this many batches in a row have refuted nothing. A
    /// lower value saves questions, and misses rare cases.
    calm_batches: usize = 6,
    /// With a teacher alone, random instances of its open letters are added after this many rounds. They
    /// save rounds, and slow each search down.
    instances_after: usize = 12,
    /// More instances say more about each counterexample.
    instances_per_word: usize = 12,
    /// With a teacher alone, the effort of most rounds. More takes fewer rounds, each of them longer.
    least_effort_share: f64 = 1.0 / 1500.0,
    /// The least effort of a round in which bounds or a membership oracle supply many words.
    least_share_with_many_words: f64 = 0.02,
    /// Where words are free, a hypothesis gets this many tests, and a counterexample this many neighbours.
    /// More save rounds, and cost queries.
    tests_per_search: usize = 40,
    /// After so many hypotheses in a row have failed their tests, the teacher sees the next one untested. It may be
    /// content with less than the membership oracle is.
    failed_tests_per_round: usize = 6,
    /// With both oracles, this many known words are checked before each round. That takes time, and
    /// finds counterexamples without a question.
    rechecked: usize = 5000,
    /// With both oracles, this many rounds pass before hypotheses are tested, unless there have
    /// been many queries anyway. A higher value saves queries, and costs rounds.
    untested_rounds: usize = 4,
    /// The search for a missing class before a component gets cells, and for each word that changes a cell.
    /// More cost queries, and save cells that would be made in vain.
    tests_per_branch: usize = 30,
    residual_tests: usize = 20,
    /// A counterexample is also asked in this many rotations of its loop, which finds more faults
    /// in one round.
    rotations: usize = 3,
    /// A cell must pass this many tests for each block. A higher value saves rounds, and costs
    /// queries.
    tests_per_block: usize = 3,
    /// A loop is repeated so often to see whether it stays in a cell. More rule out more runs that only last
    /// for a while, and make the queries longer.
    rounds: usize = 4,
    /// With both oracles, the passive learner makes its first guess after this many queries at the
    /// latest. Before that, it has too few words.
    guess_from: usize = 80,
    /// The passive learner guesses for this many rounds, and only while there are fewer words than
    /// the next number. Higher values reach larger targets, and waste time on targets that are
    /// larger still.
    guessed_rounds: usize = 8,
    guessing_words: usize = 200,
    /// A larger guess is seldom right, and ends the guessing.
    guessed_states: usize = 9,
    /// The share of the effort for each guess. More finds larger automata, and makes the oracles wait.
    guessing_effort: f64 = 0.004,
    /// A guess must pass this many tests before the teacher sees it. A higher value saves rounds,
    /// and costs queries.
    tests_per_guess: usize = 8,
}

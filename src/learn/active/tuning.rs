//! The numbers that steer learning from oracles.

automata::tuning! { "active":
    /// Without a teacher, the share of the effort for each search but the last. More asks better
    /// questions, and makes the oracle wait longer.
    effort_share: f64 = 0.06,
    /// Without a teacher, the run ends when this many batches in a row have refuted nothing. A
    /// lower value saves questions, and misses rare cases.
    calm_batches: usize = 6,

    /// A round with the teacher, and a second of work, are charged as so many queries.
    round_price: f64 = 20.0,
    second_price: f64 = 500.0,
    /// The guesser's price at best, times the square of the number of names. The exact learner's is 1. A lower price
    /// saves queries on formulas, and wastes time on other languages.
    guessing_price: f64 = 1.5,
    /// That price has doubled after so many seconds of the guesser's work, and then grows with their square.
    guessing_seconds: f64 = 4.0,
    /// For each guess in a row that does not explain the words, it grows by this share, divided by the number of names.
    failure_surcharge: f64 = 5.0,
    /// The factor on it for each guess in a row that gets known words wrong.
    error_factor: f64 = 1.25,
    /// A guess explains the words if it has fewer bits than this share of a list of their signs. Its first bits for
    /// each name are free, since even the right guess is longer than a few signs.
    share_of_signs: f32 = 0.7,
    bits_per_name: f32 = 20.0,
    /// The guesser's price without queries. The passive learner's is then 1.
    teacher_price: f64 = 0.1,
    /// The passive learner's price beside the exact learner, which is mostly right although some words are free.
    passive_price: f64 = 30.0,

    /// The share of the effort for the first guesses, with queries and without. More saves queries and rounds,
    /// and makes the oracles wait.
    guessing_effort: f64 = 0.004,
    teacher_effort: f64 = 0.0015,
    /// The factor on that effort for each guess in a row that gets known words wrong, and the most for all of them.
    effort_growth: f64 = 1.5,
    most_growth: f64 = 4.0,
    /// The bits of an error when the guess is chosen, with queries and without.
    error_bits: f32 = 12.0,
    teacher_error_bits: f32 = 150.0,
    /// The share by which the bits of an automaton count more than those of a formula, for each name beyond four.
    automaton_surcharge: f32 = 0.1,
    /// The tests of a guess over ten names. More save rounds, and cost queries.
    tests_per_guess: usize = 8,
    /// The words among which the tests that decide between rivals are chosen. More find rarer cases.
    candidates: usize = 1000,
    /// The variants of a wrong word over ten names. Fewer save queries, and take more searches.
    variants_per_word: usize = 10,
    /// The shortest words that a short counterexample gives hints about. More save rounds, but a teacher's word is
    /// seldom the shortest among very many.
    hints_per_round: usize = 400,
    /// More instances say more about each word with open letters.
    instances_per_word: usize = 12,

    /// The passive learner gets those instances after this many rounds. They save rounds, and slow each search down.
    instances_after: usize = 12,
    /// With bounds and a teacher alone, it has the first rounds to itself.
    passive_rounds: usize = 12,
    /// The effort of most of its turns. More takes fewer rounds, each of them longer.
    least_effort_share: f64 = 1.0 / 1500.0,
    /// The least effort of a turn in which bounds or a membership oracle supply many words.
    least_share_with_many_words: f64 = 0.02,
    /// Its hypothesis gets this many tests, and a counterexample this many neighbours. More save rounds, and cost
    /// queries.
    tests_per_search: usize = 40,
    /// After so many hypotheses in a row have failed their tests, the teacher sees the next one untested. It may be
    /// content with less than the membership oracle is.
    failed_tests_per_round: usize = 6,

    /// The exact learner checks this many known words before each round. That takes time, and
    /// finds counterexamples without a question.
    rechecked: usize = 5000,
    /// This many rounds pass before the exact learner tests its hypotheses, unless at least `few_words` words are
    /// known anyway. Higher values save queries, and cost rounds.
    untested_rounds: usize = 4,
    few_words: usize = 200,
    /// The most tests of its labels before a round, and the most random words on top of one for each edge. More save
    /// rounds, and cost queries.
    label_tests: usize = 64,
    random_tests: usize = 20,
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
}

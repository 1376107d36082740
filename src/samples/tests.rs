use crate::packed::PackedExamples;
use crate::sample::Sample;
use automata::testing::{seeded, signed_words};
use automata::words::{Example, Letter};
use proptest::prelude::*;

#[test]
fn samples_built_in_memory_are_checked() {
    let build = |words: Vec<_>| Sample::over_letters(&["a", "b"], words).unwrap_err();
    let clash =
        vec![(false, vec![], vec![0, 1]), (true, vec![], vec![0]), (true, vec![0], vec![1, 0])];
    assert_eq!(build(clash), automata::Error::Contradiction { positive: 2, negative: 0 });
    assert!(build(vec![(true, vec![0], vec![])]).to_string().contains("empty cycle"));
    assert!(build(vec![(true, vec![], vec![2])]).to_string().contains("out of range"));
}

proptest! {
    #![proptest_config(seeded(200))]

    #[test]
    fn packed_words_come_back_in_the_order_of_examples(words in signed_words(4, 5, 30)) {
        let spread = |e: &Example| Example { word: e.word.map(|a| Letter::new([3, 239, 240, 70_000][a.index()])), ..*e };
        let words: Vec<Example> = words.iter().map(spread).collect();
        let mut packed: PackedExamples = words.iter().rev().chain(&words).cloned().collect();
        packed.sort_and_dedup();
        prop_assert_eq!((packed.to_vec(), packed.first_contradiction()), (words, None));
    }
}

//! The queries for a guess: words that test it, and words around one that it gets wrong.
//!
//! A query tells the most if its sign is hard to foresee. Random words are nearly all rejected, by rules that are
//! known already. So each query is a known word after some edits, and the guess filters them first.

use automata::search::Attempt;
use automata::words::{Lasso, Numbering};

use super::guess::{Form, Guess};
use super::words::{Candidate, Editor, numbered};
use crate::active::knowledge::Knowledge;
use crate::active::near_misses::near_misses;
use crate::active::testing::Tester;
use crate::active::tuning::TUNING;
use crate::members::formulas::RuleList;
use crate::task::Task;

/// So many words are made for each query, since some are known or settled by a bound.
const SPARE: usize = 4;

pub(super) struct Questions {
    tester: Tester,
    /// The edits after which about half of the variants of a wrong word are still wrong.
    edits: f32,
}

impl Default for Questions {
    fn default() -> Self {
        Self { tester: Tester::default(), edits: 3.0 }
    }
}

/// Words of one kind, the best first, and how many of them are to be asked.
struct Group {
    words: Vec<Candidate>,
    count: usize,
}

/// What has come of one batch.
struct Answers {
    asked: usize,
    wrong: Vec<Candidate>,
}

/// Asks in one batch. Words that need no query are passed over.
fn ask(guess: &Guess, groups: Vec<Group>, knowledge: &mut Knowledge) -> Attempt<Answers> {
    let mut lassos = Numbering::<Lasso>::default();
    let mut words = Vec::new();
    for group in groups {
        let end = words.len() + group.count;
        for word in group.words {
            if words.len() == end {
                break;
            }
            let lasso = word.lasso(knowledge);
            if knowledge.needs_a_query(&lasso) && lassos.insert(lasso) {
                words.push(word);
            }
        }
    }
    let signs = knowledge.answers(&Vec::from_iter(lassos))?;
    let judgements = guess.judgements(&words);
    let is_wrong = signs.iter().zip(judgements).map(|(&sign, it)| sign == Some(!it.accepts));
    let wrong = words.into_iter().zip(is_wrong).filter(|pair| pair.1).map(|pair| pair.0);
    Ok(Answers { asked: signs.len(), wrong: wrong.collect() })
}

impl Questions {
    fn editor(&mut self, knowledge: &Knowledge) -> Editor {
        Editor::new(knowledge, self.tester.random.fork())
    }

    /// Asks about variants of the `wrong` word. Those that stay wrong and those that do not show what the fault is.
    pub fn explore(
        &mut self,
        guess: &Guess,
        wrong: Candidate,
        knowledge: &mut Knowledge,
    ) -> Attempt<()> {
        let editor = &mut self.editor(knowledge);
        let count = scaled(TUNING.variants_per_word, knowledge);
        let mut variants = vec![shrunk(guess, wrong, editor, knowledge)?; SPARE * count];
        let draw = |_| 1 + (2.0 * self.edits * editor.random.f32()) as usize;
        let edits = Vec::from_iter((0..variants.len()).map(draw));
        guess.vary(&mut variants, &edits, editor);
        let Answers { asked, wrong } =
            ask(guess, vec![Group { words: variants, count }], knowledge)?;
        // A variant that was known already was too close, just as one that is still wrong.
        let surplus = (wrong.len() + count - asked) as f32 - count as f32 / 2.0;
        self.edits = (self.edits * (1.0 + surplus / 16.0)).clamp(0.5, 32.0);
        Ok(())
    }

    /// The tests that `guess` fails.
    pub fn failed_tests(
        &mut self,
        guess: &Guess,
        knowledge: &mut Knowledge,
    ) -> Attempt<Vec<Candidate>> {
        let count = scaled(TUNING.tests_per_guess, knowledge);
        let groups = match &guess.form {
            Form::Rules(rules) => {
                let editor = &mut self.editor(knowledge);
                let Task { examples, .. } = guess.task;
                let known = |_| Candidate::of_task(editor.below(examples.len()), guess.task);
                let known = Vec::from_iter((0..TUNING.candidates).map(known));
                let telling = telling(guess, rules, &known, count.div_ceil(2), editor, knowledge);
                let [uncaught, caught] = varied(guess, &known, count / 2, editor);
                vec![telling, uncaught, caught]
            }
            Form::Automaton(automaton) => {
                let words = near_misses(automaton, count, &mut self.tester, knowledge);
                let words = words.iter().map(|word| Candidate::of_known(word, knowledge));
                vec![Group { words: words.collect(), count }]
            }
        };
        Ok(ask(guess, groups, knowledge)?.wrong)
    }
}

/// Neighbours of the `known` words on which the `rules` and their rivals disagree. Such a word mostly breaks just one
/// rule, or nearly does.
fn telling(
    guess: &Guess,
    rules: &RuleList,
    known: &[Candidate],
    count: usize,
    editor: &mut Editor,
    knowledge: &Knowledge,
) -> Group {
    const MOST_EDITS: usize = 4;
    let edited = |word: &Candidate| {
        let once = editor.edited(word);
        (0..editor.below(MOST_EDITS)).fold(once, |word, _| editor.edited(&word))
    };
    let mut near = Vec::from_iter(known.iter().map(edited));
    near.retain(|word| !knowledge.is_settled(&word.steps, word.spoke));
    near.sort_by_key(|word| word.steps.len());
    let (words, valuations) = numbered(&near);
    let letters = guess.task.without_words().with_valuations(Some(valuations));
    let best = rules.telling_words(&words, &letters, guess.task, SPARE * count, &mut editor.random);
    Group { words: best.into_iter().map(|place| near[place].clone()).collect(), count }
}

/// Far variants of the `known` words that no rule catches, which show a missing rule. A few more are of the other words,
/// and show a missing exception.
fn varied(guess: &Guess, known: &[Candidate], count: usize, editor: &mut Editor) -> [Group; 2] {
    const MOST_EDITS: usize = 12;
    let judgements = guess.judgements(known);
    let group = |(is_caught, count): (bool, usize)| {
        let alike = known.iter().zip(&judgements).filter(|pair| (pair.1.rules != 0) == is_caught);
        let mut words = Vec::from_iter(alike.take(SPARE * count).map(|pair| pair.0.clone()));
        let edits = Vec::from_iter(words.iter().map(|_| 1 + editor.below(MOST_EDITS)));
        guess.vary(&mut words, &edits, editor);
        Group { words, count }
    };
    [(false, count), (true, count / 3)].map(group)
}

/// `count` is for ten names. Over fewer, there is less to find out about a word.
fn scaled(count: usize, knowledge: &Knowledge) -> usize {
    (count * knowledge.names.len()).div_ceil(10).clamp(2, 2 * count)
}

/// `word` without the stretches that it does not need to be wrong. Few variants of a long word would hit its fault.
fn shrunk(
    guess: &Guess,
    mut word: Candidate,
    editor: &mut Editor,
    knowledge: &mut Knowledge,
) -> Attempt<Candidate> {
    const FEW_STEPS: usize = 6;
    /// The cuts of one length that are made, and that are asked.
    const CUTS: usize = 32;
    const ASKED_CUTS: usize = 3;
    let accepts = guess.judgements(std::slice::from_ref(&word))[0].accepts;
    let mut length = word.steps.len() / 2;
    while word.steps.len() > FEW_STEPS && length > 0 {
        let cut = |_| {
            let start = editor.below(word.steps.len() - length + 1);
            editor.in_form(word.without(start..start + length))
        };
        let mut words = Vec::from_iter((0..CUTS).map(cut));
        let mut judgements = guess.judgements(&words).into_iter();
        words.retain(|_| judgements.next().is_some_and(|it| it.accepts == accepts));
        match ask(guess, vec![Group { words, count: ASKED_CUTS }], knowledge)?.wrong.pop() {
            Some(shorter) => word = shorter,
            None => length /= 2,
        }
        length = length.min(word.steps.len() / 2);
    }
    Ok(word)
}

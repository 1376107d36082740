//! The search for a missing decision in a diagram.
//!
//! Where labels are long, a random word mostly falls into a sink and shows nothing. So a test here has just one
//! unusual letter. It follows the access word of a class, and is followed by an experiment whose outcome the tree
//! foretells. The states of one specification have similar labels, so that letter is mostly taken from the diagram of
//! another class. In this way a new class takes over the decisions of the others, but only those that it needs.

use automata::State;
use automata::search::Attempt;
use automata::words::{Numbering, Valuation};

use super::labels::Context;
use super::leading::Leading;
use crate::active::knowledge::Knowledge;
use crate::active::testing::Tester;
use crate::active::tuning::TUNING;

/// The tests of one batch are of one kind.
const BATCH: usize = 8;
/// So many tests are drawn for each that is asked, since many have a known outcome.
const DRAWS: usize = 8;
/// After each batch, the earlier ones count this much.
const FADING: f32 = 0.98;

/// The letter that a test starts from.
#[derive(Clone, Copy)]
enum Model {
    /// A random letter of any branch of any class.
    AnyBranch,
    /// A letter that has refined a diagram, mostly of late.
    Refinement,
}

/// What a test does with that letter. To *splice* it is to replace its first or its last values by those of a letter of
/// another class.
#[derive(Clone, Copy, PartialEq)]
enum Change {
    /// Tries it in another class.
    Moved,
    /// Splices it, and tries it in that other class.
    SplicedAndMoved,
    Spliced,
    /// Gives one or two propositions the other value.
    Flipped,
}

/// A kind of test, and how it has done lately.
struct Kind {
    model: Model,
    change: Change,
    tests: f32,
    faults: f32,
}

struct Test {
    class: State,
    valuation: Valuation,
    context: Context,
    expected: bool,
}

/// Which kind pays depends on the language, so each batch is of the kind that has found the most faults for its tests.
pub(super) struct LabelTester {
    kinds: Vec<Kind>,
    tester: Tester,
}

impl Default for LabelTester {
    fn default() -> Self {
        let changes = [Change::Moved, Change::SplicedAndMoved, Change::Spliced, Change::Flipped];
        let kinds = [Model::AnyBranch, Model::Refinement].into_iter().flat_map(|model| {
            changes.map(|change| Kind { model, change, tests: 0.0, faults: 0.0 })
        });
        Self { kinds: kinds.collect(), tester: Tester::default() }
    }
}

impl LabelTester {
    /// Tests until a batch refines `leading`, or until a round would be cheaper. True if one has.
    pub fn test(&mut self, leading: &mut Leading, knowledge: &mut Knowledge) -> Attempt<bool> {
        let decisions = leading.size() - leading.branches();
        for _ in 0..(decisions / 2).min(TUNING.label_tests) / BATCH {
            let promise = |kind: &&mut Kind| (kind.faults + 0.5) / (kind.tests + BATCH as f32);
            let kind = self.kinds.iter_mut().max_by(|a, b| promise(a).total_cmp(&promise(b)));
            let kind = kind.expect("there are kinds");
            let faults = batch(kind, leading, &mut self.tester, knowledge)?;
            kind.tests += BATCH as f32;
            kind.faults += faults as f32;
            for kind in &mut self.kinds {
                kind.tests *= FADING;
                kind.faults *= FADING;
            }
            if faults > 0 {
                return Ok(true);
            }
        }
        Ok(false)
    }
}

/// Returns how many of its tests have refined `leading`.
fn batch(
    kind: &Kind,
    leading: &mut Leading,
    tester: &mut Tester,
    knowledge: &mut Knowledge,
) -> Attempt<usize> {
    let names = knowledge.names.len();
    let mut tests = Vec::new();
    let mut words = Numbering::default();
    for test in (0..DRAWS * BATCH).filter_map(|_| drawn(kind, leading, names, tester)) {
        let word = test.context.with(knowledge.letter(test.valuation.clone()));
        if knowledge.assumed(&word) != Some(test.expected) && words.insert(word) {
            tests.push(test);
        }
        if tests.len() == BATCH {
            break;
        }
    }
    let signs = knowledge.answers(&Vec::from_iter(words))?;
    let mut faults = 0;
    for (test, _) in tests.iter().zip(signs).filter(|(test, sign)| *sign == Some(!test.expected)) {
        // An earlier test of the batch may have mended the same fault.
        let is_new =
            leading.refine_labels(test.class, &test.valuation, &test.context, knowledge)?;
        faults += usize::from(is_new);
    }
    Ok(faults)
}

/// A test of whether a letter leads where its model does, or where the diagram says.
fn drawn(kind: &Kind, leading: &Leading, names: usize, tester: &mut Tester) -> Option<Test> {
    let (home, model) = match kind.model {
        Model::AnyBranch => any_letter(leading, tester),
        Model::Refinement => {
            let reach = 1 + tester.below(leading.refinements.len().max(1));
            leading.refinements.iter().rev().nth(tester.below(reach))?.clone()
        }
    };
    let (other, partner) = any_letter(leading, tester);
    let (class, valuation) = match kind.change {
        Change::Moved => (other, model.clone()),
        Change::SplicedAndMoved => (other, spliced([&model, &partner], names, tester)),
        Change::Spliced => (home, spliced([&model, &partner], names, tester)),
        Change::Flipped => (home, flipped(model.clone(), names, tester)),
    };
    let foretold = leading.classes[class].target(&valuation);
    let mut rival = leading.classes[home].target(&model);
    if rival == foretold && kind.change != Change::Moved {
        rival = State::new(tester.below(leading.classes.len()));
    }
    let (experiment, expected) = leading.tree.parting(foretold, rival)?;
    let context = Context::between(&leading.classes[class].access, experiment);
    Some(Test { class, valuation, context, expected })
}

/// A random letter of a random branch, and its class. That is seldom one without decisions, such as a sink.
fn any_letter(leading: &Leading, tester: &mut Tester) -> (State, Valuation) {
    let draws = [(); 4].map(|()| State::new(tester.below(leading.classes.len())));
    let has_decisions = |&class: &State| leading.classes[class].branches.len() > 1;
    let class = draws.into_iter().find(has_decisions).unwrap_or(draws[0]);
    let diagram = &leading.classes[class].diagram;
    let branch = tester.below(diagram.standing().len());
    let mut valuation = diagram.standing()[branch].clone();
    diagram.steer(&mut valuation, branch, &mut tester.random);
    (class, valuation)
}

fn spliced(mut letters: [&Valuation; 2], names: usize, tester: &mut Tester) -> Valuation {
    letters.swap(0, tester.below(2));
    let cut = 1 + tester.below(names.max(2) - 1);
    Valuation::new((0..names).filter(|&name| letters[usize::from(name < cut)].holds(name)))
}

fn flipped(mut letter: Valuation, names: usize, tester: &mut Tester) -> Valuation {
    for _ in 0..1 + tester.below(2) {
        let name = tester.below(names);
        letter.set(name, !letter.holds(name));
    }
    letter
}

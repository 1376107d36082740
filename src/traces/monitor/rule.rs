//! One rule, and the questions that it asks of a trace.

use std::sync::{Arc, OnceLock};

use automata::Monitor;
use automata::search::Control;
use automata::words::Timeline;
use ltl::text::RuleParts;
use ltl::{Formula, Ltl, Truth};
use rustc_hash::FxHashMap;

use super::progress::{Breach, Progress, Verdict};
use super::question::{Question, View};
use super::waiting::waiting_steps;

/// The work on the automaton of one rule, which is about 20 ms.
const TRANSLATING: u64 = 4_000_000;

#[derive(Clone, Debug)]
pub struct Rule {
    /// As the user wrote it.
    pub text: String,
    /// The file and the line, for messages.
    pub place: String,
    /// Over just the propositions that it names.
    pub formula: Formula,
    pub(super) ltl: Ltl,
    /// The `ψ` of a rule that is written as `G(ψ -> …)`. It is `true` for any other rule with a `G` on top.
    pub premise: Option<Ltl>,
    parts: RuleParts,
    /// They are made when they are first needed, since most words need only the value of the formula.
    questions: OnceLock<Box<Questions>>,
    /// `None` if it needs none, or if that would be too large.
    monitor: Arc<OnceLock<Option<Monitor>>>,
}

/// Each asks for some steps of a trace.
#[derive(Clone, Debug)]
pub(super) struct Questions {
    /// There is such a step just if the rule is false. It may lie after the end. `None` if the `failures` serve.
    pub refutations: Option<Question>,
    /// What the rule demands of each step is false. Each of them counts as a violation.
    pub failures: Question,
    /// The premise holds. `None` if it always does.
    pub tests: Option<Question>,
    /// An `F` or a `U` begins to wait in vain. It has one more proposition, as [`RuleParts::if_stopped`] has.
    pub waits: Option<Question>,
}

impl Rule {
    pub fn new(text: &str, place: String, formula: Formula, parts: RuleParts) -> Self {
        Self {
            text: text.into(),
            place,
            ltl: formula.meaning(),
            premise: parts.premise.clone().or(parts.demand.as_ref().map(|_| Ltl::Constant(true))),
            parts,
            formula,
            questions: OnceLock::new(),
            monitor: Arc::default(),
        }
    }

    /// Lets those of the `rules` that differ only in their names have one automaton. Long lists have few patterns.
    pub(super) fn share_automata(rules: &mut [Self]) {
        let mut shared = FxHashMap::default();
        for Self { ltl, formula, monitor, .. } in rules {
            let pattern = (&*ltl, formula.names.len(), formula.is_plain, formula.is_ltlf());
            *monitor = Arc::clone(shared.entry(pattern).or_insert_with(|| Arc::clone(monitor)));
        }
    }

    pub(super) fn questions(&self) -> &Questions {
        self.questions.get_or_init(|| {
            let whole = self.formula.outline.formula();
            let refutations = match whole.under_globally() {
                Some(always) => always.negated(),
                None => Ltl::and([Ltl::first_step(), whole.negated()]),
            };
            let demands = self.formula.outline.guarantees.iter().filter_map(Ltl::under_globally);
            let demand = self.parts.demand.clone().unwrap_or_else(|| Ltl::and(demands.cloned()));
            let waits = self
                .parts
                .if_stopped
                .as_ref()
                .map(|rule| waiting_steps(rule, self.formula.names.len()));
            Box::new(Questions {
                refutations: Some(refutations)
                    .filter(|it| *it != demand.negated())
                    .map(Question::new),
                failures: Question::new(demand.negated()),
                tests: self
                    .premise
                    .clone()
                    .filter(|it| *it != Ltl::Constant(true))
                    .map(Question::new),
                waits: waits.filter(|it| *it != Ltl::Constant(false)).map(Question::new),
            })
        })
    }

    /// By how many steps the windows of a run must overlap. `None` if the run must be seen whole.
    pub(super) fn overlap(&self) -> Option<usize> {
        let Questions { refutations, failures, tests, waits } = self.questions();
        let mut all = [failures].into_iter().chain(refutations).chain(tests).chain(waits);
        all.try_fold(0, |longest, question| Some(question.overlap()?.max(longest)))
    }

    pub(super) fn monitor(&self) -> Option<&Monitor> {
        let translated = || {
            let formula = Some(&self.formula)
                .filter(|formula| !formula.is_ltlf() && self.ltl.has_both_signs())?;
            formula
                .rough_automaton(&mut Control::default().budget(TRANSLATING))
                .ok()?
                .map(Monitor::new)
        };
        self.monitor.get_or_init(translated).as_ref()
    }

    /// Whether even a trace without any step breaks it.
    pub(super) fn has_no_word(&self) -> bool {
        let empty = Timeline::of_word(
            &automata::words::Lasso::new(&[], &[]),
            self.formula.names.len(),
            |_, _| false,
        );
        self.monitor()
            .map_or_else(|| self.is_false_on(&empty), |monitor| monitor.start().is_empty())
    }

    pub fn is_true_on(&self, timeline: &Timeline) -> bool {
        self.ltl.truth_at(timeline, 0) == Truth::True
    }

    pub fn is_false_on(&self, timeline: &Timeline) -> bool {
        self.ltl.truth_at(timeline, 0) == Truth::False
    }

    /// How the trace breaks the rule, if it does. The propositions of the `timeline` must be the rule's.
    pub fn breach(&self, timeline: &Timeline) -> Option<Breach> {
        Progress::default().breach(self, View { timeline, start: 0 })
    }

    /// All that the first `steps` of a trace say about the rule, apart from a [breach](Self::breach).
    pub fn verdict_without_breach(&self, timeline: &Timeline, steps: usize) -> Verdict {
        Progress::default().verdict_without_breach(self, View { timeline, start: 0 }, steps)
    }
}

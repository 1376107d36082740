//! The one loop in which the learners take turns, until the teacher accepts a hypothesis.
//!
//! All learners share one knowledge. Each has an account, to which its queries, rounds and work are charged at its
//! price, and the next turn goes to the one that has spent the least. The guesser's price is low while its guesses explain
//! the answers, and rises when they do not.
//!
//! Each turn costs something, and no price falls to 0. So no learner waits for ever, and the run ends no later than
//! when the exact learner is done.

use automata::search::{Attempt, Stop};
use automata::{Automaton, Result};

use super::exact::ExactLearner;
use super::guessing::{Guesser, Proposal};
use super::knowledge::Knowledge;
use super::passive::PassiveLearner;
use super::tuning::TUNING;
use crate::auto::Team;
use crate::pipeline::{Memory, Verified, bounds_of};
use crate::task::{Acceptance, Algorithm, Options, Wanted};

/// The hypothesis that the teacher has accepted, as its learner has it.
pub(super) enum Accepted {
    Exact(Automaton),
    Guessed(Proposal),
    Passive(Box<Verified>),
}

/// If two learners have spent the same, the one that is listed first gets the turn.
#[derive(Clone, Copy, PartialEq)]
enum Learner {
    Exact,
    Guesser,
    Passive,
}

struct Account {
    learner: Learner,
    /// In queries.
    spent: f64,
    has_given_up: bool,
}

struct Learners {
    /// The exact learner is made in its first turn, since making it takes queries.
    exact: Option<ExactLearner>,
    guesser: Guesser,
    passive: PassiveLearner,
    /// The guesser and the passive learner go on from each other's searches.
    memory: Memory,
}

pub(super) fn accepted(
    knowledge: &mut Knowledge,
    options: &Options,
    wanted: Wanted,
) -> Result<Accepted> {
    let mut learners = Learners {
        exact: None,
        guesser: Guesser::new(wanted),
        passive: PassiveLearner::default(),
        memory: Memory::of_team(Team::for_guesses()),
    };
    let mut accounts = [Learner::Exact, Learner::Guesser, Learner::Passive]
        .map(|learner| Account { learner, spent: 0.0, has_given_up: false });
    loop {
        let [exact, guesser, _] =
            accounts.each_ref().map(|it| !it.has_given_up && it.learner.suits(knowledge, options));
        // The exact learner is sure to end only if each word has a sign.
        let is_active = [exact, guesser, !exact || knowledge.has_free_words()];
        let active = || (0..accounts.len()).filter(|&place| is_active[place]);
        let next = active().min_by(|&a, &b| accounts[a].spent.total_cmp(&accounts[b].spent));
        let next = next.expect("the passive learner stands in for the exact one");
        let others = active().filter(|&place| place != next).map(|place| accounts[place].spent);
        let least_of_others = others.reduce(f64::min).unwrap_or(0.0);
        let Account { learner, spent, .. } = accounts[next];

        let names = knowledge.names.len();
        let progress = knowledge.progress();
        let cost = learners.cost(knowledge);
        match learners.turn(learner, knowledge, options) {
            Ok(Some(accepted)) => return Ok(accepted),
            Ok(None) => {}
            Err(Stop::GaveUp) => {
                // What the others have spent against this learner says nothing about their chances now.
                accounts.iter_mut().for_each(|account| account.spent = 0.0);
                accounts[next].has_given_up = true;
                continue;
            }
            Err(Stop::TimedOut) => return Err(knowledge.out_of_time()),
            Err(Stop::Failed(error)) => return Err(error),
        }
        let price = match learner {
            Learner::Guesser => learners.guesser.price(knowledge)?,
            Learner::Passive if exact => TUNING.passive_price,
            Learner::Passive | Learner::Exact => 1.0,
        };
        accounts[next].spent += price * (1.0 + learners.cost(knowledge) - cost);
        // Without news, the guesser would only make the same guess again.
        if learner == Learner::Guesser && knowledge.progress() == progress {
            accounts[next].spent = accounts[next].spent.max(least_of_others + 1.0);
        }
        // An inactive learner keeps pace with the others, or it would get all turns once it is active.
        accounts.iter_mut().for_each(|account| account.spent = account.spent.max(spent));
        if knowledge.names.len() != names {
            learners.guesser.forget_words();
            learners.memory = Memory::of_team(Team::for_guesses());
            knowledge.bounds =
                bounds_of(&knowledge.sample()?, options, wanted, &knowledge.control)?;
        }
    }
}

impl Learner {
    fn suits(self, knowledge: &Knowledge, options: &Options) -> bool {
        // If the teacher may be content with several languages, the first one found need not have the smallest
        // automaton, nor one of the kind asked for.
        let has_one_language = knowledge.has_one_language();
        let is_allowed =
            options.algorithm == Algorithm::Auto && (has_one_language || !options.minimal);
        match self {
            Self::Exact => {
                is_allowed
                    && knowledge.has_member()
                    && (has_one_language || !options.is_restricted())
            }
            // A teacher alone may well accept a bound as it is. The passive learner looks for something simpler.
            Self::Guesser => {
                let is_early = knowledge.rounds < TUNING.passive_rounds;
                is_allowed && (knowledge.has_member() || !options.has_bounds() || !is_early)
            }
            Self::Passive => true,
        }
    }
}

impl Learners {
    /// What all turns so far have cost, in queries.
    fn cost(&self, knowledge: &Knowledge) -> f64 {
        let seconds = (self.guesser.work + self.passive.work) / 1e9;
        knowledge.queries as f64
            + TUNING.round_price * knowledge.rounds as f64
            + TUNING.second_price * seconds
    }

    fn turn(
        &mut self,
        learner: Learner,
        knowledge: &mut Knowledge,
        options: &Options,
    ) -> Attempt<Option<Accepted>> {
        knowledge.control.poll()?;
        Ok(match learner {
            Learner::Exact => {
                let exact = match &mut self.exact {
                    Some(exact) => exact,
                    none => none.insert(ExactLearner::new(knowledge)?),
                };
                exact.turn(knowledge)?.map(Accepted::Exact)
            }
            Learner::Guesser => {
                self.guesser.turn(knowledge, &mut self.memory.team, options)?.map(Accepted::Guessed)
            }
            Learner::Passive => {
                let mut options = options.clone();
                // It is far quicker to find any automaton first, and to give it the form asked for afterwards.
                if knowledge.has_one_language() {
                    options.acceptance = Acceptance::Parity;
                    options.priorities = None;
                    options.minimal = false;
                }
                let memory = &mut self.memory;
                let answer = self.passive.turn(knowledge, memory, &options, Wanted::Automaton)?;
                answer.map(|answer| Accepted::Passive(Box::new(answer)))
            }
        })
    }
}

impl Accepted {
    pub fn automaton(&self) -> &Automaton {
        match self {
            Self::Exact(automaton) | Self::Guessed(Proposal { automaton, .. }) => automaton,
            Self::Passive(answer) => answer.automaton(),
        }
    }
}

//! Writes a latch as formulas that a person can read, and says each in words.
//!
//! | set by | cleared by | bans | formula | in words |
//! |---|---|---|---|---|
//! | `a` | `b` | the end | `G(a -> F b)` | each a is followed by b |
//! | the start | `a` | `b` | `!b W a` | b needs an earlier a |
//! | `a` | `b` | `c` | `G(a -> (!c W b))` | after a, no c before b |

use ltl::{Fixpoint, Implication, Ltl, Operator};

use super::latch::{Latch, Rule};

/// A longer list of banned events is split over several formulas.
const MOST_BANS: usize = 6;

/// One formula, for some of the bans of a rule.
pub(super) struct Phrase {
    pub rule: Rule,
    pub formula: Ltl,
    pub implication: Option<Implication>,
    pub description: String,
}

pub(super) struct Phraser<'a> {
    /// The variable whose values the events are. Descriptions leave it out.
    pub variable: &'a str,
    /// The number and the name of the proposition of each event.
    pub events: &'a [(usize, String)],
    pub run_marker: Option<usize>,
    /// Whether each step has one of the events.
    pub is_total: bool,
}

impl Phraser<'_> {
    fn any(&self, events: &[usize]) -> Ltl {
        Ltl::or(events.iter().map(|&event| Ltl::literal(self.events[event].0, true)))
    }

    fn listed(&self, events: &[usize]) -> String {
        let prefix = format!("{} = ", self.variable);
        let names = events.iter().map(|&event| &*self.events[event].1);
        let names = Vec::from_iter(names.map(|name| name.strip_prefix(&prefix).unwrap_or(name)));
        match names.split_last() {
            Some((last, others @ [_, ..])) => format!("{} or {last}", others.join(", ")),
            _ => names.concat(),
        }
    }

    /// The latch of `rule` must be set by the start or by events, and not by both.
    pub fn phrases(&self, rule: &Rule) -> Vec<Phrase> {
        let end = self.events.len();
        let (ends, bans): (Vec<_>, Vec<_>) = rule.bans.iter().partition(|ban| ban.0 == end);
        let groups = match rule.latch.clearers {
            None => vec![&rule.bans[..]],
            Some(_) => bans
                .chunks(bans.len().div_ceil(bans.len().div_ceil(MOST_BANS).max(1)).max(1))
                .chain(ends.chunks(1))
                .collect(),
        };
        groups
            .into_iter()
            .map(|bans| self.phrase(Rule { latch: rule.latch.clone(), bans: bans.to_vec() }))
            .collect()
    }

    fn phrase(&self, rule: Rule) -> Phrase {
        let Latch { setters, clearers, .. } = &rule.latch;
        let mut banned = Vec::from_iter(rule.bans.iter().map(|&(event, _)| event));
        let bans_end = banned.pop_if(|&mut event| event == self.events.len()).is_some();
        let (demand, description) = match clearers {
            None => self.about_next_step(setters, &banned, bans_end),
            Some(clearers) if bans_end => self.about_the_end(setters, clearers),
            Some(clearers) => self.about_order(setters, clearers, &banned),
        };
        let implication = (!setters.is_empty()).then(|| Implication {
            premise: vec![self.any(setters)],
            effect: demand.clone(),
            is_equivalence: false,
        });
        Phrase {
            formula: implication.as_ref().map_or(demand, Implication::formula),
            implication,
            description,
            rule,
        }
    }

    fn about_next_step(
        &self,
        setters: &[usize],
        banned: &[usize],
        bans_end: bool,
    ) -> (Ltl, String) {
        let allowed =
            Vec::from_iter((0..self.events.len()).filter(|event| !banned.contains(event)));
        let lists_allowed = self.is_total && allowed.len() <= banned.len();
        let step = if lists_allowed { self.any(&allowed) } else { self.any(banned).negated() };
        let [first, allowed, banned] =
            [setters, &allowed, banned].map(|events| self.listed(events));
        let description = match (setters.is_empty(), lists_allowed) {
            (true, true) => format!("each run starts with {allowed}"),
            (true, false) => format!("no run starts with {banned}"),
            (false, true) if allowed.is_empty() => format!("nothing comes after {first}"),
            (false, true) => format!("after {first}, the next event is {allowed}"),
            (false, false) if banned.is_empty() => format!("no run ends with {first}"),
            (false, false) if bans_end => {
                format!("after {first}, the run goes on, but not with {banned}")
            }
            (false, false) => format!("after {first}, the next event is not {banned}"),
        };
        (
            if setters.is_empty() {
                step
            } else {
                Operator::NEXT.applied_in_runs([step], bans_end, self.run_marker)
            },
            description,
        )
    }

    fn about_the_end(&self, setters: &[usize], clearers: &[usize]) -> (Ltl, String) {
        let description = match setters {
            [] => format!("each run has {}", self.listed(clearers)),
            _ => format!("each {} is followed by {}", self.listed(setters), self.listed(clearers)),
        };
        (self.any(clearers).finally(), description)
    }

    fn about_order(
        &self,
        setters: &[usize],
        clearers: &[usize],
        banned: &[usize],
    ) -> (Ltl, String) {
        let waiting =
            Ltl::fixpoint(Fixpoint::WeakUntil, self.any(banned).negated(), self.any(clearers));
        let bans_a_setter = setters.iter().any(|setter| banned.contains(setter));
        let [first, second, clearer] =
            [setters, banned, clearers].map(|events| self.listed(events));
        let description = match (setters, clearers) {
            ([], _) => format!("{second} needs an earlier {clearer}"),
            (_, []) if setters == banned => format!("{first} happens at most once"),
            (_, []) => format!("no {second} after {first}"),
            _ if setters == banned => format!("between any two of {first} comes {clearer}"),
            _ => format!("after {first}, no {second} before {clearer}"),
        };
        (waiting.next(usize::from(bans_a_setter)), description)
    }
}

//! How simple a machine is: the bits that it takes to describe it.
//!
//! The code favours what specifications have: few atoms that recur, guards and runs of rules that
//! states share, self-loops, sinks, and components with one priority.

use automata::State;
use automata::search::bits::{log2, log2_factorial};

use super::machine::{MAX_FEATURES, MAX_STATES, Machine, Rule, members};

/// The prices are those of a plausible code, and are not fitted to any tasks.
const STATE_BITS: f32 = 2.0;
/// The price of the guard that followed the previous guard last time, or that the previous state
/// begins with.
const PREDICTED_BITS: f32 = 1.5;
/// The price of another known guard, besides the bits that say which one it is.
const REUSE_BITS: f32 = 2.5;
const NEW_GUARD_BITS: f32 = 1.0;
/// The price of a literal's sign and of whether another literal follows, besides the bits that name
/// its atom.
const LITERAL_BITS: f32 = 2.0;
/// The price of the target that a known guard had before.
const SAME_TARGET_BITS: f32 = 0.7;
const SELF_LOOP_BITS: f32 = 1.5;
/// The price of another target, besides the bits that say which one it is.
const MOVE_BITS: f32 = 0.6;
/// The price of a component with one priority, and of a component with several.
const WEAK_BITS: f32 = 1.0;
const MIXED_BITS: f32 = 5.0;
/// The price of each priority of a component that has several.
const PRIORITY_BITS: f32 = 1.5;

/// The bits for `machine`, whose guards choose among `features`.
pub(crate) fn bits_of(machine: &Machine, features: usize) -> f32 {
    let mut code =
        Code { machine, uses: [0; 64], bits: 0.0, guards: 0, incoming: [0; 64], moves: 0 };
    code.bits += STATE_BITS * machine.states() as f32;
    let mut predicted = None;
    for state in 0..machine.states() {
        for place in machine.range_of(State::new(state)) {
            predicted = code.rule(place, predicted).map(|earlier| earlier + 1);
        }
        predicted = Some(machine.range_of(State::new(state)).start);
    }
    code.bits + code.atom_bits(features) + priority_bits(machine)
}

struct Code<'a> {
    machine: &'a Machine,
    /// How often each atom is spelled out.
    uses: [u8; 64],
    bits: f32,
    /// The distinct guards of several literals so far.
    guards: usize,
    /// How often each state is a target, and how often any is, self-loops apart.
    incoming: [u8; 64],
    moves: usize,
}

impl Code<'_> {
    /// Describes the rule at `place`. Returns the earlier rule whose guard it repeats, since the
    /// rule after that one is then `predicted` to come next.
    fn rule(&mut self, place: usize, predicted: Option<usize>) -> Option<usize> {
        let rules = &self.machine.rules;
        let rule = rules[place];
        let has_guard = |&earlier: &usize| rules[earlier].guard == rule.guard;
        let mut earlier = predicted.filter(|&earlier| earlier < place).filter(has_guard);
        if rule.guard.atoms() == 0 {
            self.outcome(rule, None);
            return None;
        }
        if earlier.is_some() {
            self.bits += PREDICTED_BITS;
        } else if rule.guard.len() > 1
            && let Some(same) = (0..place).rfind(has_guard)
        {
            self.bits += REUSE_BITS + log2(self.guards);
            earlier = Some(same);
        } else {
            let length = rule.guard.len();
            members(rule.guard.atoms())
                .for_each(|atom| self.uses[atom] = self.uses[atom].saturating_add(1));
            self.bits += NEW_GUARD_BITS + LITERAL_BITS * length as f32 - log2_factorial(length);
            self.guards += usize::from(length > 1);
        }
        self.outcome(rule, earlier.map(|earlier| rules[earlier]));
        earlier
    }

    fn outcome(&mut self, rule: Rule, model: Option<Rule>) {
        let target = rule.outcome.target;
        if model.is_some_and(|model| model.outcome.target == target) {
            self.bits += SAME_TARGET_BITS;
        } else if target == rule.state {
            self.bits += SELF_LOOP_BITS;
        } else {
            // The sinks count as one and a half states each.
            let weight = 2 * usize::from(self.incoming[usize::from(target)])
                + 2
                + usize::from(rule.outcome.is_sink());
            self.bits +=
                MOVE_BITS + log2(2 * (self.moves + self.machine.states()) + 4) - log2(weight);
            self.incoming[usize::from(target)] += 1;
            self.moves += 1;
        }
    }

    /// The bits for the terms, and for which atoms the guards have: a first use names the feature,
    /// and each further one picks among the earlier uses.
    fn atom_bits(&self, features: usize) -> f32 {
        let mut bits = 0.0;
        let mut all = 0;
        let mut named = 0;
        for atom in members(self.machine.atoms()) {
            let uses = usize::from(self.uses[atom]);
            all += uses;
            bits -= log2_factorial(uses - 1);
            if let Some(term) = atom.checked_sub(MAX_FEATURES) {
                let length = self.machine.terms[term].len();
                bits += NEW_GUARD_BITS + length as f32 * (LITERAL_BITS + log2(features))
                    - log2_factorial(length);
            } else {
                bits += log2(features - named);
                named += 1;
            }
        }
        bits + log2_factorial(all)
    }
}

/// The bits for the priorities of the rules that stay in their component.
fn priority_bits(machine: &Machine) -> f32 {
    let reach = machine.reach();
    let mut used = [0_u8; MAX_STATES];
    let mut rules = [0_u8; MAX_STATES];
    for state in 0..machine.states() {
        let returns = |other: usize| other < MAX_STATES && reach[other] >> state & 1 == 1;
        let Some(component) = members(reach[state]).find(|&other| returns(other)) else { continue };
        for rule in
            machine.rules_of(State::new(state)).iter().filter(|r| returns(r.outcome.target.into()))
        {
            used[component] |= 1 << rule.outcome.priority;
            rules[component] += 1;
        }
    }
    let component = |(&used, &rules): (&u8, &u8)| match used.count_ones() as usize {
        0 => 0.0,
        1 => WEAK_BITS,
        count => MIXED_BITS + PRIORITY_BITS * count as f32 + f32::from(rules) * log2(count),
    };
    used.iter().zip(&rules).take(machine.states()).map(component).sum()
}

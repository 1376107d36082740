//! The order in which diagrams test the propositions.
//!
//! `(a1 & b1) | … | (an & bn)` has 2n nodes if each `b` follows its `a`, and 2ⁿ if all `a` come first. So propositions that
//! belong to a small group should be close. The method FORCE (Aloul, Markov and Sakallah 2003) moves each to the mean of
//! the centres of its groups, again and again.

/// With so few propositions, no order makes a large diagram.
const FEW: usize = 8;
const MOST_ROUNDS: usize = 40;
/// An order is only of interest if it leaves at most this share of the spread.
const GAIN: f64 = 0.75;

/// The proposition that each variable stands for.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Order(Vec<usize>);

/// A small group binds its members more tightly.
fn weight(group: &[usize]) -> f64 {
    let others = (group.len() - 1) as f64;
    1.0 / (others * others)
}

impl Order {
    /// Each of so many `propositions` is the variable of its own number.
    pub fn declared(propositions: usize) -> Self {
        Self((0..propositions).collect())
    }

    /// The variables stand for these `propositions`, in which each must occur once.
    pub fn of(propositions: Vec<usize>) -> Self {
        Self(propositions)
    }

    /// An order in which each of the `groups` is close together. `None` if none is found that is clearly better than the
    /// declared one. No group may repeat a proposition.
    pub fn keeping_close(mut groups: Vec<Vec<usize>>, propositions: usize) -> Option<Self> {
        groups.retain(|group| group.len() > 1 && propositions > FEW);
        groups.sort_unstable();
        groups.dedup();
        let mut order = Self::declared(propositions);
        let mut to_beat = GAIN * order.spread(&groups);
        let mut best = None;
        for _ in 0..MOST_ROUNDS {
            let goals = order.goals(&groups);
            if order.0.is_sorted_by_key(|&proposition| goals[proposition]) {
                break;
            }
            order.0.sort_by(|&left, &right| goals[left].total_cmp(&goals[right]));
            let spread = order.spread(&groups);
            if spread < to_beat {
                to_beat = spread;
                best = Some(order.clone());
            }
        }
        best
    }

    pub fn is_declared(&self) -> bool {
        self.0.is_sorted()
    }

    /// The proposition of each variable.
    pub fn propositions(&self) -> &[usize] {
        &self.0
    }

    /// The variable of each proposition.
    pub fn variables(&self) -> Vec<usize> {
        let mut variables = vec![0; self.0.len()];
        self.0
            .iter()
            .enumerate()
            .for_each(|(variable, &proposition)| variables[proposition] = variable);
        variables
    }

    /// The weighted sum of the strangers that stand between the members of each group.
    fn spread(&self, groups: &[Vec<usize>]) -> f64 {
        let variables = self.variables();
        let strangers = |group: &[usize]| {
            let own = || group.iter().map(|&proposition| variables[proposition]);
            own().max().unwrap_or(0) + 1 - own().min().unwrap_or(0) - group.len()
        };
        groups.iter().map(|group| weight(group) * strangers(group) as f64).sum()
    }

    /// For each proposition, the weighted mean of the centres of its groups. One without a group stays where it is.
    fn goals(&self, groups: &[Vec<usize>]) -> Vec<f64> {
        let variables = self.variables();
        let mut sums = vec![0.0; variables.len()];
        let mut weights = vec![0.0; variables.len()];
        for group in groups {
            let centre =
                group.iter().map(|&it| variables[it]).sum::<usize>() as f64 / group.len() as f64;
            for &proposition in group {
                sums[proposition] += weight(group) * centre;
                weights[proposition] += weight(group);
            }
        }
        let goal = |it: usize| {
            if weights[it] > 0.0 { sums[it] / weights[it] } else { variables[it] as f64 }
        };
        (0..variables.len()).map(goal).collect()
    }
}

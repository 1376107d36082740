//! Formulas as Boolean functions of this letter, and of what is owed after it.
//!
//! For example, `a U b` unrolls to "`b`, or `a` and `a U b` is owed". A *debt* is a function of what is owed alone. Its
//! variables come after the propositions, so the debts are the leaves of the diagram of a formula.
//!
//! A bounded operator does not get a variable for each step. `F[0:n] b` says that the distance to the next `b` is at
//! most `n`, and that distance is a number in binary. So a debt has a few nodes whatever the bound, and an earlier
//! deadline absorbs a later one.

use automata::diagram::{FALSE, Functions, Node, NodeId, TRUE, TooLarge};
use automata::words::{Covers, Literal};
use rustc_hash::FxHashMap;

use super::context::{Context, connected};
use crate::syntax::{Fixpoint, Junction, Ltl};

/// How many variables are set aside for the propositions of a letter. The number is far above the limit for one input,
/// since an alphabet may be joined from several inputs.
const LETTER_VARIABLES: u32 = 1 << 24;
/// The variable that says that a finite word has another step.
const GOES_ON: u32 = LETTER_VARIABLES;
/// The propositions in that step have the variables from this one on.
const NEXT_LETTER: u32 = GOES_ON + 1;
const FIRST_OWED: u32 = NEXT_LETTER + LETTER_VARIABLES;

/// What a variable says about the word from the next step on.
#[derive(Clone, Copy)]
enum Claim<'a> {
    Holds(&'a Ltl),
    /// The `debt` holds after so many further `steps`.
    Delayed {
        debt: NodeId,
        steps: usize,
    },
    /// A bit of a distance.
    Bit,
}

struct Owed<'a> {
    claim: Claim<'a>,
    /// The same claim about the word from this step on.
    unrolled: NodeId,
    /// Its value in a bet, if it has a least fixpoint.
    in_bet: Option<bool>,
    after_the_end: bool,
}

pub(super) struct Unrolling<'a> {
    pub functions: &'a mut Functions,
    context: &'a Context,
    /// By variable, from [`FIRST_OWED`] on.
    owed: Vec<Owed<'a>>,
    /// The variable and the debt of each fixpoint.
    fixpoints: FxHashMap<&'a Ltl, (u32, NodeId)>,
    /// For a debt, the one that puts it off by a step.
    delays: FxHashMap<NodeId, NodeId>,
    /// The variable of the lowest bit of the distance that decides such a junction of such an operand.
    distances: FxHashMap<(Junction, &'a Ltl), u32>,
    /// The bits of a distance. Their greatest number stands for all greater ones too.
    bits: u32,
    /// The results of the three substitutions so far.
    shifted: FxHashMap<NodeId, NodeId>,
    stepped: FxHashMap<NodeId, NodeId>,
    bets: FxHashMap<NodeId, NodeId>,
}

/// The junction of a fixpoint's right operand with the rest of its unrolling.
fn outer_junction(kind: Fixpoint) -> Junction {
    if kind.is_release() { Junction::And } else { Junction::Or }
}

fn greatest_bound(formula: &Ltl) -> usize {
    let own = if let Ltl::Bounded(_, steps, _) = formula { *steps } else { 0 };
    formula.operands().iter().map(greatest_bound).fold(own, usize::max)
}

impl<'a> Unrolling<'a> {
    /// An unrolling for the `formulas` and their parts. None may have a past operator.
    pub fn of(formulas: &[Ltl], context: &'a Context, functions: &'a mut Functions) -> Self {
        let beyond_all_bounds = formulas.iter().map(greatest_bound).max().unwrap_or(0) + 1;
        Self {
            functions,
            context,
            owed: Vec::new(),
            fixpoints: FxHashMap::default(),
            delays: FxHashMap::default(),
            distances: FxHashMap::default(),
            bits: beyond_all_bounds.ilog2() + 1,
            shifted: FxHashMap::default(),
            stepped: FxHashMap::default(),
            bets: FxHashMap::default(),
        }
    }

    /// A debt that [steps](Self::step) to what the `formula` demands in the first step of a word.
    pub fn start(&mut self, formula: &'a Ltl) -> Result<NodeId, TooLarge> {
        let unrolled = self.now(formula)?;
        let debt = self.debt(formula)?;
        if self.step(debt)? == unrolled {
            return Ok(debt);
        }
        // The two differ on letters that matter only in the first step.
        let in_bet = formula.has_fixpoint(true).then_some(false);
        let claim = Claim::Holds(formula);
        let variable = self.add(Owed { claim, unrolled, in_bet, after_the_end: false });
        Ok(self.functions.variable(variable))
    }

    /// The node at `id`, or a leaf if it is a debt. So a walk of the diagram reads only the current letter.
    #[inline(always)]
    pub fn node(&self, id: NodeId) -> Node {
        self.functions.node(id).cut_at(id, LETTER_VARIABLES)
    }

    fn add(&mut self, owed: Owed<'a>) -> u32 {
        self.owed.push(owed);
        FIRST_OWED + self.owed.len() as u32 - 1
    }

    fn owed(&mut self, variable: u32) -> &mut Owed<'a> {
        &mut self.owed[(variable - FIRST_OWED) as usize]
    }

    /// The Boolean operator on top of the `formula`, with the `image` of each operand.
    fn boolean(
        &mut self,
        formula: &'a Ltl,
        image: impl Fn(&mut Self, &'a Ltl) -> Result<NodeId, TooLarge>,
    ) -> Result<NodeId, TooLarge> {
        let operands = formula.operands().iter().map(|operand| image(self, operand));
        let operands: Vec<NodeId> = operands.collect::<Result<_, _>>()?;
        connected(formula, &operands, self.functions)
    }

    /// What the `formula` demands of this letter and of what is owed after it, in any step.
    pub fn now(&mut self, formula: &'a Ltl) -> Result<NodeId, TooLarge> {
        self.unrolled(formula, TRUE)
    }

    /// Works like [`Self::now`], for a step in which only the letters in `care` matter.
    fn unrolled(&mut self, formula: &'a Ltl, care: NodeId) -> Result<NodeId, TooLarge> {
        match formula {
            Ltl::Literal(_) => {
                let letters = self.context.letters(formula, self.functions)?;
                self.functions.constrained(letters, care)
            }
            Ltl::Next(steps, operand) => self.delayed(operand, steps - 1),
            Ltl::Bounded(junction, steps, operand) => {
                let now = self.unrolled(operand, care)?;
                let later = self.bounded(*junction, steps - 1, operand)?;
                self.joined(*junction, now, later)
            }
            Ltl::Fixpoint(kind, pair) => {
                let (variable, debt) = self.fixpoint(formula)?;
                match care == self.context.later {
                    true => Ok(self.owed(variable).unrolled),
                    false => self.unrolled_once(*kind, pair, debt, care),
                }
            }
            _ => self.boolean(formula, |this, operand| this.unrolled(operand, care)),
        }
    }

    /// What a fixpoint demands, if this `debt` puts it off.
    fn unrolled_once(
        &mut self,
        kind: Fixpoint,
        pair: &'a [Ltl; 2],
        debt: NodeId,
        care: NodeId,
    ) -> Result<NodeId, TooLarge> {
        let left = self.unrolled(&pair[0], care)?;
        let right = self.unrolled(&pair[1], care)?;
        let put_off = self.joined(outer_junction(kind).dual(), left, debt)?;
        self.joined(outer_junction(kind), right, put_off)
    }

    /// The debt that says that the `formula` holds in the next step.
    fn debt(&mut self, formula: &'a Ltl) -> Result<NodeId, TooLarge> {
        match formula {
            Ltl::Literal(literal) => self.next_literal(*literal),
            Ltl::Next(steps, operand) => self.delayed(operand, *steps),
            Ltl::Bounded(junction, steps, operand) => self.bounded(*junction, *steps, operand),
            Ltl::Fixpoint(..) => Ok(self.fixpoint(formula)?.1),
            _ => self.boolean(formula, Self::debt),
        }
    }

    fn joined(
        &mut self,
        junction: Junction,
        left: NodeId,
        right: NodeId,
    ) -> Result<NodeId, TooLarge> {
        match junction {
            Junction::And => self.functions.and(left, right),
            Junction::Or => self.functions.or(left, right),
        }
    }

    fn next_literal(&mut self, literal: Literal) -> Result<NodeId, TooLarge> {
        let Context { meanings, later, run_marker } = self.context;
        let letters = self.functions.constrained(meanings[literal.proposition], *later)?;
        let shift = |functions: &mut Functions, old| functions.variable(NEXT_LETTER + old);
        let mut holds = self.functions.composed(letters, &mut self.shifted, &shift)?;
        if run_marker.is_some() {
            holds = self.functions.table.branch(GOES_ON, FALSE, holds);
        }
        if literal.positive { Ok(holds) } else { self.functions.not(holds) }
    }

    /// The debt of the `operand`, put off by so many `steps`.
    fn delayed(&mut self, operand: &'a Ltl, steps: usize) -> Result<NodeId, TooLarge> {
        let debt = self.debt(operand)?;
        if debt <= TRUE || steps == 0 {
            return Ok(debt);
        }
        let in_bet = (self.bet_on(debt)? != debt).then_some(false);
        let after_the_end = self.holds_after_the_end(debt);
        let mut sooner = debt;
        for steps in 1..=steps {
            self.functions.meter.step()?;
            if !self.delays.contains_key(&sooner) {
                let claim = Claim::Delayed { debt, steps };
                let variable = self.add(Owed { claim, unrolled: sooner, in_bet, after_the_end });
                self.delays.insert(sooner, self.functions.variable(variable));
            }
            sooner = self.delays[&sooner];
        }
        Ok(sooner)
    }

    /// The variable and the debt of a fixpoint.
    fn fixpoint(&mut self, formula: &'a Ltl) -> Result<(u32, NodeId), TooLarge> {
        if let Some(&known) = self.fixpoints.get(formula) {
            return Ok(known);
        }
        let Ltl::Fixpoint(kind, pair) = formula else { unreachable!("it is a fixpoint") };
        let variable = self.add(Owed {
            claim: Claim::Holds(formula),
            unrolled: FALSE,
            in_bet: formula.has_fixpoint(true).then_some(false),
            after_the_end: formula.value_after_the_end(),
        });
        let outer = outer_junction(*kind);
        // `b U c` implies `a U (b U c)`. If the debts show that, a state need not keep both.
        let mut debt = self.functions.variable(variable);
        for inner in pair[1].joined_by(outer).iter().filter(|it| matches!(it, Ltl::Fixpoint(..))) {
            let inner = self.debt(inner)?;
            debt = self.joined(outer, debt, inner)?;
        }
        self.owed(variable).unrolled = self.unrolled_once(*kind, pair, debt, self.context.later)?;
        self.fixpoints.insert(formula, (variable, debt));
        Ok((variable, debt))
    }

    /// The debt of `F[0:steps] operand` for "or", and of `G[0:steps] operand` for "and".
    fn bounded(
        &mut self,
        junction: Junction,
        steps: usize,
        operand: &'a Ltl,
    ) -> Result<NodeId, TooLarge> {
        let lowest = self.distance(junction, operand)?;
        let decided = NodeId::from(junction.decisive());
        let undecided = NodeId::from(!junction.decisive());
        let mut debt = decided;
        for place in 0..self.bits {
            let bit = self.functions.variable(lowest + place);
            debt = match steps >> place & 1 {
                1 => self.functions.choice(bit, debt, decided)?,
                _ => self.functions.choice(bit, undecided, debt)?,
            };
        }
        Ok(debt)
    }

    /// The lowest bit of the distance to the first step in which the `operand` has the value that decides the `junction`.
    fn distance(&mut self, junction: Junction, operand: &'a Ltl) -> Result<u32, TooLarge> {
        if let Some(&known) = self.distances.get(&(junction, operand)) {
            return Ok(known);
        }
        let lowest = FIRST_OWED + self.owed.len() as u32;
        let in_bet = operand.has_fixpoint(true).then_some(junction.decisive());
        let after_the_end = operand.value_after_the_end() != junction.decisive();
        let mut bits = Vec::new();
        for _ in 0..self.bits {
            let variable =
                self.add(Owed { claim: Claim::Bit, unrolled: FALSE, in_bet, after_the_end });
            bits.push(self.functions.variable(variable));
        }
        let now = self.unrolled(operand, self.context.later)?;
        let waits = if junction.decisive() { self.functions.not(now)? } else { now };
        // If this step does not decide, the distance is one more than it is from the next step.
        let is_greatest = self.functions.all(&bits)?;
        let mut carry = TRUE;
        for (variable, bit) in (lowest..).zip(bits) {
            let is_zero = self.functions.iff(bit, carry)?;
            let sum = self.functions.choice(is_zero, is_greatest, TRUE)?;
            self.owed(variable).unrolled = self.functions.and(waits, sum)?;
            carry = self.functions.and(bit, carry)?;
        }
        self.distances.insert((junction, operand), lowest);
        Ok(lowest)
    }

    /// What the `debt` demands of this letter and of what is owed after it.
    pub fn step(&mut self, debt: NodeId) -> Result<NodeId, TooLarge> {
        let unrolled = |functions: &mut Functions, variable| match variable {
            GOES_ON => TRUE,
            ..FIRST_OWED => functions.variable(variable - NEXT_LETTER),
            _ => self.owed[(variable - FIRST_OWED) as usize].unrolled,
        };
        self.functions.composed(debt, &mut self.stepped, &unrolled)
    }

    /// The `debt` without the formulas that have a least fixpoint.
    pub fn bet_on(&mut self, debt: NodeId) -> Result<NodeId, TooLarge> {
        let in_bet = |functions: &mut Functions, variable: u32| {
            let place = variable.checked_sub(FIRST_OWED);
            let value = place.and_then(|place| self.owed[place as usize].in_bet);
            value.map_or_else(|| functions.variable(variable), NodeId::from)
        };
        self.functions.composed(debt, &mut self.bets, &in_bet)
    }

    /// Whether a finite word may end with this `debt`.
    pub fn holds_after_the_end(&self, mut debt: NodeId) -> bool {
        while debt > TRUE {
            let node = self.functions.node(debt);
            let place = node.variable.checked_sub(FIRST_OWED);
            debt = node.child(place.is_some_and(|place| self.owed[place as usize].after_the_end));
        }
        debt == TRUE
    }

    /// The formula that a `debt` stands for. The formulas must have had no bounded operator.
    pub fn formula_of(&mut self, debt: NodeId) -> Result<Ltl, TooLarge> {
        let mut cases = Vec::new();
        for cube in Covers::default().of(debt, self.functions)? {
            let claims = cube.into_iter().map(|Literal { proposition, positive }| {
                Ok(self.claim_of(proposition as u32)?.signed(positive))
            });
            cases.push(Ltl::and(claims.collect::<Result<Vec<_>, _>>()?));
        }
        Ok(Ltl::or(cases))
    }

    fn claim_of(&mut self, variable: u32) -> Result<Ltl, TooLarge> {
        Ok(match variable {
            GOES_ON => Ltl::literal(self.context.run_marker.expect("the words are finite"), true),
            ..FIRST_OWED => Ltl::literal((variable - NEXT_LETTER) as usize, true),
            _ => match self.owed(variable).claim {
                Claim::Holds(formula) => formula.clone(),
                Claim::Delayed { debt, steps } => self.formula_of(debt)?.next(steps),
                Claim::Bit => unreachable!("bounded operators have been spelled out"),
            },
        })
    }
}

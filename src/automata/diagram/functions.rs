//! Many Boolean functions in one table, as in a BDD package (Brace, Rudell and Bryant 1990).
//!
//! Equal functions have one place, and an operation takes over the parts of its operands that it does not change.

use rustc_hash::FxHashMap;

use super::meter::{Meter, TooLarge};
use super::table::{CONSTANTS, FALSE, Map, Node, NodeId, TRUE, Table, mixed};
use crate::limits::MAX_PROPOSITIONS;
use crate::search::{Attempt, Budget};

/// The calls that may be open at once. A function may have more variables than there are propositions, so their
/// number does not bound the stack.
const MAX_DEPTH: usize = 4 * MAX_PROPOSITIONS;

/// It stands for the third operand of [`Functions::constrained`] in the cache.
const NO_OPERAND: NodeId = NodeId::MAX;

/// The operands of a call, and its result.
#[derive(Clone, Copy, Default)]
struct Call {
    operands: [NodeId; 3],
    result: NodeId,
}

pub struct Functions {
    pub table: Table,
    pub meter: Meter,
    /// Recent calls. A new one replaces the one with the same hash.
    cache: Vec<Call>,
    /// The calls since the cache has last grown.
    calls: usize,
    depth: usize,
    /// Scratch space: the place of each node in the copy that is being made, or else 0.
    places: Vec<NodeId>,
}

impl Default for Functions {
    fn default() -> Self {
        Self {
            table: Table::boolean(48),
            meter: Meter::default(),
            cache: vec![Call::default(); 64],
            calls: 0,
            depth: 0,
            places: Vec::new(),
        }
    }
}

impl Functions {
    #[inline(always)]
    pub fn node(&self, id: NodeId) -> Node {
        self.table.nodes()[id as usize]
    }

    /// Pays for the operations so far, and checks the size of the table.
    pub fn charge(&mut self, budget: &mut Budget) -> Attempt<()> {
        let nodes = self.table.nodes().len();
        if nodes > budget.control.limits.max_tuples() {
            budget.control.limits.check_tuples("a Boolean function", 0, nodes)?;
        }
        self.meter.charge(nodes.max(self.cache.len()), budget)
    }

    pub fn variable(&mut self, variable: u32) -> NodeId {
        self.table.branch(variable, FALSE, TRUE)
    }

    /// Adds the function that is the last of the `nodes`.
    pub fn import(&mut self, nodes: &[Node]) -> NodeId {
        Map::of(nodes).copy(nodes.len() as NodeId - 1, &mut self.table, &mut |leaf| leaf)
    }

    /// A list that ends with the `function`, and has only its nodes and the constants. They are in the order in which
    /// a depth-first search finishes them, high side first, so equal functions have equal lists.
    pub fn export(&mut self, function: NodeId) -> Vec<Node> {
        let mut copy = CONSTANTS[..=function.min(TRUE) as usize].to_vec();
        self.places.resize(self.table.nodes().len(), 0);
        self.add_copy(function, &mut copy);
        self.forget_copy(function);
        copy
    }

    fn add_copy(&mut self, id: NodeId, copy: &mut Vec<Node>) -> NodeId {
        if id <= TRUE {
            return id;
        }
        if self.places[id as usize] == 0 {
            let node = self.node(id);
            let high = self.add_copy(node.high, copy);
            let low = self.add_copy(node.low, copy);
            self.places[id as usize] = copy.len() as NodeId;
            copy.push(Node { low, high, ..node });
        }
        self.places[id as usize]
    }

    fn forget_copy(&mut self, id: NodeId) {
        if std::mem::take(&mut self.places[id as usize]) != 0 {
            self.forget_copy(self.node(id).high);
            self.forget_copy(self.node(id).low);
        }
    }

    /// Runs one step of a recursion.
    #[inline(always)]
    pub fn nested<T>(
        &mut self,
        step: impl FnOnce(&mut Self) -> Result<T, TooLarge>,
    ) -> Result<T, TooLarge> {
        self.meter.step()?;
        if self.depth == MAX_DEPTH {
            return Err(TooLarge);
        }
        self.depth += 1;
        let result = step(self);
        self.depth -= 1;
        result
    }

    /// The result of `step`, which is only run if the cache lacks the `operands`.
    #[inline(always)]
    fn cached(
        &mut self,
        operands: [NodeId; 3],
        step: impl FnOnce(&mut Self) -> Result<NodeId, TooLarge>,
    ) -> Result<NodeId, TooLarge> {
        /// A larger cache would be slower than the calls that it saves.
        const MOST_CALLS: usize = 1 << 20;
        let hash = mixed(operands) as usize;
        let known = self.cache[hash & (self.cache.len() - 1)];
        if known.operands == operands {
            return Ok(known.result);
        }
        let result = self.nested(step)?;
        self.calls += 1;
        if self.calls > 2 * self.cache.len() && self.cache.len() < MOST_CALLS {
            // Each call is then in both of the slots in which it may be looked for.
            self.cache.extend_from_within(..);
            self.calls = 0;
        }
        let slot = hash & (self.cache.len() - 1);
        self.cache[slot] = Call { operands, result };
        Ok(result)
    }

    /// `then` where the `condition` holds, and `otherwise` elsewhere. These two may have any leaves.
    #[inline]
    pub fn choice(
        &mut self,
        condition: NodeId,
        then: NodeId,
        otherwise: NodeId,
    ) -> Result<NodeId, TooLarge> {
        let then = if then == condition { TRUE } else { then };
        let otherwise = if otherwise == condition { FALSE } else { otherwise };
        match (condition, then, otherwise) {
            (FALSE, ..) => Ok(otherwise),
            (TRUE, ..) => Ok(then),
            (_, TRUE, FALSE) => Ok(condition),
            _ if then == otherwise => Ok(then),
            _ => self.split_choice([condition, then, otherwise]),
        }
    }

    fn split_choice(&mut self, operands: [NodeId; 3]) -> Result<NodeId, TooLarge> {
        self.cached(operands, |this| {
            let nodes = operands.map(|id| this.node(id));
            let top = nodes[0].variable.min(nodes[1].variable).min(nodes[2].variable);
            let [condition, then, otherwise] =
                [0, 1, 2].map(|side| nodes[side].cofactors(operands[side], top));
            let low = this.choice(condition[0], then[0], otherwise[0])?;
            let high = this.choice(condition[1], then[1], otherwise[1])?;
            Ok(this.table.branch(top, low, high))
        })
    }

    pub fn not(&mut self, function: NodeId) -> Result<NodeId, TooLarge> {
        self.choice(function, FALSE, TRUE)
    }

    pub fn and(&mut self, left: NodeId, right: NodeId) -> Result<NodeId, TooLarge> {
        self.choice(left.min(right), left.max(right), FALSE)
    }

    pub fn or(&mut self, left: NodeId, right: NodeId) -> Result<NodeId, TooLarge> {
        self.choice(left.min(right), TRUE, left.max(right))
    }

    pub fn without(&mut self, left: NodeId, right: NodeId) -> Result<NodeId, TooLarge> {
        self.choice(right, FALSE, left)
    }

    pub fn iff(&mut self, left: NodeId, right: NodeId) -> Result<NodeId, TooLarge> {
        let negation = self.not(right)?;
        self.choice(left, right, negation)
    }

    /// The conjunction. The list is halved, so that most operands stay small.
    pub fn all(&mut self, functions: &[NodeId]) -> Result<NodeId, TooLarge> {
        self.folded(functions, TRUE, Self::and)
    }

    /// Works like [`Self::all`], for the disjunction.
    pub fn any(&mut self, functions: &[NodeId]) -> Result<NodeId, TooLarge> {
        self.folded(functions, FALSE, Self::or)
    }

    fn folded(
        &mut self,
        functions: &[NodeId],
        neutral: NodeId,
        operation: fn(&mut Self, NodeId, NodeId) -> Result<NodeId, TooLarge>,
    ) -> Result<NodeId, TooLarge> {
        if functions.len() <= 1 {
            return Ok(functions.first().copied().unwrap_or(neutral));
        }
        let (left, right) = functions.split_at(functions.len() / 2);
        let left = self.folded(left, neutral, operation)?;
        let right = self.folded(right, neutral, operation)?;
        operation(self, left, right)
    }

    /// At each valuation, the value that the `function` has at the nearest one in `care` (Coudert and Madre 1990). So
    /// functions that agree within `care` become equal. `care` may not be false.
    pub fn constrained(&mut self, function: NodeId, care: NodeId) -> Result<NodeId, TooLarge> {
        if care == TRUE || function <= TRUE {
            return Ok(function);
        }
        self.cached([function, care, NO_OPERAND], |this| {
            let top = this.node(function).variable.min(this.node(care).variable);
            let [low, high] = this.node(function).cofactors(function, top);
            match this.node(care).cofactors(care, top) {
                [FALSE, care] => this.constrained(high, care),
                [care, FALSE] => this.constrained(low, care),
                [low_care, high_care] => {
                    let low = this.constrained(low, low_care)?;
                    let high = this.constrained(high, high_care)?;
                    Ok(this.table.branch(top, low, high))
                }
            }
        })
    }

    /// The `function` with the `image` of each variable in its place. Calls with one `image` can share what is `known`.
    pub fn composed(
        &mut self,
        function: NodeId,
        known: &mut FxHashMap<NodeId, NodeId>,
        image: &impl Fn(&mut Self, u32) -> NodeId,
    ) -> Result<NodeId, TooLarge> {
        if function <= TRUE {
            return Ok(function);
        } else if let Some(&result) = known.get(&function) {
            return Ok(result);
        }
        let Node { variable, low, high } = self.node(function);
        let result = self.nested(|this| {
            let low = this.composed(low, known, image)?;
            let high = this.composed(high, known, image)?;
            let condition = image(this, variable);
            this.choice(condition, high, low)
        })?;
        known.insert(function, result);
        Ok(result)
    }
}

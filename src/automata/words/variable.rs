//! The variables that propositions speak of. `mode = idle` and `mode = busy` are two values of one variable.

use indexmap::IndexMap;

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum VariableType {
    Boolean,
    Integer,
    Decimal,
    Text,
    /// The event of a step. Each of its values is a proposition by its own name.
    Event,
}

#[derive(Clone, Debug, PartialEq)]
pub struct Variable {
    pub name: String,
    pub kind: VariableType,
}

/// A variable, and the propositions of an alphabet that say which value it has.
#[derive(Clone, Debug)]
pub struct Declaration {
    pub variable: Variable,
    pub propositions: Vec<usize>,
}

impl Variable {
    /// The variable of an event log, or of plain letters.
    pub fn of_events() -> Self {
        Self { name: String::new(), kind: VariableType::Event }
    }

    /// The variable that a proposition declares by its `name`. A list of names is all that a sample in text says
    /// of its variables, whereas a table knows its columns.
    pub fn declared_by(name: &str) -> Self {
        let (name, kind) = match name.split_once(" = ") {
            None => (name, VariableType::Boolean),
            Some((name, value)) if value.parse::<i128>().is_ok() => (name, VariableType::Integer),
            Some((name, value)) if value.parse::<f64>().is_ok() => (name, VariableType::Decimal),
            Some((name, _)) => (name, VariableType::Text),
        };
        Self { name: name.into(), kind }
    }
}

/// Groups propositions, given the variable of each in turn. A Boolean is a variable by itself.
pub fn declarations(variables: impl Iterator<Item = Variable>) -> Vec<Declaration> {
    let mut by_name = IndexMap::<(String, bool), Declaration>::new();
    for (proposition, variable) in variables.enumerate() {
        let key = (variable.name.clone(), variable.kind == VariableType::Boolean);
        let kind = variable.kind;
        let declaration =
            by_name.entry(key).or_insert(Declaration { variable, propositions: Vec::new() });
        declaration.variable.kind = declaration.variable.kind.max(kind);
        declaration.propositions.push(proposition);
    }
    by_name.into_values().collect()
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub enum Value {
    /// The variable has no value, as in an empty cell. No proposition about it holds.
    #[default]
    Missing,
    /// The `x` or `z` of a simulation. It never breaks a rule, and is no evidence for one.
    Unknown,
    Boolean(bool),
    Integer(i128),
    /// The bits of an `f64` that is no integer.
    Decimal(u64),
    /// A place among the texts of the recording.
    Text(u32),
}

impl Value {
    /// An integer if the `number` is whole, and small enough to be exact.
    pub fn of_number(number: f64) -> Self {
        let is_integer = number.fract() == 0.0 && number.abs() < 1e15;
        if is_integer { Self::Integer(number as i128) } else { Self::Decimal(number.to_bits()) }
    }

    /// A truth value counts as 0 or 1.
    #[inline]
    pub fn integer(self) -> Option<i128> {
        match self {
            Self::Boolean(truth) => Some(truth.into()),
            Self::Integer(integer) => Some(integer),
            _ => None,
        }
    }

    pub fn number(self) -> Option<f64> {
        match self {
            Self::Decimal(bits) => Some(f64::from_bits(bits)),
            _ => self.integer().map(|integer| integer as f64),
        }
    }

    /// The bit at this `place` of an integer, where 0 is the lowest.
    pub fn bit(self, place: u32) -> Self {
        match self.integer() {
            Some(integer) => Self::Boolean(integer >> place.min(i128::BITS - 1) & 1 == 1),
            None if self == Self::Unknown => self,
            None => Self::Missing,
        }
    }
}

/// A proposition that says that a variable has a value.
#[derive(Clone, Debug)]
pub struct Assignment {
    pub name: String,
    pub variable: usize,
    pub value: Value,
}

/// A number with more values is a quantity, and a proposition for each of its values would teach nothing.
pub const MOST_LISTED_NUMBERS: usize = 16;

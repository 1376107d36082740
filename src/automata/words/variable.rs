//! The variables that propositions speak of. `mode = idle` and `mode = busy` are two values of one variable.

use indexmap::IndexMap;

use super::number::Number;
use super::value::Value;

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum VariableType {
    Boolean,
    Integer,
    Decimal,
    Text,
    /// The event of a step. Each of its values is a proposition by its own name.
    Event,
}

impl VariableType {
    pub fn of(number: &Number) -> Self {
        if number.is_integer() { Self::Integer } else { Self::Decimal }
    }

    /// The narrowest type that a variable may have which takes this `value`.
    pub fn of_value(value: &Value) -> Self {
        match value {
            Value::Number(number) => Self::of(number),
            Value::Text(_) => Self::Text,
            _ => Self::Boolean,
        }
    }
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
            Some((name, value)) => {
                (name, Number::parse(value).as_ref().map_or(VariableType::Text, VariableType::of))
            }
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

/// A proposition that says that a variable has a value.
#[derive(Clone, Debug)]
pub struct Assignment {
    pub name: String,
    pub variable: usize,
    pub value: Value,
}

/// A number with more values is a quantity, and a proposition for each of its values would teach nothing.
pub const MOST_LISTED_NUMBERS: usize = 16;

//! What a proposition says about the variables of a recording.
//!
//! A name is tried as a variable or an event, as a variable with a text, and then as a comparison. Whether that
//! meaning is sure is the business of `misfits`.

use automata::limits::MAX_VECTOR_BITS;
use automata::shown;
use automata::words::{BitRange, Number, RecordedRuns, Value, VariableType, composed};
use ltl::{Comparison, Operand, Reference, Relation, Summand};

use super::Recording;
use super::spellings::truth_named;

/// Where the values for a name come from. It can have both, if some files have it as a column and others as an event.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub(crate) struct Source {
    pub name: String,
    pub variable: Option<usize>,
    /// The variable of the events, and the event.
    pub event: Option<(usize, Value)>,
    /// How many bits the variable has, if its file declares that.
    pub width: Option<u32>,
}

pub(crate) enum Condition {
    /// It has this value in each step. `None` is unknown.
    Always(Option<bool>),
    /// A variable has one of the `values` or none of them, `delay` steps ago. They are the meanings of one `text` in
    /// the rule.
    Has { variable: usize, delay: usize, text: String, values: Vec<Value>, is_negated: bool },
    /// Its bits are given by their places.
    Compares(Comparison<Source>),
}

/// Why a proposition has no meaning.
pub(crate) enum Unresolved {
    /// Nothing has this name.
    Name(String),
    /// The end of a message about a bit that its vector does not have.
    Bit(String),
}

impl Source {
    pub fn place(&self) -> usize {
        self.variable.or(self.event.as_ref().map(|event| event.0)).expect("it has one of the two")
    }
}

impl Condition {
    /// How many steps it looks back.
    pub fn delay(&self) -> usize {
        match self {
            Self::Always(_) => 0,
            Self::Has { delay, .. } => *delay,
            Self::Compares(comparison) => comparison.delay(),
        }
    }

    /// The variables that it is about.
    pub fn variables(&self) -> Vec<usize> {
        match self {
            Self::Always(_) => Vec::new(),
            Self::Has { variable, .. } => vec![*variable],
            Self::Compares(it) => it.references().map(|it| it.variable.place()).collect(),
        }
    }

    /// The variable, if the condition only says that it has one certain value.
    pub fn tested_variable(&self) -> Option<usize> {
        let comparison = match self {
            Self::Has { variable, delay: 0, is_negated: false, .. } => return Some(*variable),
            Self::Always(_) | Self::Has { .. } => return None,
            Self::Compares(comparison) => comparison,
        };
        let source = &comparison.references().next()?.variable;
        let is_tested = match (&comparison.right[..], comparison.relation) {
            ([], _) => source.variable.is_none(),
            ([constant], Relation::Equal) => matches!(constant.operand, Operand::Constant(_)),
            _ => false,
        };
        (is_tested && comparison.left == [Summand::of(source.clone())]).then(|| source.place())
    }
}

/// Splits a state as Amaranth dumps it, such as `RUN/1`, into its name and its number.
fn name_and_number(text: &str) -> Option<[&str; 2]> {
    let (name, number) = text.rsplit_once('/')?;
    (name.starts_with(char::is_alphabetic) && Number::parse(number).is_some())
        .then_some([name, number])
}

impl Recording {
    /// The variables that a `proposition` is about.
    pub fn variables_in(&self, proposition: &str) -> Vec<usize> {
        self.condition_for(proposition).map_or(Vec::new(), |condition| condition.variables())
    }

    pub(crate) fn condition_for(&self, name: &str) -> Result<Condition, Unresolved> {
        if let Some(source) = self.source_named(name) {
            return Ok(Condition::Compares(Comparison::of_truth(Summand::of(source))));
        } else if let Some(condition) = self.condition_on_text(name) {
            return Ok(condition);
        }
        let comparison = Comparison::parse(name, &|part| self.source_named(part).is_some());
        let comparison = comparison.ok_or_else(|| Unresolved::Name(name.into()))?;
        let operand = |reference: &_| self.operand_for(reference, !comparison.right.is_empty());
        comparison.try_map(&operand, &Number::clone).map(Condition::Compares)
    }

    fn known_text(&self, text: &str) -> Option<Value> {
        let text = composed(text);
        let place = self.texts.get_index_of(&*text);
        let place = place.or_else(|| self.texts.get_index_of(&text.replace("\\n", "\n")));
        place.map(|place| Value::Text(place as u32))
    }

    /// The events of a log come before its attributes, since its words have them.
    fn source_named(&self, name: &str) -> Option<Source> {
        let event = self.events().zip(self.known_text(name));
        let is_hidden_by_event = |variable: usize| {
            let is_spelled_otherwise = self.all_variables[variable].name != name;
            event.is_some() && (variable >= self.listed || is_spelled_otherwise)
        };
        let variable = self.variable_named(name).filter(|&variable| !is_hidden_by_event(variable));
        (variable.is_some() || event.is_some()).then(|| Source {
            name: name.into(),
            variable,
            event,
            width: variable
                .and_then(|it| self.ranges.get(&self.all_variables[it].name))
                .map(|range| range.width()),
        })
    }

    /// A word such as `true` is a constant if it `is_compared` with something.
    fn operand_for(
        &self,
        reference: &Reference<String>,
        is_compared: bool,
    ) -> Result<Operand<Source>, Unresolved> {
        let Reference { variable: name, bits, delay } = reference;
        let truth =
            truth_named(name).filter(|_| is_compared && self.variable_named(name).is_none());
        if let Some(truth) = truth {
            return Ok(Operand::Constant(i64::from(truth).into()));
        }
        let source = self.source_named(name).ok_or_else(|| Unresolved::Name(name.clone()))?;
        let vector = &self.all_variables[source.place()].name;
        let bits = bits.map(|indices| self.places_of_bits(vector, indices)).transpose()?;
        Ok(Operand::Variable(Reference { variable: source, bits, delay: *delay }))
    }

    /// A slice names its most significant bit first, as the declaration of its vector does.
    fn places_of_bits(
        &self,
        vector: &str,
        [left, right]: [i32; 2],
    ) -> Result<[i32; 2], Unresolved> {
        let high = self.place_of_bit(vector, left)?;
        let low = self.place_of_bit(vector, right)?;
        let cause = match u32::try_from(high - low) {
            Err(_) => format!("the wrong way round; write [{right}:{left}]"),
            Ok(MAX_VECTOR_BITS..) => format!("which are over the limit of {MAX_VECTOR_BITS}"),
            Ok(_) => return Ok([high, low]),
        };
        Err(Unresolved::Bit(format!(
            "names the bits [{left}:{right}] of {}, {cause}",
            shown(vector)
        )))
    }

    /// The place of the bit with this `index`, where 0 is the lowest. All files must give the bit the same place.
    fn place_of_bit(&self, vector: &str, index: i32) -> Result<i32, Unresolved> {
        let fault = |bits: String| {
            Unresolved::Bit(format!("names bit {index} of {}, which has {bits}", shown(vector)))
        };
        let text = |range: BitRange| format!("[{}:{}]", range.left, range.right);
        let mut ranges = self.ranges_of(vector);
        let Some(widest) = ranges.next() else {
            return if index >= 0 { Ok(index) } else { Err(fault("bits from 0 on".into())) };
        };
        let bits = format!("the bits {}", text(widest));
        let place = widest.place_of(index).ok_or_else(|| fault(bits.clone()))?;
        match ranges.find(|other| other.place_of(index) != Some(place)) {
            Some(other) => Err(fault(format!(
                "{bits} in one file and {} in another; check those files one by one",
                text(other)
            ))),
            None => Ok(place.cast_signed()),
        }
    }

    /// `name` as the text that a variable has or has not. A text needs no quotes, unless it names a variable of texts.
    fn condition_on_text(&self, name: &str) -> Option<Condition> {
        let text_variable = |name: &str| {
            self.variable_named(name)
                .filter(|&it| self.all_variables[it].kind == VariableType::Text)
        };
        // The variable of a `side` that is just a variable of texts, or `prev` of one.
        let delayed_variable = |side: &str| {
            text_variable(side).map(|variable| (variable, 0)).or_else(|| {
                let term = Comparison::parse(side.starts_with("prev(").then_some(side)?, &|it| {
                    text_variable(it).is_some()
                })?;
                let reference = Summand::alone(&term.left)?
                    .reference()
                    .filter(|it| it.bits.is_none() && term.right.is_empty())?;
                Some((text_variable(&reference.variable)?, reference.delay as usize))
            })
        };
        let split_at = |(symbol, is_negated): (&str, bool)| {
            name.match_indices(symbol).find_map(|(start, _)| {
                let (variable, delay) = delayed_variable(name[..start].trim())?;
                let written = name[start + symbol.len()..].trim();
                let is_variable = written.starts_with("prev(") || text_variable(written).is_some();
                (self.known_text(written).is_some() || !is_variable).then(|| {
                    let (text, values) = self.meanings_of(written);
                    Condition::Has { variable, delay, text, values, is_negated }
                })
            })
        };
        [("!=", true), ("==", false), ("=", false)].into_iter().find_map(split_at)
    }

    /// The text that is `written` in a rule, and the values that it stands for.
    fn meanings_of(&self, written: &str) -> (String, Vec<Value>) {
        let unquoted = ['\'', '"']
            .into_iter()
            .find_map(|quote| written.strip_prefix(quote)?.strip_suffix(quote));
        let text = unquoted.filter(|_| self.known_text(written).is_none()).unwrap_or(written);
        let mut values = Vec::from_iter(self.known_text(text));
        // A model checker or a simulator may give one variable both texts and other values.
        values.extend(Number::parse(text).map(Value::Number));
        values.extend(truth_named(text).map(Value::Boolean));
        if self.clock.is_some() || !self.ranges.is_empty() {
            let states = self.texts.iter().enumerate().filter(|(_, state)| {
                name_and_number(state).is_some_and(|parts| parts.contains(&text))
            });
            values.extend(states.map(|(place, _)| Value::Text(place as u32)));
        }
        (composed(text).into(), values)
    }
}

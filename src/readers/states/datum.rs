//! The value of a variable, spelled as in TLA+.

use std::fmt::{self, Display};

/// An interval with more members keeps its spelling `a..b`.
const LISTED_MEMBERS: i128 = 100;

/// The derived order is the one in which members are listed.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) enum Datum {
    Boolean(bool),
    Integer(i128),
    /// A string with its quotes, a constant, or anything else that has no parts.
    Text(String),
    Set(Vec<Datum>),
    Interval(i128, i128),
    Tuple(Vec<Datum>),
    Record(Vec<(String, Datum)>),
    Function(Vec<(Datum, Datum)>),
}

pub(super) fn is_name(text: &str) -> bool {
    !text.is_empty() && text.chars().all(|c| c.is_alphanumeric() || c == '_')
}

impl Datum {
    /// A value that is given as one word.
    pub fn atom(text: &str) -> Self {
        match (text, text.parse::<i128>()) {
            ("TRUE" | "FALSE", _) => Self::Boolean(text == "TRUE"),
            (_, Ok(number)) if number.to_string() == text => Self::Integer(number),
            _ => Self::Text(text.into()),
        }
    }

    /// The one form of the set of these `members`.
    pub fn set(mut members: Vec<Self>) -> Self {
        members.sort_unstable();
        members.dedup();
        match members[..] {
            [Self::Integer(low), .., Self::Integer(high)]
                if high.checked_sub(low) == Some(members.len() as i128 - 1) =>
            {
                Self::interval(low, high)
            }
            _ => Self::Set(members),
        }
    }

    pub fn interval(low: i128, high: i128) -> Self {
        match high.saturating_sub(low) < LISTED_MEMBERS {
            true => Self::Set((low..=high).map(Self::Integer).collect()),
            false => Self::Interval(low, high),
        }
    }

    /// The one form of a function. In TLA+, one over `1..n` is a tuple and one over names a record.
    pub fn function(mut pairs: Vec<(Self, Self)>) -> Self {
        pairs.sort_unstable();
        if (1..).zip(&pairs).all(|(place, pair)| pair.0 == Self::Integer(place)) {
            return Self::Tuple(pairs.into_iter().map(|pair| pair.1).collect());
        }
        let name =
            |pair: &(Self, Self)| pair.0.string().filter(|text| is_name(text)).map(String::from);
        match pairs.iter().map(name).collect::<Option<Vec<_>>>() {
            Some(names) => {
                Self::Record(names.into_iter().zip(pairs.into_iter().map(|p| p.1)).collect())
            }
            None => Self::Function(pairs),
        }
    }

    /// What stands between the quotes, if this is a string.
    fn string(&self) -> Option<&str> {
        let Self::Text(text) = self else { return None };
        text.strip_prefix('"')?.strip_suffix('"')
    }

    /// As it stands in a proposition. A string loses its quotes, unless it would then be a number.
    pub fn bare(&self) -> String {
        let is_bare = |inner: &&str| {
            inner.starts_with(|c: char| c.is_alphabetic() || c == '_') && !inner.contains('"')
        };
        self.string().filter(is_bare).map_or_else(|| self.to_string(), String::from)
    }

    /// The value at `key`. JSON has only strings as keys, so failing the key itself, its text will do.
    pub fn part(&self, key: &Self) -> Option<&Self> {
        let text = |key: &Self| key.string().map_or_else(|| key.to_string(), String::from);
        match (self, key) {
            (Self::Tuple(items), &Self::Integer(place)) => {
                items.get(usize::try_from(place).ok()?.checked_sub(1)?)
            }
            (Self::Record(fields), _) => {
                fields.iter().find(|field| field.0 == text(key)).map(|field| &field.1)
            }
            (Self::Function(pairs), _) => {
                let exact = pairs.iter().find(|pair| pair.0 == *key);
                exact
                    .or_else(|| pairs.iter().find(|pair| text(&pair.0) == text(key)))
                    .map(|pair| &pair.1)
            }
            _ => None,
        }
    }
}

fn list(
    f: &mut fmt::Formatter,
    [open, between, close]: [&str; 3],
    items: impl Iterator<Item: Display>,
) -> fmt::Result {
    f.write_str(open)?;
    for (place, item) in items.enumerate() {
        write!(f, "{}{item}", if place == 0 { "" } else { between })?;
    }
    f.write_str(close)
}

impl Display for Datum {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        match self {
            Self::Boolean(holds) => f.write_str(if *holds { "TRUE" } else { "FALSE" }),
            Self::Integer(number) => write!(f, "{number}"),
            Self::Text(text) => f.write_str(text),
            Self::Set(members) => list(f, ["{", ", ", "}"], members.iter()),
            Self::Interval(low, high) => write!(f, "{low}..{high}"),
            Self::Tuple(items) => list(f, ["<<", ", ", ">>"], items.iter()),
            Self::Record(fields) => list(
                f,
                ["[", ", ", "]"],
                fields.iter().map(|(name, value)| format!("{name} |-> {value}")),
            ),
            Self::Function(pairs) => list(
                f,
                ["(", " @@ ", ")"],
                pairs.iter().map(|(key, value)| format!("{key} :> {value}")),
            ),
        }
    }
}

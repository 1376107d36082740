//! How the values of flags are read.

use std::time::Duration;

use clap::ValueEnum;
use clap::builder::{PossibleValue, PossibleValuesParser, TypedValueParser};

use crate::{Encoding, SampleFormat, Syntax};

impl ValueEnum for SampleFormat {
    fn value_variants<'a>() -> &'a [Self] {
        &[Self::Native, Self::Trace, Self::Smpl, Self::Csv, Self::Json]
    }

    fn to_possible_value(&self) -> Option<PossibleValue> {
        let (name, help) = match self {
            Self::Native => ("native", "Signed words such as `+ ab(ba)^w` or `- a; cycle{!a}`"),
            Self::Trace => ("trace", "Lasso traces of LTL learners (samples2LTL, Flie)"),
            Self::Smpl => ("smpl", "The format of the paper's authors"),
            Self::Csv => ("csv", "Columns spoke, cycle and acceptance"),
            Self::Json => ("json", "An object with the lists \"positive\" and \"negative\""),
        };
        Some(PossibleValue::new(name).help(help))
    }
}

/// A parser for the library's enums, which do not depend on clap.
pub(super) fn one_of<T: Copy + Send + Sync>(
    choices: &'static [(&str, T)],
) -> impl TypedValueParser<Value = T> {
    PossibleValuesParser::new(choices.iter().map(|choice| choice.0))
        .try_map(|name| choices.iter().find(|c| c.0 == name).map(|c| c.1).ok_or("unknown value"))
}

pub(super) fn non_negative(text: &str) -> Result<f64, &'static str> {
    text.parse()
        .ok()
        .filter(|n: &f64| n.is_finite() && *n >= 0.0)
        .ok_or("expected a number, 0 or more")
}

pub(super) fn share(text: &str) -> Result<f64, &'static str> {
    let number =
        text.strip_suffix('%').map_or_else(|| non_negative(text), |n| Ok(non_negative(n)? / 100.0));
    number.ok().filter(|&share| share <= 1.0).ok_or("expected a share such as 0.05 or 5%")
}

pub(super) fn seconds(text: &str) -> Result<Duration, &'static str> {
    let seconds = non_negative(text.strip_suffix('s').unwrap_or(text))?;
    Ok(Duration::try_from_secs_f64(seconds).unwrap_or(Duration::MAX))
}

pub(super) fn encoding(name: &str) -> Result<Encoding, &'static str> {
    Encoding::named(name).ok_or("unknown encoding")
}

pub(super) fn syntax() -> impl TypedValueParser<Value = Syntax> {
    one_of(&[
        ("spot", Syntax::Spot),
        ("owl", Syntax::Owl),
        ("spin", Syntax::Spin),
        ("nusmv", Syntax::NuSmv),
        ("sva", Syntax::Sva),
    ])
}

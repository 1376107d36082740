//! How the values of flags are read.

use std::time::Duration;

use clap::builder::{PossibleValue, PossibleValuesParser, TypedValueParser};

use crate::{Encoding, SampleFormat, Syntax};

pub(super) fn sample_format() -> impl TypedValueParser<Value = SampleFormat> {
    let formats = [
        ("native", SampleFormat::Native, "Signed words such as `+ ab(ba)^w` or `- a; cycle{!a}`"),
        ("trace", SampleFormat::Trace, "Lasso traces of LTL learners (samples2LTL, Flie)"),
        ("smpl", SampleFormat::Smpl, "The format of the paper's authors"),
        ("csv", SampleFormat::Csv, "Columns spoke, cycle and acceptance"),
        ("json", SampleFormat::Json, "An object with the lists \"positive\" and \"negative\""),
    ];
    one_of(&formats.map(|(name, format, help)| (PossibleValue::new(name).help(help), format)))
}

/// A parser for the library's enums, which do not depend on clap.
pub(super) fn one_of<Name: Clone + Into<PossibleValue>, T: Copy + Send + Sync + 'static>(
    choices: &[(Name, T)],
) -> impl TypedValueParser<Value = T> + use<Name, T> {
    let (names, values): (Vec<PossibleValue>, Vec<T>) =
        choices.iter().map(|(name, value)| (name.clone().into(), *value)).unzip();
    // Clap has already refused another letter case, unless the flag allows it.
    PossibleValuesParser::new(names.clone()).try_map(move |given| {
        let place = names.iter().position(|name| name.matches(&given, true));
        place.map(|place| values[place]).ok_or("unknown value")
    })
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

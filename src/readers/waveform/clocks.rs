//! Finds the clock of a waveform: the signal that the user names, or else all that are named like one.

use automata::shown;
use automata::text::{Fault, Parsed};

use super::paths::{listed, named, shared_scopes};
use super::signals::{Kind, Signal};
use crate::options::NONE;

/// A signal such as `clk_en` is about a clock, and is none.
const ABOUT_A_CLOCK: [&str; 16] = [
    "en", "enable", "ena", "gate", "sel", "div", "cnt", "count", "req", "ok", "valid", "rst",
    "reset", "lock", "locked", "stop",
];
const NAME_THE_CLOCK: &str =
    "name one by the option `clock`, or give it `none` for a step at each change";

pub(super) struct Clock {
    pub channel: usize,
    /// Its name beside the variables, and its whole path.
    pub name: String,
    pub path: String,
}

/// The fault of two clocks that do not rise together.
pub(super) fn ambiguous_clock(first: &Clock, second: &Clock) -> Fault {
    let cause = format!(
        "{} and {} are both named like a clock, but rise at different times",
        shown(&first.path),
        shown(&second.path)
    );
    Fault::new(0, cause).hint(NAME_THE_CLOCK)
}

/// Such as `aclk`, `clkin` or `sys_clock`, but not `clk_en` or `clken`.
fn is_named_like_a_clock(name: &str) -> bool {
    let name = name.to_lowercase().replace("clock", "clk");
    let words = || name.split(|character: char| !character.is_alphabetic());
    words().any(|word| word.ends_with("clk") || word.starts_with("clk"))
        && !words().any(|word| ABOUT_A_CLOCK.contains(&word.trim_start_matches("clk")))
}

fn is_one_bit(signal: &&Signal) -> bool {
    signal.range.width() == 1 && signal.kind == Kind::Unsigned
}

/// The signals that may be the clock, the outermost first. Those `within` the scope come before all others.
pub(super) fn clocks_among<'a>(
    within: &[&'a Signal],
    everywhere: &[&'a Signal],
    named_clock: Option<&str>,
) -> Parsed<Vec<&'a Signal>> {
    let outer = |signals: &[&Signal]| shared_scopes(signals.iter().copied());
    let candidates = |signals: &[&'a Signal]| match named_clock {
        Some(name) => Vec::from_iter(
            named(signals, outer(signals), name).into_iter().take(1).filter(is_one_bit),
        ),
        None => Vec::from_iter(
            signals.iter().copied().filter(|it| is_one_bit(it) && is_named_like_a_clock(&it.name)),
        ),
    };
    // A module need not have a port for the clock.
    let found = [within, everywhere].into_iter().map(candidates).find(|found| !found.is_empty());
    match (found, named_clock) {
        (_, Some(NONE)) => Ok(Vec::new()),
        (Some(mut clocks), _) => {
            clocks.sort_by_key(|signal| signal.scope.len());
            Ok(clocks)
        }
        (None, Some(name)) => {
            Err(Fault::new(0, format!("the waveform has no signal {} of one bit", shown(name))))
        }
        (None, None) => {
            let left_out = outer(within);
            let bits = Vec::from_iter(within.iter().copied().filter(is_one_bit));
            let bits = listed(bits.iter().map(|signal| signal.path(left_out)), ", ");
            Err(Fault::new(
                0,
                format!("no signal is named like a clock; the candidates are: {bits}"),
            )
            .hint(NAME_THE_CLOCK))
        }
    }
}

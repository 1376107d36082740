//! Finds the scopes and the signals that a user names by a path, or by the end of one, and lists them for messages.

use std::collections::BTreeMap;

use automata::shown;
use automata::text::{Fault, Parsed};

use super::signals::Signal;

/// A message lists at most so many scopes or signals.
pub(super) const MOST_LISTED: usize = 40;

/// Whether `path` is `end`, or ends with a dot and then `end`.
fn ends_with(path: &str, end: &str) -> bool {
    path.strip_suffix(end).is_some_and(|before| before.is_empty() || before.ends_with('.'))
}

/// How many outer scopes all `signals` share.
pub(super) fn shared_scopes<'a>(mut signals: impl Iterator<Item = &'a Signal>) -> usize {
    let Some(first) = signals.next() else { return 0 };
    let in_common = |other: &Signal| {
        first.scope.iter().zip(&other.scope).take_while(|(ours, theirs)| ours == theirs).count()
    };
    signals.map(in_common).min().unwrap_or(first.scope.len())
}

pub(super) fn listed(items: impl ExactSizeIterator<Item = String>, separator: &str) -> String {
    let more = items
        .len()
        .checked_sub(MOST_LISTED)
        .filter(|&more| more > 0)
        .map(|more| format!("and {more} more"));
    Vec::from_iter(items.take(MOST_LISTED).chain(more)).join(separator)
}

/// Each scope with the number of signals in it and below it.
fn scope_sizes(signals: &[Signal]) -> BTreeMap<&[String], usize> {
    let mut sizes = BTreeMap::new();
    for signal in signals {
        (1..=signal.scope.len())
            .for_each(|depth| *sizes.entry(&signal.scope[..depth]).or_default() += 1);
    }
    sizes
}

/// If the scopes below `outer` are too many, the outermost and largest are listed.
pub(super) fn list_of_scopes(signals: &[Signal], outer: &[String]) -> String {
    let mut sizes = Vec::from_iter(
        scope_sizes(signals).into_iter().filter(|(scope, _)| scope.starts_with(outer)),
    );
    sizes.sort_by_key(|&(scope, size)| (scope.len(), std::cmp::Reverse(size)));
    let shown = sizes.len().min(MOST_LISTED);
    sizes[..shown].sort_unstable();
    listed(sizes.iter().map(|(scope, size)| format!("{size:>7}  {}", scope.join("."))), "\n")
}

/// The scope with this whole `path`, or else the only one that ends with it.
pub(super) fn scope_named<'a>(signals: &'a [Signal], path: &str) -> Parsed<&'a [String]> {
    let path = path.replace('/', ".");
    let path = path.trim_matches('.');
    let scopes = Vec::from_iter(
        scope_sizes(signals).into_keys().filter(|scope| ends_with(&scope.join("."), path)),
    );
    let whole = scopes.iter().find(|scope| scope.join(".") == path);
    whole.or(scopes.first().filter(|_| scopes.len() == 1)).copied().ok_or_else(|| {
        let amount = if scopes.is_empty() { "no" } else { "more than one" };
        Fault::new(0, format!("the waveform has {amount} scope {}", shown(path))).hint(format!(
            "these are the scopes and their signals:\n{}",
            list_of_scopes(signals, &[])
        ))
    })
}

/// The `signals` that the user's `name` stands for: one, or all in a scope. It is a path from within the `outer`
/// scopes or fewer, or else the end of just one path.
pub(super) fn named<'a>(signals: &[&'a Signal], outer: usize, name: &str) -> Vec<&'a Signal> {
    let is_meant = |path: String| {
        path.strip_prefix(name).is_some_and(|rest| rest.is_empty() || rest.starts_with(['.', '[']))
    };
    let from = |left_out: usize| {
        Vec::from_iter(signals.iter().copied().filter(|signal| is_meant(signal.path(left_out))))
    };
    (0..=outer).rev().map(from).find(|found| !found.is_empty()).unwrap_or_else(|| {
        let found = Vec::from_iter(
            signals.iter().copied().filter(|signal| ends_with(&signal.path(0), name)),
        );
        if found.iter().all(|signal| signal.pieces == found[0].pieces) { found } else { Vec::new() }
    })
}

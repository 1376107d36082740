//! Which signals of a waveform are read, what they are called, and which one is the clock.

use std::collections::BTreeMap;

use super::declarations::{Kind, Piece, Signal};
use crate::found::ReadOptions;
use automata::limits::MAX_PROPOSITIONS;
use automata::text::{Fault, Parsed, Remark};
use automata::words::Numbering;
use automata::{message, shown};
use indexmap::IndexMap;

/// A message lists at most so many scopes or signals.
const MOST_LISTED: usize = 40;
/// A signal such as `clk_en` is about a clock, and is none.
const ABOUT_A_CLOCK: [&str; 11] =
    ["en", "enable", "ena", "gate", "sel", "div", "cnt", "count", "req", "ok", "valid"];

pub(super) struct Clock {
    pub code: String,
    pub name: String,
}

pub(crate) struct Selection {
    /// The name of each variable, and the place of its signal.
    pub variables: Vec<(String, usize)>,
    /// The other names of the variables. A port has one in each module that it connects.
    pub aliases: Vec<(String, String)>,
    /// `None` if each moment is a step.
    pub clock: Option<Clock>,
}

/// Whether `path` is `end`, or ends with a dot and then that.
fn ends_with(path: &str, end: &str) -> bool {
    path.strip_suffix(end).is_some_and(|before| before.is_empty() || before.ends_with('.'))
}

/// How many outer scopes all `signals` share.
fn shared_scopes<'a>(mut signals: impl Iterator<Item = &'a Signal>) -> usize {
    let Some(first) = signals.next() else { return 0 };
    let in_common = |other: &Signal| {
        first.scope.iter().zip(&other.scope).take_while(|(ours, theirs)| ours == theirs).count()
    };
    signals.map(in_common).min().unwrap_or(first.scope.len())
}

fn listed(items: impl ExactSizeIterator<Item = String>, separator: &str) -> String {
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
fn list_of_scopes(signals: &[Signal], outer: &[String]) -> String {
    let mut sizes = Vec::from_iter(
        scope_sizes(signals).into_iter().filter(|(scope, _)| scope.starts_with(outer)),
    );
    sizes.sort_by_key(|&(scope, size)| (scope.len(), std::cmp::Reverse(size)));
    let shown = sizes.len().min(MOST_LISTED);
    sizes[..shown].sort_unstable();
    listed(sizes.iter().map(|(scope, size)| format!("{size:>7}  {}", scope.join("."))), "\n")
}

/// The scope with this whole `path`, or else the only one that ends with it.
fn scope_named<'a>(signals: &'a [Signal], path: &str) -> Parsed<&'a [String]> {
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
fn named<'a>(signals: &[&'a Signal], outer: usize, name: &str) -> Vec<&'a Signal> {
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

fn is_named_like_a_clock(name: &str) -> bool {
    let name = name.to_lowercase();
    let words = || name.split(|character: char| !character.is_alphabetic());
    words().any(|word| word.ends_with("clk") || word.ends_with("clock"))
        && !words().any(|word| ABOUT_A_CLOCK.contains(&word))
}

fn is_one_bit(signal: &&Signal) -> bool {
    signal.width() == 1 && signal.kind == Kind::Unsigned
}

/// The clock among `signals`, if the user has named none. One that is passed down under its name counts once.
fn usual_clock<'a>(signals: &[&'a Signal], outer: usize) -> Parsed<&'a Signal> {
    let bits = Vec::from_iter(signals.iter().copied().filter(is_one_bit));
    let mut clocks =
        Vec::from_iter(bits.iter().copied().filter(|signal| is_named_like_a_clock(&signal.name)));
    clocks.sort_by_key(|signal| signal.scope.len());
    let is_passed_down = |outer: &Signal, inner: &Signal| {
        inner.pieces == outer.pieces
            || (inner.name == outer.name && inner.scope.starts_with(&outer.scope))
    };
    if let Some(&first) =
        clocks.first().filter(|first| clocks.iter().all(|other| is_passed_down(first, other)))
    {
        return Ok(first);
    }
    let (amount, candidates) =
        if clocks.is_empty() { ("no signal is", bits) } else { ("several signals are", clocks) };
    let candidates = listed(candidates.iter().map(|signal| signal.path(outer)), ", ");
    Err(Fault::new(0, format!("{amount} named like a clock; the candidates are: {candidates}"))
        .hint("name one by the option `clock`, or give it `none` for a step at each change"))
}

impl Selection {
    pub fn new(
        signals: &[Signal],
        options: ReadOptions,
        remarks: &mut Vec<Remark>,
    ) -> Parsed<Self> {
        let scope = options.scope.map_or(Ok(&[][..]), |path| scope_named(signals, path))?;
        let everywhere = Vec::from_iter(signals);
        let within =
            Vec::from_iter(signals.iter().filter(|signal| signal.scope.starts_with(scope)));
        let outer = shared_scopes(within.iter().copied());
        let mut chosen = Vec::new();
        for name in options.variables {
            match named(&within, outer, name) {
                none if none.is_empty() => {
                    let known = listed(within.iter().map(|signal| signal.path(outer)), ", ");
                    return Err(Fault::new(
                        0,
                        format!("the waveform has no signal {}", shown(name)),
                    )
                    .hint(format!("it has {known}")));
                }
                found => chosen.extend(found),
            }
        }
        if options.variables.is_empty() {
            chosen.extend(within.iter().filter(|signal| signal.kind != Kind::Other));
        }
        let distinct = Numbering::from_iter(chosen.iter().map(|signal| &signal.pieces)).len();
        if distinct > MAX_PROPOSITIONS {
            return Err(Fault::new(0, format!("{distinct} signals are more than the limit of {MAX_PROPOSITIONS}")).hint(message!["choose some by the option `scope` or the option `variables`; these are the scopes and their signals:\n", list_of_scopes(signals, scope).to_string()]));
        }
        let clock = match options.clock {
            Some("none") => None,
            Some(name) => {
                let found = Some(named(&within, outer, name)).filter(|found| !found.is_empty());
                let found = found
                    .unwrap_or_else(|| named(&everywhere, shared_scopes(signals.iter()), name));
                let fault = || {
                    Fault::new(0, format!("the waveform has no signal {} of one bit", shown(name)))
                };
                Some(found.first().copied().filter(is_one_bit).ok_or_else(fault)?)
            }
            // A module need not have a port for the clock.
            None if !within.iter().any(|signal| is_named_like_a_clock(&signal.name)) => {
                Some(usual_clock(&everywhere, 0).or_else(|_| usual_clock(&within, outer))?)
            }
            None => Some(usual_clock(&within, outer)?),
        };
        if let Some(clock) = clock {
            let is_clock = |signal: &Signal| {
                signal.pieces == clock.pieces
                    || (signal.name == clock.name && signal.scope.starts_with(&clock.scope))
            };
            chosen.retain(|signal| !is_clock(signal));
        }
        let selection = Self::of(signals, chosen, clock);
        let has_many = options.variables.is_empty()
            && options.scope.is_none()
            && selection.variables.len() > MOST_LISTED;
        remarks.extend(has_many.then(|| {
            let count = selection.variables.len();
            Remark::Note(message![
                format!("the waveform has {count} signals; "),
                "the option `scope` and the option `variables` choose among them"
            ])
        }));
        Ok(selection)
    }

    fn of(signals: &[Signal], mut chosen: Vec<&Signal>, clock: Option<&Signal>) -> Self {
        let shared = shared_scopes(chosen.iter().copied());
        let place = |signal: &Signal| signals.element_offset(signal).expect("it is one of them");
        // Of several names for one signal, the outermost is its own.
        chosen.sort_by_key(|signal| (signal.scope.len(), place(signal)));
        chosen.dedup_by_key(|signal| place(signal));
        let mut variables = IndexMap::<&[Piece], (String, usize)>::new();
        let mut aliases = Vec::new();
        for signal in &chosen {
            let name = signal.path(shared);
            let (first_name, _) =
                variables.entry(&signal.pieces).or_insert_with(|| (name.clone(), place(signal)));
            if *first_name != name {
                aliases.push((name, first_name.clone()));
            }
        }
        let clock = clock.map(|clock| {
            let is_within = chosen
                .first()
                .is_some_and(|signal| clock.scope.starts_with(&signal.scope[..shared]));
            let name = if is_within { clock.path(shared) } else { clock.name.clone() };
            Clock { code: clock.pieces[0].code.clone(), name }
        });
        Self { variables: variables.into_values().collect(), aliases, clock }
    }
}

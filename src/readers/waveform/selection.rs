//! Which signals of a waveform are read, what they are called, and which one is the clock.

use std::collections::BTreeMap;

use super::signals::{Kind, MOST_BITS, Piece, Signal};
use crate::options::{NONE, Needs, ReadOptions};
use automata::limits::MAX_PROPOSITIONS;
use automata::text::{Fault, Parsed};
use automata::words::BitRange;
use automata::{Message, message, shown};
use indexmap::IndexMap;
use rustc_hash::FxHashSet;

/// A message lists at most so many scopes or signals.
const MOST_LISTED: usize = 40;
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
    path: String,
}

pub(super) struct Selection {
    /// The name of each variable that is read, and the place of its signal.
    pub variables: Vec<(String, usize)>,
    /// So many of them are not only there for the rules that name them.
    pub listed: usize,
    /// The names of all chosen signals, even of those that nothing needs.
    pub declared: Vec<String>,
    /// The other names of the variables. A port has one in each module that it connects.
    pub aliases: Vec<(String, String)>,
    /// The signals that may be the clock, which must all rise together. Without any, each moment is a step.
    pub clocks: Vec<Clock>,
    pub note: Option<Message>,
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
fn clocks_among<'a>(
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
    match (
        [within, everywhere].into_iter().map(candidates).find(|found| !found.is_empty()),
        named_clock,
    ) {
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

/// The signals `within` the scope that the user's `names` stand for.
fn chosen_among<'a>(within: &[&'a Signal], names: &[String]) -> Parsed<Vec<&'a Signal>> {
    let outer = shared_scopes(within.iter().copied());
    let mut chosen =
        Vec::from_iter(within.iter().copied().filter(|it| names.is_empty() && it.is_state()));
    for name in names {
        let found = named(within, outer, name);
        if found.is_empty() {
            let known = listed(within.iter().map(|signal| signal.path(outer)), ", ");
            let fault = Fault::new(0, format!("the waveform has no signal {}", shown(name)));
            return Err(fault.hint(format!("it has {known}")));
        }
        chosen.extend(found);
    }
    Ok(chosen)
}

impl Selection {
    pub fn new(signals: &[Signal], options: &ReadOptions) -> Parsed<Self> {
        let scope =
            options.scope.as_ref().map_or(Ok(&[][..]), |path| scope_named(signals, path))?;
        let within =
            Vec::from_iter(signals.iter().filter(|signal| signal.scope.starts_with(scope)));
        let mut chosen = chosen_among(&within, &options.variables)?;
        let clocks = clocks_among(&within, &Vec::from_iter(signals), options.clock.as_deref())?;
        let clock_channels = FxHashSet::from_iter(clocks.iter().map(|clock| &clock.pieces));
        let is_passed_down = |signal: &Signal| {
            clocks.first().is_some_and(|clock| {
                signal.name == clock.name && signal.scope.starts_with(&clock.scope)
            })
        };
        chosen.retain(|signal| !clock_channels.contains(&signal.pieces) && !is_passed_down(signal));
        let mut selection = Self::of(signals, &within, chosen, &clocks, options);
        let count = selection.listed;
        if count > MAX_PROPOSITIONS {
            let fault = Fault::new(
                0,
                format!("{count} signals are more than the limit of {MAX_PROPOSITIONS}"),
            );
            return Err(fault.hint(message![
                "choose some by the option `scope` or the option `variables`; these are the scopes and their signals:\n",
                list_of_scopes(signals, scope)
            ]));
        }
        if let Some((name, _)) =
            selection.variables.iter().find(|(_, it)| signals[*it].range.width() > MOST_BITS)
        {
            return Err(Fault::new(
                0,
                format!("{} is wider than the limit of {MOST_BITS} bits", shown(name)),
            ));
        }
        let is_unchosen = options.variables.is_empty()
            && options.scope.is_none()
            && options.propositions.is_none();
        selection.note = (is_unchosen && count > MOST_LISTED).then(|| {
            message![
                format!("the waveform has {count} signals; "),
                "the option `scope` and the option `variables` choose among them"
            ]
        });
        Ok(selection)
    }

    /// The names are the same whichever signals the rules need.
    fn of(
        signals: &[Signal],
        within: &[&Signal],
        mut chosen: Vec<&Signal>,
        clocks: &[&Signal],
        options: &ReadOptions,
    ) -> Self {
        let shared = shared_scopes(chosen.iter().copied());
        let shared_scope = chosen.first().map_or(&[][..], |signal| &signal.scope[..shared]);
        let place = |signal: &Signal| signals.element_offset(signal).expect("it is one of them");
        // Of several names for one signal, the outermost is its own.
        chosen.sort_by_key(|signal| (signal.scope.len(), place(signal)));
        chosen.dedup_by_key(|signal| place(signal));
        let needs = Needs::of(options);
        let chosen_places = FxHashSet::from_iter(chosen.iter().map(|signal| place(signal)));
        let is_selected = |signal: &Signal| {
            chosen_places.contains(&place(signal))
                || (options.variables.is_empty() && !signal.is_state())
        };
        let is_further = |signal: &&Signal| {
            !chosen_places.contains(&place(signal)) && signal.scope.starts_with(shared_scope)
        };
        let mut names = IndexMap::<(&[Piece], BitRange), Vec<&Signal>>::new();
        for signal in chosen.iter().copied().chain(within.iter().copied().filter(is_further)) {
            if is_selected(signal) || needs.include(&signal.path(shared), false) {
                // A port may have a sign or a range that the signal outside of it lacks.
                names.entry((&signal.pieces, signal.range)).or_default().push(signal);
            }
        }
        let clock = |clock: &&Signal| {
            let name = if clock.scope.starts_with(shared_scope) {
                clock.path(shared)
            } else {
                clock.name.clone()
            };
            Clock { channel: clock.pieces[0].channel, name, path: clock.path(0) }
        };
        let mut channels = FxHashSet::default();
        let mut selection = Self {
            variables: Vec::new(),
            listed: 0,
            declared: Vec::new(),
            aliases: Vec::new(),
            clocks: clocks
                .iter()
                .map(clock)
                .filter(|clock| channels.insert(clock.channel))
                .collect(),
            note: None,
        };
        for same in names.values() {
            let name = same[0].path(shared);
            let is_listed = chosen_places.contains(&place(same[0]));
            // Without a clock, each chosen signal makes steps.
            let is_needed =
                |signal: &&Signal| needs.include(&signal.path(shared), is_selected(signal));
            if same.iter().any(is_needed) || (is_listed && clocks.is_empty()) {
                selection.listed += usize::from(is_listed);
                selection
                    .aliases
                    .extend(same[1..].iter().map(|it| (it.path(shared), name.clone())));
                selection.variables.push((name.clone(), place(same[0])));
            }
            selection.declared.push(name);
        }
        selection
    }
}

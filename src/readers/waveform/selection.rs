//! Which signals of a waveform are read, and what they are called.

use automata::limits::{MAX_PROPOSITIONS, MAX_VECTOR_BITS};
use automata::text::{Fault, Parsed};
use automata::words::BitRange;
use automata::{Message, message, shown};
use indexmap::IndexMap;
use rustc_hash::FxHashSet;

use super::clocks::{Clock, clocks_among};
use super::paths::{MOST_LISTED, list_of_scopes, listed, named, scope_named, shared_scopes};
use super::signals::{Piece, Signal};
use crate::options::{Needs, ReadOptions};

pub(super) struct Selection {
    /// The name of each variable that is read, and the place of its signal.
    pub variables: Vec<(String, usize)>,
    /// The first so many variables make the words and the mined rules. The rest serve only the rules that name them.
    pub listed: usize,
    /// The names of all chosen signals, even of those that nothing needs.
    pub declared: Vec<String>,
    /// The other names of the variables. A port has one in each module that it connects.
    pub aliases: Vec<(String, String)>,
    /// The signals that may be the clock, which must all rise together. Without any, each moment is a step.
    pub clocks: Vec<Clock>,
    pub note: Option<Message>,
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
            selection.variables.iter().find(|(_, it)| signals[*it].range.width() > MAX_VECTOR_BITS)
        {
            return Err(Fault::new(
                0,
                format!("{} is wider than the limit of {MAX_VECTOR_BITS} bits", shown(name)),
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
        // Of several names for one signal, the outermost names the variable, and the others are aliases.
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

//! FORCs and families of weak priority mappings as streams of automata: the leading automaton,
//! then one automaton for each of its states.

use std::borrow::Cow;

use super::stream::Read;
use super::writer::{Marks, write_marked};
use crate::automata::{Automaton, Dpa, MarkedAutomaton, Reading, State, Ts, tabulate};
use crate::error::{Error, Result};
use crate::precise::{Forc, Fwpm, Progress};
use crate::words::Alphabet;

const LEADING: &str = "leading";

/// One of the structures that are written as a stream.
pub(crate) enum Family {
    Leading(Ts),
    Forc(Forc),
    Fwpm(Fwpm),
}

impl Family {
    pub fn leading(&self) -> &Ts {
        match self {
            Self::Leading(leading)
            | Self::Forc(Forc { leading, .. })
            | Self::Fwpm(Fwpm { leading, .. }) => leading,
        }
    }

    /// The automata of the stream, each with its name and the meaning of its marks.
    fn parts(&self) -> impl Iterator<Item = (String, Cow<'_, Dpa>, Marks<'_>)> {
        let bare =
            |ts: &Ts| Cow::Owned(Dpa { ts: ts.clone(), priorities: vec![0; ts.transitions()] });
        let (progress, machines) = match self {
            Self::Leading(_) => (&[][..], &[][..]),
            Self::Forc(forc) => (&forc.progress[..], &[][..]),
            Self::Fwpm(fwpm) => (&[][..], &fwpm.machines[..]),
        };
        let progress = progress.iter().enumerate().map(move |(class, progress)| {
            (format!("progress {class}"), bare(&progress.ts), Marks::Signs(&progress.signs))
        });
        let machines = machines.iter().enumerate().map(|(class, machine)| {
            (format!("fwpm {class}"), Cow::Borrowed(machine), Marks::Priorities)
        });
        [(LEADING.into(), bare(self.leading()), Marks::None)]
            .into_iter()
            .chain(progress)
            .chain(machines)
    }

    /// The HOA text of each automaton, once `prepare` has had it.
    pub fn texts(
        &self,
        alphabet: &Alphabet,
        prepare: impl Fn(Automaton) -> Result<Automaton>,
    ) -> impl Iterator<Item = Result<String>> {
        let (mut labels, mut texts) = Default::default();
        self.parts().map(move |(name, dpa, marks)| {
            let mut automaton = dpa.labelled_from(alphabet, &mut labels);
            automaton.name = Some(name);
            let mut text = String::new();
            write_marked(&mut text, &prepare(automaton)?, marks, &mut texts)
                .expect("writing to memory does not fail");
            Ok(text)
        })
    }
}

/// What an automaton is in a stream, by its name.
#[derive(Clone, Copy, PartialEq)]
pub(crate) enum Role {
    Leading,
    Progress(State),
    Mapping(State),
    Other,
}

impl Role {
    /// By the name, unless the marks show an ordinary automaton that happens to be called so.
    pub fn of(automaton: &MarkedAutomaton) -> Self {
        match Self::by_name(&automaton.structure) {
            Self::Leading if automaton.condition.sets > 0 => Self::Other,
            Self::Progress(_) if state_signs(automaton).is_err() => Self::Other,
            role => role,
        }
    }

    fn by_name(automaton: &Automaton) -> Self {
        let name = automaton.name.as_deref().unwrap_or_default();
        match name.split_once(' ').map(|(kind, class)| (kind, class.parse())) {
            Some(("progress", Ok(class))) => Self::Progress(class),
            Some(("fwpm", Ok(class))) => Self::Mapping(class),
            _ if name == LEADING => Self::Leading,
            _ => Self::Other,
        }
    }
}

/// The sign of each state of a progress automaton: set 0 is positive and set 1 negative.
pub(crate) fn state_signs(progress: &MarkedAutomaton) -> Result<Vec<Option<bool>>, String> {
    if progress.condition.sets > 2 {
        return Err("a progress automaton has at most the acceptance sets 0 and 1".into());
    }
    let sign = |state: State| {
        let mut entries =
            progress.structure.edges_of(state).iter().map(|edge| edge.priority as usize);
        let Some(first) = entries.next() else { return Ok(None) };
        match progress.marks[first][..] {
            _ if entries.any(|other| other != first) => Err(format!(
                "the edges of state {state} differ in their marks, which belong on states"
            )),
            [] => Ok(None),
            [set] => Ok(Some(set == 0)),
            _ => Err(format!("state {state} is marked both positive and negative")),
        }
    };
    (0..progress.structure.states()).map(sign).collect()
}

/// Reads the FORC that starts with `leading` and colours it.
pub(crate) fn read_coloured_forc(
    leading: &Read,
    mut next: impl FnMut() -> Result<Option<Read>>,
    reading: &Reading,
) -> Result<(Alphabet, Fwpm)> {
    let invalid = |read: &Read, cause: String| Error::Invalid(format!("{}: {cause}", read.place));
    let first = &leading.automaton.structure;
    if !matches!(Role::by_name(first), Role::Leading | Role::Other) {
        return Err(invalid(leading, "a FORC must start with its leading automaton".into()));
    }
    let mut parts = Vec::new();
    for class in 0..first.states() {
        let missing = || {
            let cause = format!(
                "the FORC has no progress automaton for state {class} of its leading automaton"
            );
            invalid(leading, cause + "; `dpainf forc` turns an automaton into a FORC")
        };
        let part = next()?.ok_or_else(missing)?;
        if ![Role::Progress(class), Role::Other].contains(&Role::by_name(&part.automaton.structure))
        {
            return Err(invalid(
                &part,
                format!("expected the automaton \"progress {class}\" here"),
            ));
        }
        parts.push(part);
    }
    let mut automata = vec![first];
    automata.extend(parts.iter().map(|part| &part.automaton.structure));
    let (alphabet, tables) = tabulate(&automata, reading)?;
    let tables: Vec<Ts> = tables.into_iter().map(|table| table.completed().ts).collect();
    let mut machines = Vec::new();
    for class in 0..first.states() {
        let place = first.table_state(class);
        let (part, ts) = (&parts[place], &tables[1 + place]);
        let machine = colour(&tables[0], class, &part.automaton, ts, reading)?;
        machines
            .push(machine.map_err(|cause| invalid(part, format!("progress {place}: {cause}")))?);
    }
    // The sink that completes the leading automaton rejects everything.
    machines.resize(tables[0].states(), Dpa::new(alphabet.len(), vec![(0, 1); alphabet.len()]));
    Ok((alphabet, Fwpm { leading: tables[0].clone(), machines }))
}

/// The colouring of one progress automaton with the table `ts`, or what is wrong with it.
fn colour(
    leading: &Ts,
    class: State,
    part: &MarkedAutomaton,
    ts: &Ts,
    reading: &Reading,
) -> Result<Result<Dpa, String>> {
    let written = |state: State| part.structure.table_state(state);
    let signs: Vec<Option<bool>> = match state_signs(part) {
        Ok(signs) => (0..ts.states()).map(|q| signs.get(written(q)).copied().flatten()).collect(),
        Err(cause) => return Ok(Err(cause)),
    };
    let (progress, origins) = if part.condition.sets == 2 {
        (Progress { ts: ts.clone(), signs }, (0..ts.states()).collect())
    } else {
        let accepting: Vec<bool> = signs.iter().map(Option::is_some).collect();
        Progress::from_dfa(leading, class, ts, &accepting, &reading.limits)?
    };
    Ok(progress.coloured().map_err(|mixed| {
        let [positive, negative] = [mixed.positive, mixed.negative].map(|q| written(origins[q]));
        format!("the component of states {positive} and {negative} has both signs: state {positive} is positive and state {negative} negative")
    }))
}

//! FORCs and families of weak priority mappings as streams of automata: the leading automaton,
//! then one automaton for each of its states.

use std::fmt;

use rustc_hash::FxHashMap;

use super::roles::{LEADING, Role, state_signs};
use super::speller::Speller;
use super::stream::{Read, Stream};
use super::writer::{Marks, write_marked};
use crate::dpa::{Automaton, Dpa, Priority, Reading, State, Ts, tabulate};
use crate::error::{Error, Result};
use crate::limits::Limits;
use crate::precise::{Forc, Fwpm, Progress};
use crate::words::Alphabet;

#[derive(Clone, Copy, PartialEq)]
pub enum Kind {
    Forc,
    Mappings,
}

impl Kind {
    /// The kind of family in which this automaton follows the leading one.
    pub fn of_member(member: &Read) -> Self {
        match Role::by_name(&member.automaton.structure) {
            Role::Mapping(_) => Self::Mappings,
            _ => Self::Forc,
        }
    }
}

#[derive(Clone, Debug)]
pub struct Part {
    pub automaton: Automaton,
    pub marks: Marks,
    /// `file:line`, for errors.
    place: String,
}

#[derive(Clone, Debug)]
pub struct Family {
    /// The leading automaton comes first.
    pub parts: Vec<Part>,
}

fn bare(ts: &Ts) -> Dpa {
    Dpa { ts: ts.clone(), priorities: vec![Priority::ACCEPTING; ts.transitions()] }
}

impl Part {
    /// Only a machine keeps its priorities.
    pub fn of(Read { automaton, place, .. }: Read, role: Role, limits: &Limits) -> Result<Self> {
        let marks = match role {
            Role::Mapping(_) | Role::Other => {
                let automaton = automaton.into_parity(limits).map_err(|error| error.at(&place))?;
                return Ok(Self { automaton, marks: Marks::Priorities, place });
            }
            Role::Leading => Marks::None,
            Role::Progress(class) => {
                let invalid =
                    |cause| Error::Invalid(format!("{place}: progress {class}: {cause}").into());
                let signs = state_signs(&automaton).map_err(invalid)?;
                if automaton.condition.sets == 2 {
                    Marks::Signs(signs)
                } else {
                    Marks::Accepting(signs)
                }
            }
        };
        let mut automaton = automaton.structure;
        automaton.edges.iter_mut().for_each(|edge| edge.priority = Priority::ACCEPTING);
        Ok(Self { automaton, marks, place })
    }

    /// The Mealy machine for a leading `class`, given this part's `table`.
    fn machine(&self, table: Dpa, leading: &Ts, class: State, limits: &Limits) -> Result<Dpa> {
        let (Marks::Signs(signs) | Marks::Accepting(signs)) = &self.marks else { return Ok(table) };
        let ts = table.ts;
        let written = |state: State| self.automaton.table_state(state);
        let signs = Vec::from_iter(
            State::first(ts.states()).map(|q| signs.get(written(q).index()).copied().flatten()),
        );
        let (progress, origins) = if let Marks::Signs(_) = self.marks {
            let origins = State::first(ts.states()).collect();
            (Progress { ts, signs }, origins)
        } else {
            let accepting: Vec<bool> = signs.iter().map(Option::is_some).collect();
            Progress::from_dfa(leading, class, &ts, &accepting, limits)?
        };
        progress.coloured().map_err(|mixed| {
            let [positive, negative] =
                [mixed.positive, mixed.negative].map(|q| written(origins[q]));
            Error::Invalid(
                format!(
                    "the component of states {positive} and {negative} has both signs: \
                 state {positive} is positive and state {negative} negative"
                )
                .into(),
            )
        })
    }
}

impl Family {
    fn labelled(
        leading: &Ts,
        others: impl Iterator<Item = (String, Dpa, Marks)>,
        alphabet: &Alphabet,
    ) -> Self {
        let mut labels = FxHashMap::default();
        let part = |(name, dpa, marks): (String, Dpa, Marks)| {
            let mut automaton = dpa.labelled_from(alphabet, &mut labels);
            automaton.name = Some(name);
            Part { automaton, marks, place: "<built>".into() }
        };
        let first = (LEADING.into(), bare(leading), Marks::None);
        Self { parts: [first].into_iter().chain(others).map(part).collect() }
    }

    pub fn of_leading(leading: &Ts, alphabet: &Alphabet) -> Self {
        Self::labelled(leading, std::iter::empty(), alphabet)
    }

    pub fn of_forc(forc: &Forc, alphabet: &Alphabet) -> Self {
        let part = |(class, progress): (State, &Progress)| {
            (format!("progress {class}"), bare(&progress.ts), Marks::Signs(progress.signs.clone()))
        };
        Self::labelled(&forc.leading, State::along(&forc.progress).map(part), alphabet)
    }

    pub fn of_fwpm(fwpm: &Fwpm, alphabet: &Alphabet) -> Self {
        let part = |(class, machine): (State, &Dpa)| {
            (format!("fwpm {class}"), machine.clone(), Marks::Priorities)
        };
        Self::labelled(&fwpm.leading, State::along(&fwpm.machines).map(part), alphabet)
    }

    /// Reads the family that starts with `leading`.
    pub fn read(
        leading: Read,
        mut next: impl FnMut() -> Result<Option<Read>>,
        kind: Kind,
        limits: &Limits,
    ) -> Result<Self> {
        let (family, member, role, command): (_, _, fn(State) -> Role, _) = match kind {
            Kind::Forc => ("FORC", "progress", Role::Progress, "forc"),
            Kind::Mappings => ("family of mappings", "fwpm", Role::Mapping, "precise"),
        };
        let checked = |read: Read, role: Role, cause: String| {
            if ![role, Role::Other].contains(&Role::by_name(&read.automaton.structure)) {
                return Err(Error::Invalid(cause.into()).at(&read.place));
            }
            Part::of(read, role, limits)
        };
        let first = format!("a {family} must start with its leading automaton");
        let mut parts = vec![checked(leading, Role::Leading, first)?];
        for class in State::first(parts[0].automaton.states()) {
            let missing = || {
                let cause = format!(
                    "the {family} has no {member} automaton for state {class} of its leading automaton; \
                     `dpainf {command}` turns an automaton into a {family}"
                );
                Error::Invalid(cause.into()).at(&parts[0].place)
            };
            let expected = format!("expected the automaton \"{member} {class}\" here");
            parts.push(checked(next()?.ok_or_else(missing)?, role(class), expected)?);
        }
        Ok(Self { parts })
    }

    /// Reads a text that holds one family.
    pub fn parse(mut stream: Stream<&[u8]>, kind: Kind) -> Result<Self> {
        let empty = || Error::Invalid("the text holds no automaton".into());
        let family = Self::read(
            stream.read()?.ok_or_else(empty)?,
            || stream.read(),
            kind,
            &Limits::default(),
        )?;
        match stream.read()? {
            Some(more) => {
                Err(Error::Invalid("an automaton after the family".into()).at(&more.place))
            }
            None => Ok(family),
        }
    }

    pub fn leading(&self) -> &Automaton {
        &self.parts[0].automaton
    }

    /// The mappings as tables. A FORC is coloured for that.
    pub fn tables(&self, reading: &Reading) -> Result<(Alphabet, Fwpm)> {
        let automata = Vec::from_iter(self.parts.iter().map(|part| &part.automaton));
        let (alphabet, tables) = tabulate(&automata, reading)?;
        let mut tables = tables.into_iter().map(Dpa::completed);
        let leading = tables.next().expect("the leading automaton is there").ts;
        // The sink that completes the leading automaton rejects everything.
        let rejecting = Dpa::constant(alphabet.len(), Priority::REJECTING);
        let mut machines = vec![rejecting; leading.states()];
        for (state, (part, table)) in self.parts[1..].iter().zip(tables).enumerate() {
            let class = self.leading().table_state(State::new(state));
            let placed = |error: Error| error.at(&format!("{}: progress {state}", part.place));
            machines[class] =
                part.machine(table, &leading, class, &reading.limits).map_err(placed)?;
        }
        Ok((alphabet, Fwpm { leading, machines }))
    }

    pub fn joined(&self, reading: &Reading) -> Result<Automaton> {
        let (alphabet, fwpm) = self.tables(reading)?;
        let join = fwpm.join(&reading.limits).map_err(|error| error.at(&self.parts[0].place))?;
        let mut automaton = join.labelled(&alphabet);
        automaton.annotations = self.leading().annotations.for_other_language();
        Ok(automaton)
    }
}

impl fmt::Display for Family {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let mut speller = Speller::default();
        self.parts.iter().try_for_each(|Part { automaton, marks, .. }| {
            write_marked(f, automaton, marks, &mut speller)
        })
    }
}

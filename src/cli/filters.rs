//! The commands that turn automata into automata, or into pictures.

use serde_json::json;

use super::args::{self, Emit};
use super::input::{Automata, at, check_one_stdin, for_each_automaton, parity};
use super::session::{Outcome, Session};
use crate::automata::{Annotations, Automaton, tabulate};
use crate::error::{Error, Result};
use crate::formats::dot::{Decoration, Picture, graph};
use crate::formats::hoa::{Family, Read, Role, read_coloured_forc, state_signs};
use crate::precise::Language;
use crate::words::Alphabet;

/// What a construction gives.
pub(super) enum Built {
    Automaton(Automaton),
    Family(Family, Alphabet, Annotations),
}

impl Built {
    pub fn present(&self, figures: serde_json::Value, session: &mut Session) -> Outcome {
        match self {
            Self::Automaton(automaton) => session.automaton(automaton, figures),
            Self::Family(family, alphabet, kept) => session.family(family, alphabet, kept, figures),
        }
    }
}

fn filter(
    input: &args::Automata,
    session: &mut Session,
    build: impl Fn(Automaton, &Session) -> Result<Built>,
) -> Outcome {
    let work = |automaton: Automaton, session: &Session| {
        let (name, figures) = (automaton.name.clone(), json!({"input_states": automaton.states()}));
        let mut built = build(automaton, session)?;
        if let Built::Automaton(result) = &mut built {
            result.name = name;
        }
        Ok((built, figures))
    };
    for_each_automaton(&input.files, session, work, |(built, figures), session| {
        built.present(figures, session)
    })
}

pub(super) fn normalize(args: &args::Automata, session: &mut Session) -> Outcome {
    filter(args, session, |automaton, _| {
        automaton.normalized().with_parallel_edges_merged().map(Built::Automaton)
    })
}

pub(super) fn minimize(args: &args::Automata, session: &mut Session) -> Outcome {
    filter(args, session, |automaton, session| {
        automaton.minimized(&session.limits()).map(Built::Automaton)
    })
}

pub(super) fn precise(args: &args::Precise, session: &mut Session) -> Outcome {
    construct(&args.input, args.emit, session)
}

pub(super) fn forc(args: &args::WithLeading, session: &mut Session) -> Outcome {
    construct(args, Emit::Forc, session)
}

fn construct(args: &args::WithLeading, emit: Emit, session: &mut Session) -> Outcome {
    let by_states = args.leading.as_os_str() == "automaton";
    let mut given = None;
    if !by_states && args.leading.as_os_str() != "residual" {
        check_one_stdin(&args.leading, &args.automata.files)?;
        let first = Automata::new(std::slice::from_ref(&args.leading), session).next()?;
        given = first.map(|read| read.automaton.structure);
    }
    filter(&args.automata, session, |automaton, session| {
        let limits = &session.limits();
        let automata = Vec::from_iter([&automaton].into_iter().chain(&given));
        let (alphabet, tables) = tabulate(&automata, &session.reading())?;
        let mut tables = tables.into_iter().map(|table| table.completed());
        let table = tables.next().expect("each automaton has a table");
        let language = match tables.next() {
            Some(leading) => Language::by_congruence(table, &leading.ts, limits)?,
            None if by_states => Language::by_states(&table),
            None => Language::by_residuals(table, limits)?,
        };
        let family = match emit {
            Emit::Dpa => {
                let precise = language.precise_dpa(limits)?.labelled(&alphabet);
                return Ok(Built::Automaton(precise.in_place_of(&automaton)));
            }
            Emit::Leading => Family::Leading(language.leading),
            Emit::Forc => Family::Forc(language.canonical_forc(limits)?),
            Emit::Fwpm => Family::Fwpm(language.precise_fwpm(limits)?),
        };
        Ok(Built::Family(family, alphabet, automaton.annotations.for_other_language()))
    })
}

pub(super) fn forc2dpa(args: &args::Automata, session: &mut Session) -> Outcome {
    let mut automata = Automata::new(&args.files, session);
    while let Some(leading) = automata.next()? {
        let (alphabet, fwpm) =
            read_coloured_forc(&leading, || automata.next(), &session.reading())?;
        let working = session.console.working(&leading.place);
        let join = fwpm.join(&session.limits()).map_err(|error| at(&leading.place, error))?;
        let mut automaton = join.labelled(&alphabet);
        automaton.annotations = leading.automaton.structure.annotations.for_other_language();
        drop(working);
        session.automaton(&automaton, json!({"leading_classes": fwpm.leading.states()}))?;
    }
    Ok(())
}

pub(super) fn dot(args: &args::Automata, session: &mut Session) -> Outcome {
    let role = |read: &Read| Role::of(&read.automaton);
    let mut automata = Automata::new(&args.files, session);
    let mut ahead = None;
    while let Some(first) = ahead.take().map_or_else(|| automata.next(), |read| Ok(Some(read)))? {
        let parts =
            if role(&first) == Role::Leading { first.automaton.structure.states() } else { 0 };
        let mut pictures = vec![picture(first, session)?];
        while pictures.len() <= parts {
            ahead = automata.next()?;
            let Some(part) =
                ahead.take_if(|read| matches!(role(read), Role::Progress(_) | Role::Mapping(_)))
            else {
                break;
            };
            pictures.push(picture(part, session)?);
        }
        let states: usize = pictures.iter().map(|picture| picture.automaton.states()).sum();
        session.result(graph(&pictures), json!({"states": states}))?;
    }
    Ok(())
}

fn picture(read: Read, session: &Session) -> Result<Picture> {
    let structure = &read.automaton.structure;
    let plain = !session.common.valuations && structure.is_plain();
    let (automaton, decoration) = match Role::of(&read.automaton) {
        Role::Leading | Role::Progress(_) => {
            let signs = state_signs(&read.automaton)
                .map_err(|cause| at(&read.place, Error::Invalid(cause)))?;
            (read.automaton.structure, Decoration::Signs(signs))
        }
        Role::Mapping(_) | Role::Other => {
            (parity(read, &session.limits())?, Decoration::Priorities)
        }
    };
    Ok(Picture { automaton: automaton.with_parallel_edges_merged()?, decoration, plain })
}

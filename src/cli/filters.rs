//! The commands that turn automata into automata, or into pictures.

use std::path::Path;

use serde_json::json;

use super::args;
use super::args::Emit;
use super::console::Result;
use super::input::{Automata, check_one_stdin, or_stdin};
use super::session::{Outcome, Session};
use crate::{Automaton, AutomatonReader, Family, Language, Leading};

/// What a construction gives.
enum Built {
    Automaton(Box<Automaton>),
    Family(Family),
}

impl From<Automaton> for Built {
    fn from(automaton: Automaton) -> Self {
        Self::Automaton(Box::new(automaton))
    }
}

fn filter(
    input: &args::Automata,
    session: &mut Session,
    build: impl Fn(Automaton, &Session) -> Result<Built>,
) -> Outcome {
    let work = |automaton: Automaton, session: &Session| {
        let figures = json!({"input_states": automaton.states()});
        Ok((build(automaton, session)?, figures))
    };
    Automata::new(&input.files, session).for_each(session, work, |(built, figures), session| {
        match built {
            Built::Automaton(automaton) => session.automaton(&automaton, figures),
            Built::Family(family) => session.family(family, figures),
        }
    })
}

pub(super) fn normalize(args: &args::Automata, session: &mut Session) -> Outcome {
    filter(args, session, |automaton, _| Ok(automaton.normalized().into()))
}

pub(super) fn minimize(args: &args::Automata, session: &mut Session) -> Outcome {
    filter(args, session, |automaton, session| {
        automaton.minimized(&session.limits()).map(Built::from)
    })
}

pub(super) fn precise(args: &args::Precise, session: &mut Session) -> Outcome {
    construct(&args.input, args.emit, session)
}

pub(super) fn forc(args: &args::WithLeading, session: &mut Session) -> Outcome {
    construct(args, Emit::Forc, session)
}

/// The first automaton of the `file`, whose acceptance does not matter.
pub(super) fn leading_in(file: &Path, session: &Session) -> Result<Option<Automaton>> {
    Automata::new(&[file.to_owned()], session).read(AutomatonReader::structure)
}

fn construct(args: &args::WithLeading, emit: Emit, session: &mut Session) -> Outcome {
    let by_states = args.leading.as_os_str() == "automaton";
    let mut given = None;
    if let Some(file) = args.leading_file() {
        check_one_stdin(or_stdin(&args.automata.files).iter().chain([file]))?;
        given = leading_in(file, session)?;
    }
    let usual = if by_states { Leading::States } else { Leading::Residual };
    let leading = given.as_ref().map_or(usual, Leading::Given);
    filter(&args.automata, session, |automaton, session| {
        let language = Language::new(&automaton, leading, &session.reading())?;
        Ok(match emit {
            Emit::Dpa => language.precise()?.into(),
            Emit::Leading => Built::Family(language.leading()),
            Emit::Forc => Built::Family(language.forc()?.into()),
            Emit::Fwpm => Built::Family(language.mappings()?.into()),
        })
    })
}

pub(super) fn forc2dpa(args: &args::Automata, session: &mut Session) -> Outcome {
    let mut automata = Automata::new(&args.files, session);
    while let Some(family) = automata.read(AutomatonReader::family)? {
        let working = session.console.working(automata.place());
        let automaton = family.join(&session.reading())?;
        drop(working);
        session.automaton(&automaton, json!({"leading_classes": family.leading().states()}))?;
    }
    Ok(())
}

pub(super) fn dot(args: &args::Automata, session: &mut Session) -> Outcome {
    let mut automata = Automata::new(&args.files, session);
    while let Some((picture, states)) =
        automata.read(|reader| reader.picture(session.common.valuations))?
    {
        session.result(picture, json!({"states": states}))?;
    }
    Ok(())
}

//! What the commands judge words by: automata, rules files, or the formulas of `-f`.

use std::path::{Path, PathBuf};

use super::args::{Given, GivenRules, files_of, is_stdin};
use super::input::{Automata, check_one_stdin, name_of, open, or_stdin};
use super::session::{Outcome, Session};
use crate::automata::Result;
use crate::automata::text::{Source, shown};
use crate::ltl::text::{Notation, looks_like_formula};
use crate::{Automaton, Error, Rules, SampleReader, Specification};

/// What words are held against.
pub(super) enum Reference {
    Automaton(Box<Automaton>),
    Rules(Box<Rules>),
}

impl Reference {
    pub fn propositions(&self) -> &[String] {
        match self {
            Self::Automaton(automaton) => automaton.propositions(),
            Self::Rules(rules) => rules.propositions(),
        }
    }

    /// Rules become LTLf if they are about `whole_runs`.
    pub fn about(self, whole_runs: bool) -> Result<Self> {
        Ok(match self {
            Self::Rules(rules) if whole_runs => Self::Rules(Box::new(rules.in_ltlf()?)),
            other => other,
        })
    }

    pub fn into_automaton(self, session: &Session) -> Result<Automaton> {
        match self.about(session.common.ltlf)? {
            Self::Automaton(automaton) if session.common.ltlf => automaton.for_whole_runs(),
            Self::Automaton(automaton) => Ok(*automaton),
            Self::Rules(rules) => rules.conjunction().to_automaton(&session.limits()),
        }
    }
}

/// Fails with a word about `-f` if one of the `paths` is no file, but a formula.
pub(super) fn refuse_formulas_as_files<'a>(
    paths: impl IntoIterator<Item = &'a PathBuf>,
) -> Result<()> {
    let mut missing = paths.into_iter().filter(|path| !is_stdin(path) && !path.exists());
    match missing.find_map(|path| path.to_str().filter(|text| looks_like_formula(text))) {
        Some(formula) => Err(Error::Invalid(
            format!("there is no file {}; if this is a formula, put -f before it", shown(formula))
                .into(),
        )),
        None => Ok(()),
    }
}

/// All the text of a file of formulas.
pub(super) fn formula_file(path: &Path, session: &Session) -> Result<Source> {
    let mut reader = SampleReader::default();
    reader.encoding = session.common.encoding;
    let source = reader.source(&name_of(path), open(path, "formulas", &session.console)?);
    source
}

/// The formulas of `-f`, if there are any.
pub(super) fn given_rules(given: &GivenRules) -> Result<Option<Reference>> {
    let lines = given.formulas.iter().map(|formula| Notation::Spot.whole("<formula>", formula));
    let rules = Rules::of_lines(lines.collect::<Result<_>>()?)?;
    Ok((!given.formulas.is_empty()).then(|| Reference::Rules(Box::new(rules))))
}

/// The rules or the one automaton of a file.
pub(super) fn only_specification(file: &Path, session: &Session) -> Result<Reference> {
    let files = [file.to_owned()];
    refuse_formulas_as_files(&files)?;
    let mut automata = Automata::new(&files, session);
    Ok(match automata.first_as_rules()? {
        Some(source) => Reference::Rules(Box::new(Rules::of_source(&source)?)),
        None => Reference::Automaton(Box::new(automata.only(&session.limits())?)),
    })
}

/// What the SPECs of the `flag` say. Each is a formula, or `@FILE` for a rules file or an automaton. Formulas are in
/// LTLf if they are about `whole_runs`.
pub(super) fn specifications(
    flag: &str,
    texts: &[String],
    whole_runs: bool,
    session: &Session,
) -> Result<Vec<Specification>> {
    let read = |text: &String| {
        let reference = match text.strip_prefix('@') {
            Some(file) => only_specification(Path::new(file), session)?,
            None if Path::new(text).is_file() && text.contains(['.', '/']) => {
                return Err(Error::Invalid(
                    format!("{flag} takes a formula; for the file, write @{text}").into(),
                ));
            }
            None => {
                let rule = Notation::Spot.whole(&format!("<{flag}>"), text)?;
                Reference::Rules(Box::new(Rules::of_lines(vec![rule])?))
            }
        };
        Ok(match reference.about(whole_runs)? {
            Reference::Automaton(automaton) => (*automaton).into(),
            Reference::Rules(rules) => (*rules).into(),
        })
    };
    texts.iter().map(read).collect()
}

/// What `--given` says to a command that reads automata from these `files`.
pub(super) fn assumption(
    given: &Given,
    files: &[PathBuf],
    session: &Session,
) -> Result<Vec<Specification>> {
    check_one_stdin(or_stdin(files).iter().chain(&files_of(&given.given)))?;
    specifications("--given", &given.given, session.common.ltlf, session)
}

/// Those of the `files` that are read. With `-f`, standard input is read only if it is named.
pub(super) fn files_to_read(given: &GivenRules, files: &[PathBuf]) -> Vec<PathBuf> {
    if given.formulas.is_empty() { or_stdin(files) } else { files.to_vec() }
}

/// Works on the `given` rules, and then on each rules file and each automaton of the `files`.
pub(super) fn for_each_specification<T>(
    given: Option<Reference>,
    files: &[PathBuf],
    session: &mut Session,
    mut work: impl FnMut(Reference, &Session) -> Result<T>,
    mut present: impl FnMut(T, &mut Session) -> Outcome,
) -> Outcome {
    refuse_formulas_as_files(files)?;
    if let Some(rules) = given {
        present(work(rules, session)?, session)?;
    }
    for file in files {
        let mut automata = Automata::new(std::slice::from_ref(file), session);
        if let Some(source) = automata.first_as_rules()? {
            let rules = Reference::Rules(Box::new(Rules::of_source(&source)?));
            present(work(rules, session)?, session)?;
        } else {
            let on_automaton = |automaton, session: &Session| {
                work(Reference::Automaton(Box::new(automaton)), session)
            };
            automata.for_each(session, on_automaton, &mut present)?;
        }
    }
    Ok(())
}

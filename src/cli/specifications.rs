//! What the commands judge words by: automata, rules files, or the formulas of `-f`.

use std::path::{Path, PathBuf};

use super::args::{Given, GivenRules, files_of, is_stdin};
use super::console::Result;
use super::input::{Automata, check_one_stdin, or_stdin};
use super::session::{Outcome, Session};
use crate::{Automaton, AutomatonReader, Error, Formula, Message, Reference, Rules, Specification};

/// Fails with a word about `-f` if one of the `paths` is no file, but a formula.
pub(super) fn refuse_formulas_as_files<'a>(
    paths: impl IntoIterator<Item = &'a PathBuf>,
) -> Result<()> {
    let mut missing = paths.into_iter().filter(|path| !is_stdin(path) && !path.exists());
    match missing.find_map(|path| path.to_str().filter(|text| Formula::is_recognized_in(text))) {
        Some(formula) => Err(Error::Invalid(
            format!(
                "there is no file {}; if this is a formula, put -f before it",
                Message::quoted(formula)
            )
            .into(),
        )),
        None => Ok(()),
    }
}

/// The formulas of `-f`, if there are any.
pub(super) fn given_rules(given: &GivenRules) -> Result<Option<Reference>> {
    let rules = Rules::from_texts("<formula>", &given.formulas)?;
    Ok((!given.formulas.is_empty()).then(|| rules.into()))
}

/// The rules or the one automaton of a file.
pub(super) fn only_specification(file: &Path, session: &Session) -> Result<Reference> {
    let files = [file.to_owned()];
    refuse_formulas_as_files(&files)?;
    let mut automata = Automata::new(&files, session);
    Ok(match automata.read(AutomatonReader::rules)? {
        Some(rules) => rules.into(),
        None => automata.only()?.into(),
    })
}

/// What the SPECs of the `flag` say. Each is a formula, or `@FILE` for a rules file or an automaton. `fitted` reads
/// it for the input that it is about.
pub(super) fn specifications(
    flag: &str,
    texts: &[String],
    fitted: impl Fn(Reference) -> Result<Reference>,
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
            None => Rules::from_texts(&format!("<{flag}>"), &[text])?.into(),
        };
        Ok(fitted(reference)?.into())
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
    specifications("--given", &given.given, |it| it.about(session.common.ltlf), session)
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
        if let Some(rules) = automata.read(AutomatonReader::rules)? {
            present(work(rules.into(), session)?, session)?;
        } else {
            let on_automaton =
                |automaton: Automaton, session: &Session| work(automaton.into(), session);
            automata.for_each(session, on_automaton, &mut present)?;
        }
    }
    Ok(())
}

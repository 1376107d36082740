//! The variables, and the parts of them, that a user wants read.

use automata::shown;
use automata::text::{Fault, Parsed};
use automata::words::composed;

use super::datum::Datum;
use super::tla;

pub(crate) struct Selection {
    /// Each name, and whether it has matched. None at all selects everything.
    names: Vec<(String, bool)>,
}

fn is_part(rest: &str) -> bool {
    rest.starts_with(['.', '['])
}

impl Selection {
    /// A name that was split at a comma within its brackets, as `m[1,2]` on a command line, is joined again.
    pub fn new(given: &[String]) -> Self {
        let mut names: Vec<(String, bool)> = Vec::new();
        for name in given {
            match names
                .last_mut()
                .filter(|(last, _)| last.matches('[').count() > last.matches(']').count())
            {
                Some((last, _)) => *last = format!("{last},{}", composed(name)),
                None => names.push((composed(name).into_owned(), false)),
            }
        }
        Self { names }
    }

    /// Whether the user has named none.
    pub fn is_whole(&self) -> bool {
        self.names.is_empty()
    }

    /// Whether the user has named `variable` itself.
    pub fn names(&self, variable: &str) -> bool {
        self.names.iter().any(|(name, _)| name == variable)
    }

    /// Whether all of `variable` is read. A name also selects the variables that are its fields and elements.
    pub fn keeps(&mut self, variable: &str) -> bool {
        let variable = composed(variable);
        let mut is_kept = self.names.is_empty();
        for (name, is_seen) in &mut self.names {
            if variable.strip_prefix(&**name).is_some_and(|rest| rest.is_empty() || is_part(rest)) {
                is_kept = true;
                *is_seen = true;
            }
        }
        is_kept
    }

    /// Whether any of `variable` is read.
    pub fn needs(&mut self, variable: &str) -> bool {
        let variable = composed(variable);
        self.keeps(&variable)
            || self
                .names
                .iter()
                .any(|selected| selected.0.strip_prefix(&*variable).is_some_and(is_part))
    }

    /// The selected parts of `variable` by their names, each with its value if `value` has such a part.
    pub fn parts<'a>(
        &mut self,
        variable: &str,
        value: &'a Datum,
    ) -> Vec<(String, Option<&'a Datum>)> {
        let variable = composed(variable);
        let part = |(name, is_seen): &mut (String, bool)| {
            let keys = tla::path(name.strip_prefix(&*variable).filter(|rest| is_part(rest))?)?;
            let part = keys.iter().try_fold(value, |whole, key| whole.part(key));
            *is_seen |= part.is_some();
            Some((name.clone(), part))
        };
        self.names.iter_mut().filter_map(part).collect()
    }

    /// Fails at this `offset` if a name has matched nothing.
    pub fn require_all_seen(&self, offset: usize) -> Parsed<()> {
        match self.names.iter().find(|(_, is_seen)| !is_seen) {
            Some((name, _)) => {
                Err(Fault::new(offset, format!("the traces have no variable {}", shown(name))))
            }
            None => Ok(()),
        }
    }
}

//! The letters or propositions of a sample: declared by a header, or collected from its words.

use crate::formats::source::{Fault, Parsed, shown};
use crate::limits::MAX_PROPOSITIONS;
use crate::words::Numbering;

pub(super) struct Names {
    /// "letter" or "proposition".
    noun: &'static str,
    list: Numbering<String>,
    pub are_declared: bool,
}

impl Names {
    pub fn new(noun: &'static str, declared: Option<&[String]>) -> Self {
        let list = declared.unwrap_or_default().iter().cloned().collect();
        Self { noun, list, are_declared: declared.is_some() }
    }

    pub fn get(&self, name: &str) -> Option<usize> {
        self.list.get_index_of(name)
    }

    pub fn number(&mut self, name: &str, offset: usize) -> Parsed<usize> {
        if let Some(number) = self.get(name) {
            return Ok(number);
        }
        if self.are_declared {
            let declared: Vec<&str> = self.list.iter().map(String::as_str).collect();
            let fault =
                Fault::new(offset, format!("{} {} is not declared", self.noun, shown(name)));
            return Err(fault.hint(format!(
                "the {}s are {}",
                self.noun,
                shown(&declared.join(" "))
            )));
        }
        if self.list.len() == MAX_PROPOSITIONS {
            return Err(Fault::new(
                offset,
                format!("more {}s than the limit of {MAX_PROPOSITIONS}", self.noun),
            ));
        }
        Ok(self.list.insert_full(name.to_owned()).0)
    }

    /// The names, sorted unless they were declared, and the final place of each number.
    pub fn finish(self) -> (Vec<String>, Vec<usize>) {
        let mut sorted = self.list.clone();
        if !self.are_declared {
            sorted.sort_unstable();
        }
        let places = self.list.iter().filter_map(|name| sorted.get_index_of(name)).collect();
        (sorted.into_iter().collect(), places)
    }
}

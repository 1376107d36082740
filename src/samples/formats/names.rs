//! The letters or propositions of a sample: declared by a header, or collected from its words.

use automata::limits::MAX_PROPOSITIONS;
use automata::shown;
use automata::text::{Fault, Parsed};
use automata::words::{Numbering, composed};
use rustc_hash::FxHashMap;

pub(crate) struct Names {
    /// "letter" or "proposition".
    noun: &'static str,
    list: Numbering<String>,
    /// The names that are not in composed form, by that form.
    respelled: FxHashMap<String, usize>,
    pub are_declared: bool,
    /// A name that stood without quotes, where it is a keyword.
    pub shadowed: Option<String>,
}

impl Names {
    pub fn new(noun: &'static str, declared: Option<&[String]>) -> Self {
        let mut names = Self {
            noun,
            list: Numbering::default(),
            respelled: FxHashMap::default(),
            are_declared: declared.is_some(),
            shadowed: None,
        };
        for name in declared.unwrap_or_default() {
            names.add(name);
        }
        names
    }

    fn add(&mut self, name: &str) -> usize {
        let (number, _) = self.list.insert_full(name.to_owned());
        if composed(name) != name {
            self.respelled.entry(composed(name).into_owned()).or_insert(number);
        }
        number
    }

    pub fn len(&self) -> usize {
        self.list.len()
    }

    pub fn get(&self, name: &str) -> Option<usize> {
        self.list.get_index_of(name).or_else(|| {
            let key = composed(name);
            self.list.get_index_of(&*key).or_else(|| self.respelled.get(&*key).copied())
        })
    }

    pub fn note_keyword(&mut self, keyword: &str) {
        if self.list.contains(keyword) {
            self.shadowed = Some(keyword.to_owned());
        }
    }

    pub fn number(&mut self, name: &str, offset: usize) -> Parsed<usize> {
        if let Some(number) = self.get(name) {
            // Of several spellings the composed one stays, whichever came first.
            if !self.are_declared && self.list[number] != name {
                drop(self.list.replace_index(number, composed(name).into_owned()));
            }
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
        Ok(self.add(name))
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

//! The names and the kind of letters in a draft. The headers declare them, or else the words show the kind.

use std::collections::BTreeSet;

use automata::Result;
use automata::text::Fault;
use automata::words::{Numbering, Variable, check_names, declarations, places_of, unite};

use super::Draft;
use crate::formats::file::{Content, File};
use crate::formats::item::{Header, Kind};
use crate::formats::valuations::Place;

impl Draft {
    /// The one header that all headers amount to. Different lists of names are united and sorted,
    /// so that the order of the files does not matter.
    pub(super) fn header(&self) -> Result<Option<Header>> {
        let mut united: Option<(Header, usize)> = None;
        for (file, File { headers, .. }) in self.files.iter().enumerate() {
            for header in headers {
                let fail = |cause: String| self.error(file, Fault::new(header.offset, cause));
                check_names(&header.names).map_err(|error| fail(error.to_string()))?;
                if header.kind == Kind::Plain && header.names.is_empty() {
                    return Err(fail("the alphabet has no letter".into()));
                }
                let (all, first_file) = united.get_or_insert_with(|| (header.clone(), file));
                if all.kind != header.kind {
                    let other = self.line((*first_file, all.offset));
                    return Err(fail(format!(
                        "a sample has plain letters or propositions, but here and {other} declare both"
                    )));
                }
                if all.names != header.names {
                    unite(&mut all.names, &header.names);
                    check_names(&all.names).map_err(|error| fail(error.to_string()))?;
                }
            }
        }
        Ok(united.map(|(header, _)| header))
    }

    /// The headers of the files that have signed words.
    pub(super) fn headers_of_samples(&self) -> impl Iterator<Item = &Header> {
        let is_sample =
            |file: &&File| matches!(file.content, Content::Sample(_)) && !file.lines.is_empty();
        self.files.iter().filter(is_sample).flat_map(|file| &file.headers)
    }

    /// The orders of the `names` that the headers of samples have, other than the present one. A characteristic
    /// sample depends on the order of its header, and more files must not take its guarantee away.
    pub(super) fn other_orders(&self, names: &[String]) -> Vec<Vec<usize>> {
        /// The learner tries each order, so there must be few.
        const MOST_ORDERS: usize = 4;
        let mut orders = BTreeSet::new();
        for header in self.headers_of_samples() {
            let listed = Vec::from_iter(places_of(&header.names, names).into_iter().flatten());
            if !listed.is_sorted() {
                let in_order = Numbering::from_iter(listed.into_iter().chain(0..names.len()));
                orders.insert(Vec::from_iter(
                    (0..names.len()).filter_map(|name| in_order.get_index_of(&name)),
                ));
            }
        }
        orders.into_iter().take(MOST_ORDERS).collect()
    }

    /// For each variable of which some header lists only a few values, such as `mode = idle`, the places of all its
    /// values among `names`. Words under such a header cannot say that the other values are false.
    pub(super) fn values_listed_in_parts(&self, names: &[String]) -> Vec<Vec<usize>> {
        let declared = declarations(names.iter().map(|name| Variable::declared_by(name)));
        let mut all_values = Vec::from_iter(declared.into_iter().map(|it| it.propositions));
        let places = |header: &Header| places_of(&header.names, names);
        let headers = self.headers_of_samples().filter(|header| header.names.len() < names.len());
        let lists = Vec::from_iter(headers.map(places));
        all_values.retain(|values| {
            lists.iter().any(|list| {
                let listed = values.iter().filter(|&&value| list.contains(&Some(value)));
                (1..values.len()).contains(&listed.count())
            })
        });
        all_values
    }

    pub(super) fn first_word(&self, kind: Kind) -> Option<Place> {
        let offsets = self.files.iter().map(|file| file.first_of_kind[kind as usize]);
        offsets.enumerate().find_map(|(file, offset)| Some((file, offset?)))
    }

    pub(super) fn kind_of_words(&self) -> Result<Kind> {
        match (self.first_word(Kind::Plain), self.first_word(Kind::Valuations)) {
            _ if self.stays_plain => Ok(Kind::Plain),
            (Some(plain), Some(other)) => {
                let earlier = self.line(plain.min(other));
                let (file, offset) = plain.max(other);
                let cause =
                    format!("this word and the word on {earlier} mix plain letters and valuations");
                let hint = "with an `alphabet:` header, `cycle{…}` holds plain letters too";
                Err(self.error(file, Fault::new(offset, cause).hint(hint)))
            }
            (Some(_), None) => Ok(Kind::Plain),
            (None, _) => Ok(Kind::Valuations),
        }
    }

    fn line(&self, (file, offset): Place) -> String {
        let source = &self.files[file].source;
        format!("line {} of {}", source.line_of(offset), source.name)
    }
}

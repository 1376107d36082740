//! Reads the automata of several inputs in turn, each as soon as it has arrived.

use std::io::{BufRead, Read};
use std::path::Path;
use std::str::FromStr;

use super::mistaken::starts_as_rules;
use super::text::{bytes_of, hoa_stream, opened};
use crate::library::automaton::Automaton;
use crate::library::families::{Family, Forc, Mappings};
use crate::library::rules::Rules;
use automata::hoa::{
    Family as Parts, Kind, Part as HoaPart, Picture, Read as Found, Role as HoaRole, Stream, graph,
};
use automata::limits::Limits;
use automata::text::{Encoding, Remark, TextReader};
use automata::{Error, Result};
use rustc_hash::FxHashSet;

/// An input with the name that messages call it.
type Input<'a> = Result<(String, Box<dyn Read + 'a>)>;

/// Reads HOA as the commands do: from several inputs, with the place of each automaton, and with remarks.
///
/// ```
/// let input = ("aba".to_owned(), Box::new(include_str!("../../../hoa-examples/aba.hoa").as_bytes()) as _);
/// let mut reader = dpainf::AutomatonReader::new([Ok(input)]);
/// assert!(reader.automaton()?.is_some() && reader.place() == "aba:1");
/// assert!(reader.automaton()?.is_none());
/// # Ok::<(), dpainf::Error>(())
/// ```
pub struct AutomatonReader<'a> {
    /// How to read the inputs that are not UTF-8.
    pub encoding: Option<Encoding>,
    /// Bounds on the parity automata that other acceptance conditions become.
    pub limits: Limits,
    waiting: Box<dyn Iterator<Item = Input<'a>> + 'a>,
    current: Option<OpenInput<'a>>,
    /// An automaton that was read to see whether it belongs to a family, and does not.
    ahead: Option<Found>,
    place: String,
    remarks: Vec<Remark>,
    /// What has been said of some automaton, and is not said of another.
    warned: FxHashSet<String>,
}

struct OpenInput<'a> {
    name: String,
    stream: Stream<Box<dyn BufRead + 'a>>,
    has_automaton: bool,
}

impl<'a> AutomatonReader<'a> {
    /// Each of the `inputs` has a name for messages. It is not asked for until the earlier ones are read.
    pub fn new(inputs: impl IntoIterator<Item = Input<'a>, IntoIter: 'a>) -> Self {
        Self {
            encoding: None,
            limits: Limits::default(),
            waiting: Box::new(inputs.into_iter()),
            current: None,
            ahead: None,
            place: String::new(),
            remarks: Vec::new(),
            warned: FxHashSet::default(),
        }
    }

    /// Whether the file at `path` starts like automata or like rules, and so is no sample.
    pub fn recognizes(path: &Path) -> bool {
        let start = || -> Result<String> {
            let (name, file) = opened(path)?;
            let mut text = String::new();
            TextReader::new(&name, bytes_of(&name, file)?, None).read_more(&mut text)?;
            Ok(text)
        };
        start().is_ok_and(|text| text.contains("HOA:") || starts_as_rules(&text))
    }

    /// `file:line` of what was read last.
    pub fn place(&self) -> &str {
        &self.place
    }

    /// What a user should know about how the automata were read, since the last call.
    pub fn take_remarks(&mut self) -> Vec<Remark> {
        std::mem::take(&mut self.remarks)
    }

    /// The rules of the next input, if that is a rules file. Any other input is left for the other methods. The
    /// input before must have been read to its end.
    ///
    /// # Errors
    /// The input cannot be read, or a rule is faulty.
    pub fn rules(&mut self) -> Result<Option<Rules>> {
        let Some(input) = self.input()? else { return Ok(None) };
        let Some(source) = input.stream.whole_if(starts_as_rules)? else { return Ok(None) };
        self.current = None;
        Rules::of_source(&source).map(Some)
    }

    /// The next automaton.
    ///
    /// # Errors
    /// As for [`Automaton::parse_all`]. An input without any automaton is an error too, or else a failed pipeline
    /// would pass each check.
    pub fn automaton(&mut self) -> Result<Option<Automaton>> {
        let Some(Found { automaton, place, .. }) = self.first()? else { return Ok(None) };
        Ok(Some(Automaton(automaton.into_parity(&self.limits).map_err(|error| error.at(&place))?)))
    }

    /// The next automaton with only its states and edges, as for a leading congruence.
    ///
    /// # Errors
    /// As for [`Self::automaton`].
    pub fn structure(&mut self) -> Result<Option<Automaton>> {
        Ok(self.first()?.map(|found| Automaton(found.automaton.structure)))
    }

    /// The next FORC, or the next family of mappings.
    ///
    /// # Errors
    /// As for [`Self::automaton`], and if the automata make no family.
    pub fn family(&mut self) -> Result<Option<Family>> {
        let Some(leading) = self.first()? else { return Ok(None) };
        self.ahead = self.next()?;
        let kind = self.ahead.as_ref().map_or(Kind::Forc, Kind::of_member);
        let limits = self.limits;
        Ok(Some(Family(Parts::read(leading, || self.next(), kind, &limits)?)))
    }

    /// A picture for Graphviz of the next automaton or family, and its number of states. With `as_valuations`, no
    /// label is drawn as a plain letter.
    ///
    /// # Errors
    /// As for [`Self::automaton`].
    pub fn picture(&mut self, as_valuations: bool) -> Result<Option<(String, usize)>> {
        let role = |found: &Found| HoaRole::of(&found.automaton);
        let Some(first) = self.first()? else { return Ok(None) };
        let members =
            if role(&first) == HoaRole::Leading { first.automaton.structure.states() } else { 0 };
        let mut parts = vec![self.drawable(first)?];
        while parts.len() <= members {
            self.ahead = self.next()?;
            let is_member = |found: &mut Found| {
                matches!(role(found), HoaRole::Progress(_) | HoaRole::Mapping(_))
            };
            let Some(member) = self.ahead.take_if(is_member) else { break };
            parts.push(self.drawable(member)?);
        }
        let pictures = parts.iter().map(|HoaPart { automaton, marks, .. }| Picture {
            automaton,
            marks,
            plain: !as_valuations && automaton.is_plain(),
        });
        let states = parts.iter().map(|part| part.automaton.states()).sum();
        Ok(Some((graph(&Vec::from_iter(pictures)), states)))
    }

    fn drawable(&self, found: Found) -> Result<HoaPart> {
        let role = HoaRole::of(&found.automaton);
        let mut part = HoaPart::of(found, role, &self.limits)?;
        part.automaton = part.automaton.with_parallel_edges_merged()?;
        Ok(part)
    }

    /// The input at hand, or else the next one.
    fn input(&mut self) -> Result<Option<&mut OpenInput<'a>>> {
        if self.current.is_none()
            && let Some((name, input)) = self.waiting.next().transpose()?
        {
            let stream = hoa_stream(&name, Box::new(bytes_of(&name, input)?) as _, self.encoding);
            self.current = Some(OpenInput { name, stream, has_automaton: false });
        }
        Ok(self.current.as_mut())
    }

    /// Works like [`Self::next`], for the automaton that gives its place to a result.
    fn first(&mut self) -> Result<Option<Found>> {
        Ok(self.next()?.inspect(|found| self.place.clone_from(&found.place)))
    }

    fn next(&mut self) -> Result<Option<Found>> {
        if self.ahead.is_some() {
            return Ok(self.ahead.take());
        }
        while let Some(input) = self.input()? {
            let found = input.stream.read()?;
            input.has_automaton |= found.is_some();
            if !input.has_automaton {
                return Err(Error::Invalid(format!("{} holds no automaton", input.name).into()));
            }
            let between = std::mem::take(&mut input.stream.warnings);
            self.remarks.extend(between.into_iter().map(|text| Remark::Warning(text.into())));
            let Some(found) = found else {
                self.current = None;
                continue;
            };
            let new = found.warnings.iter().filter(|&text| self.warned.insert(text.clone()));
            self.remarks
                .extend(new.map(|text| Remark::Warning(format!("{}: {text}", found.place).into())));
            return Ok(Some(found));
        }
        Ok(None)
    }
}

impl Automaton {
    /// Reads every automaton of a HOA file.
    ///
    /// # Errors
    /// The file cannot be read, or as for [`Self::parse_all`].
    pub fn read_all(path: impl AsRef<Path>) -> Result<Vec<Self>> {
        let (name, file) = opened(path.as_ref())?;
        Self::stream(&name, std::io::BufReader::new(file), &Limits::default()).collect()
    }

    /// The automata of an `input` that messages call `name`, each as soon as it has arrived. An error
    /// is the last item.
    pub fn stream<R: BufRead>(
        name: &str,
        input: R,
        limits: &Limits,
    ) -> impl Iterator<Item = Result<Self>> + use<R> {
        let name = name.to_owned();
        let limits = *limits;
        // Even a look at the first byte may wait, so that is left to the first call of `next`.
        std::iter::once(input).flat_map(move |input| {
            let mut stream =
                Some(bytes_of(&name, input).map(|bytes| hoa_stream(&name, bytes, None)));
            std::iter::from_fn(move || {
                let found =
                    stream.as_mut()?.as_mut().map_err(|error| error.clone()).and_then(Stream::read);
                let parity =
                    found.transpose()?.and_then(|found| found.automaton.into_parity(&limits));
                Some(parity.map(Self).inspect_err(|_| stream = None))
            })
        })
    }
}

impl FromStr for Forc {
    type Err = Error;

    fn from_str(text: &str) -> Result<Self> {
        Parts::parse(hoa_stream("<text>", text.as_bytes(), None), Kind::Forc).map(Family).map(Self)
    }
}

impl FromStr for Mappings {
    type Err = Error;

    fn from_str(text: &str) -> Result<Self> {
        Parts::parse(hoa_stream("<text>", text.as_bytes(), None), Kind::Mappings)
            .map(Family)
            .map(Self)
    }
}

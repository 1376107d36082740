//! The executions that `quint run` prints: `[State 0]` and a record of the variables, and so on.
//!
//! Values are turned into those of ITF, so that both outputs of one run give the same word.

use super::itf::datum;
use crate::states::{Collector, Verdicts, warning_of_sampling};
use automata::text::{Fault, Parsed, offset_in};
use serde_json::{Map, Value as Json, json};

const HEADING: &str = "[State ";
const NOTHING_FOUND: &str = "[ok] No violation found";
const VIOLATION_FOUND: &str = "[violation] Found an issue";
const OUT_ITF: &str = "`quint run --out-itf` writes the trace in a form that holds any value";
/// This bounds the recursion.
const MAX_DEPTH: usize = 40;

pub(crate) fn recognizes(line: &str) -> bool {
    ["[State 0]", NOTHING_FOUND, VIOLATION_FOUND].iter().any(|start| line.starts_with(start))
}

pub(crate) fn shows_only_an_example(log: &str) -> bool {
    log.contains(HEADING) && log.contains("[ok]") && !log.contains("[violation]")
}

pub(crate) fn read(text: &str, collector: &mut Collector) -> Parsed<()> {
    // The offset of the trace at hand, and its states so far.
    let mut open: Option<(usize, usize)> = None;
    for line in text.lines().map(str::trim) {
        let offset = offset_in(text, line);
        let heading = line.strip_prefix(HEADING).and_then(|rest| rest.split_once(']'));
        let number = heading.and_then(|(number, _)| number.parse::<usize>().ok());
        let is_verdict = line.starts_with("[ok]") || line.starts_with("[violation]");
        if let Some((began, _)) = open.take_if(|_| is_verdict || number == Some(0)) {
            collector.end_finite_trace(began, "the executions of `quint run` are finite");
        }
        let Some(((_, rest), number)) = heading.zip(number) else { continue };
        let (_, states) = open.get_or_insert((offset, 0));
        if std::mem::replace(states, number + 1) != number {
            return Err(Fault::new(
                offset,
                format!("state {number} does not follow the one before"),
            ));
        }
        let mut parser = Parser { rest: &text[offset_in(text, rest)..] };
        let state = parser.value(0);
        let unknown = || {
            Fault::new(text.len() - parser.rest.len(), "this is no value of Quint").hint(OUT_ITF)
        };
        for (variable, value) in state.as_ref().and_then(Json::as_object).ok_or_else(unknown)? {
            if collector.selection.needs(variable) {
                collector.assign(variable, &datum(value).ok_or_else(unknown)?);
            }
        }
        collector.end_letter(offset);
    }
    if let Some((began, _)) = open {
        return Err(Fault::new(began, "this trace is cut off before `[ok]` or `[violation]`"));
    }
    let mut verdicts = Verdicts::default();
    verdicts.some_fail = text.contains(VIOLATION_FOUND);
    if text.contains(NOTHING_FOUND) && !text.contains(HEADING) {
        verdicts.sampled(warning_of_sampling("Quint"));
    }
    collector.conclude(verdicts, Some(OUT_ITF))
}

struct Parser<'a> {
    rest: &'a str,
}

impl<'a> Parser<'a> {
    fn accept(&mut self, token: &str) -> bool {
        self.rest.trim_start().strip_prefix(token).inspect(|rest| self.rest = rest).is_some()
    }

    /// A name, perhaps with `::`, or a number.
    fn word(&mut self) -> Option<&'a str> {
        let text = self.rest.trim_start();
        let is_inside = |c: char| c.is_alphanumeric() || c == '_';
        self.rest = text.strip_prefix('-').unwrap_or(text).trim_start_matches(is_inside);
        while let Some(rest) = self.rest.strip_prefix("::") {
            self.rest = rest.trim_start_matches(is_inside);
        }
        Some(&text[..text.len() - self.rest.len()]).filter(|word| !word.is_empty())
    }

    fn list<T>(&mut self, close: &str, item: impl Fn(&mut Self) -> Option<T>) -> Option<Vec<T>> {
        let mut items = Vec::new();
        while !self.accept(close) {
            (items.is_empty() || self.accept(",")).then_some(())?;
            items.push(item(self)?);
        }
        Some(items)
    }

    fn value(&mut self, depth: usize) -> Option<Json> {
        let inner = |this: &mut Self| (depth < MAX_DEPTH).then(|| this.value(depth + 1))?;
        self.rest = self.rest.trim_start();
        // A string of Quint has no escapes, and so ends at the next quote.
        if let Some(inside) = self.rest.strip_prefix('"') {
            let (string, rest) = inside.split_once('"')?;
            self.rest = rest;
            return Some(Json::String(string.into()));
        }
        Some(match () {
            _ if self.accept("[") => Json::Array(self.list("]", inner)?),
            _ if self.accept("(") => json!({"#tup": self.list(")", inner)?}),
            _ if self.accept("Set(") => json!({"#set": self.list(")", inner)?}),
            _ if self.accept("Map(") => {
                let pair = |this: &mut Self| {
                    Some(json!([inner(this)?, this.accept("->").then(|| inner(this))??]))
                };
                json!({"#map": self.list(")", pair)?})
            }
            _ if self.accept("{") => {
                let field = |this: &mut Self| {
                    Some((this.word()?.to_owned(), this.accept(":").then(|| inner(this))??))
                };
                Json::Object(Map::from_iter(self.list("}", field)?))
            }
            _ => match self.word()? {
                truth @ ("true" | "false") => Json::Bool(truth == "true"),
                number if !number.starts_with(|c: char| c.is_alphabetic() || c == '_') => {
                    json!({"#bigint": number})
                }
                tag => {
                    let content =
                        if self.accept("(") { self.list(")", inner)? } else { Vec::new() };
                    let value = <[Json; 1]>::try_from(content);
                    json!({"tag": tag, "value": value.map_or_else(|all| json!({"#tup": all}), |[only]| only)})
                }
            },
        })
    }
}

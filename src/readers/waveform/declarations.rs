//! The head of a waveform: its scopes, and the signals in them.

use super::tokens::Tokens;
use automata::text::Fault;
use automata::{Result, shown};
use indexmap::IndexMap;

/// A wider value is no integer of ours.
pub(super) const INTEGER_BITS: u32 = 126;

#[derive(Clone, Copy, PartialEq)]
pub(super) enum Kind {
    Unsigned,
    Signed,
    Real,
    Text,
    /// A constant of the design, or a named event. It is read only if the user names it.
    Other,
}

/// Some bits of a signal, with the code by which the changes refer to them.
#[derive(Clone, PartialEq, Eq, Hash)]
pub(super) struct Piece {
    pub code: String,
    pub width: u32,
    /// The place of its lowest bit in the signal.
    pub shift: u32,
}

pub(super) struct Signal {
    pub scope: Vec<String>,
    pub name: String,
    pub kind: Kind,
    /// There are several if a vector is dumped bit by bit.
    pub pieces: Vec<Piece>,
}

impl Signal {
    pub fn width(&self) -> u32 {
        self.pieces.iter().map(|piece| piece.shift.saturating_add(piece.width)).max().unwrap_or(0)
    }

    /// Its name with its scopes, but for the outermost so many.
    pub fn path(&self, left_out: usize) -> String {
        Vec::from_iter(self.scope.iter().skip(left_out).chain([&self.name]).map(String::as_str))
            .join(".")
    }
}

/// One `$var`.
struct Declared {
    kind: Kind,
    piece: Piece,
    /// The brackets after its name, if they give just its bits.
    range: Option<(String, i64)>,
}

/// The signals, up to `$enddefinitions`.
pub(super) fn read(tokens: &mut Tokens) -> Result<Vec<Signal>> {
    let mut scope = Vec::new();
    let mut by_name = IndexMap::<(Vec<String>, String), Vec<Declared>>::new();
    while tokens.advance()? {
        let keyword = tokens.text();
        if !keyword.starts_with('$') {
            let cause = format!(
                "{} stands where a declaration or `$enddefinitions` is expected",
                shown(&keyword)
            );
            return Err(tokens.error(Fault::new(0, cause)));
        }
        let fields = tokens.until_end()?;
        match &*keyword {
            "$enddefinitions" => return Ok(by_name.into_iter().flat_map(signals_of).collect()),
            "$scope" => scope.push(fields.get(1).map_or("", |name| unescaped(name)).to_owned()),
            "$upscope" => drop(scope.pop()),
            "$var" => {
                let fault = || Fault::new(0, "a `$var` needs a type, a width, a code and a name");
                let (name, declared) = declaration(&fields).ok_or_else(|| tokens.error(fault()))?;
                let named_scopes = scope.iter().filter(|name| !name.is_empty()).cloned().collect();
                by_name.entry((named_scopes, name)).or_default().push(declared);
            }
            _ => {}
        }
    }
    Err(tokens.error(Fault::new(0, "the waveform ends before `$enddefinitions`")))
}

fn unescaped(name: &str) -> &str {
    name.strip_prefix('\\').unwrap_or(name)
}

fn declaration(fields: &[String]) -> Option<(String, Declared)> {
    let [kind, width, code, name, indices @ ..] = fields else { return None };
    let width: u32 = width.parse().ok()?;
    let kind = match &**kind {
        "integer" | "int" | "shortint" | "longint" | "byte" => Kind::Signed,
        "real" | "realtime" | "shortreal" => Kind::Real,
        "string" => Kind::Text,
        "parameter" | "real_parameter" | "event" => Kind::Other,
        _ => Kind::Unsigned,
    };
    let mut name = unescaped(name).to_owned() + &indices.concat();
    let range = range_of(&name)
        .filter(|&(_, _, bits)| bits == u64::from(width))
        .map(|(start, lowest, _)| (name.split_off(start), lowest));
    Some((name, Declared { kind, piece: Piece { code: code.clone(), width, shift: 0 }, range }))
}

/// Where the `[7:0]` or `[3]` at the end of `name` starts, its lower index, and its number of bits.
fn range_of(name: &str) -> Option<(usize, i64, u64)> {
    let start = name.strip_suffix(']')?.rfind('[').filter(|&start| start > 0)?;
    let inside = &name[start + 1..name.len() - 1];
    let (first, last) = inside.split_once(':').unwrap_or((inside, inside));
    let [first, last]: [i32; 2] = [first.parse().ok()?, last.parse().ok()?];
    Some((start, first.min(last).into(), u64::from(first.abs_diff(last)) + 1))
}

/// The declarations of one name make one vector, unless that would be too wide. A lone bit keeps its index.
fn signals_of(((scope, name), mut all): ((Vec<String>, String), Vec<Declared>)) -> Vec<Signal> {
    // Each `$dumpvars` may declare a signal again.
    let lowest = |declared: &Declared| declared.range.as_ref().map(|range| range.1);
    all.sort_by_key(lowest);
    all.dedup_by_key(|declared| lowest(declared));
    let signal = |name, kind, pieces| Signal { scope: scope.clone(), name, kind, pieces };
    let first_bit = lowest(&all[0]);
    let shifted = |declared: &Declared| {
        let shift = u32::try_from(lowest(declared)? - first_bit?).ok()?;
        (shift.checked_add(declared.piece.width)? <= INTEGER_BITS)
            .then(|| Piece { shift, ..declared.piece.clone() })
    };
    if all.len() > 1
        && let Some(pieces) = all.iter().map(shifted).collect()
    {
        return vec![signal(name, all[0].kind, pieces)];
    }
    let is_whole = |declared: &Declared| {
        all.len() == 1 && declared.range.as_ref().is_none_or(|range| range.0.contains(':'))
    };
    let alone = |declared: &Declared| {
        let brackets =
            declared.range.as_ref().filter(|_| !is_whole(declared)).map_or("", |range| &range.0);
        signal(format!("{name}{brackets}"), declared.kind, vec![declared.piece.clone()])
    };
    all.iter().map(alone).collect()
}

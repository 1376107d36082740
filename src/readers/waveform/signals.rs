//! The signals that a waveform declares, and their scopes.

use automata::words::BitRange;
use indexmap::IndexMap;

#[derive(Clone, Copy, PartialEq)]
pub(super) enum Kind {
    Unsigned,
    Signed,
    /// A real number or a string.
    Other,
    /// A constant of the design.
    Parameter,
    /// A named event, which is dumped each time that it fires.
    Event,
}

/// Some bits of a signal.
#[derive(Clone, PartialEq, Eq, Hash)]
pub(super) struct Piece {
    /// The number by which the changes refer to it.
    pub channel: usize,
    pub width: u32,
    /// The place of its lowest bit in the signal.
    pub shift: u32,
}

pub(super) struct Signal {
    pub scope: Vec<String>,
    pub name: String,
    pub kind: Kind,
    pub range: BitRange,
    /// There are several if a vector is dumped bit by bit.
    pub pieces: Vec<Piece>,
}

impl Signal {
    /// Its name with its scopes. `left_out` says how many of the outermost scopes are omitted.
    pub fn path(&self, left_out: usize) -> String {
        Vec::from_iter(self.scope.iter().skip(left_out).chain([&self.name]).map(String::as_str))
            .join(".")
    }

    /// Whether it is part of the design's state. Rules are mined only for such signals, unless the user names others.
    pub fn is_state(&self) -> bool {
        !matches!(self.kind, Kind::Parameter | Kind::Event)
    }
}

/// One `$var`.
struct Declared {
    kind: Kind,
    piece: Piece,
    /// The brackets after its name and the range in them, if they give just its bits.
    range: Option<(String, BitRange)>,
}

#[derive(Default)]
pub(super) struct Declarations {
    scope: Vec<String>,
    by_name: IndexMap<(Vec<String>, String), Vec<Declared>>,
}

fn unescaped(name: &str) -> &str {
    name.strip_prefix('\\').unwrap_or(name)
}

impl Declarations {
    pub fn enter_scope(&mut self, name: &str) {
        self.scope.push(unescaped(name).into());
    }

    pub fn leave_scope(&mut self) {
        self.scope.pop();
    }

    /// The `name` may end in a range or an index.
    pub fn add(&mut self, kind: Kind, width: u32, channel: usize, name: &str) {
        let name = unescaped(name).replace(" [", "[");
        let split = BitRange::split_from(&name).filter(|(_, range)| range.width() == width);
        let range = split.map(|(vector, range)| (name[vector.len()..].to_owned(), range));
        let name = split.map_or(&*name, |(vector, _)| vector).to_owned();
        let named_scopes = self.scope.iter().filter(|name| !name.is_empty()).cloned().collect();
        let piece = Piece { channel, width, shift: 0 };
        self.by_name.entry((named_scopes, name)).or_default().push(Declared { kind, piece, range });
    }

    pub fn into_signals(self) -> Vec<Signal> {
        self.by_name.into_iter().flat_map(signals_of).collect()
    }
}

/// The declarations of one name make one vector, if they are side by side. A lone bit keeps its index.
fn signals_of(((scope, name), mut all): ((Vec<String>, String), Vec<Declared>)) -> Vec<Signal> {
    let lowest = |it: &Declared| it.range.as_ref().map(|(_, range)| range.left.min(range.right));
    let highest = |it: &Declared| it.range.as_ref().map(|(_, range)| range.left.max(range.right));
    // Each `$dumpvars` may declare a signal again.
    all.sort_by_key(lowest);
    all.dedup_by_key(|declared| lowest(declared));
    let signal = |name, kind, range: BitRange, pieces| {
        let range = BitRange { is_signed: kind == Kind::Signed, ..range };
        Signal { scope: scope.clone(), name, kind, range, pieces }
    };
    let is_next = |pair: &[Declared]| {
        highest(&pair[0]).is_some_and(|end| end.checked_add(1) == lowest(&pair[1]))
    };
    let is_ascending =
        |it: &Declared| it.range.as_ref().is_some_and(|(_, range)| range.left < range.right);
    if let [first, .., last] = &all[..]
        && let Some((left, right)) = highest(last).zip(lowest(first))
        && all.windows(2).all(is_next)
        && !all.iter().any(is_ascending)
    {
        let shifted = |it: &Declared| Piece {
            shift: lowest(it).unwrap_or(right).abs_diff(right),
            ..it.piece.clone()
        };
        let range = BitRange { left, right, is_signed: false };
        return vec![signal(name, first.kind, range, all.iter().map(shifted).collect())];
    }
    let alone = |Declared { kind, piece, range }: &Declared| {
        let (brackets, range) = range.clone().unwrap_or_else(|| {
            let left = piece.width.saturating_sub(1).try_into().unwrap_or(i32::MAX);
            (String::new(), BitRange { left, right: 0, is_signed: false })
        });
        let is_whole = all.len() == 1 && brackets.contains(':');
        signal(
            if is_whole { name.clone() } else { name.clone() + &brackets },
            *kind,
            range,
            vec![piece.clone()],
        )
    };
    all.iter().map(alone).collect()
}

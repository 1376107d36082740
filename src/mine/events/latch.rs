//! The one form of all rules about events.
//!
//! | rule | set at the start | set by | cleared by | bans |
//! |---|---|---|---|---|
//! | `b` needs an earlier `a` | yes | | `a` | `b` |
//! | `a` is followed by `b` | no | `a` | `b` | the end |
//! | no `b` after `a` | no | `a` | | `b` |
//! | `b` comes directly after `a` | no | `a` | any event | all but `b` |

/// A flag that some events set and others clear.
#[derive(Clone, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub(super) struct Latch {
    pub is_set_at_start: bool,
    /// Ascending, as are the clearers. No event is both.
    pub setters: Vec<usize>,
    /// `None` if any event clears it.
    pub clearers: Option<Vec<usize>>,
}

/// While the latch is set, the banned events cannot happen. The end of the run may be among them.
#[derive(Clone, Debug)]
pub(super) struct Rule {
    pub latch: Latch,
    /// Each with the bits that banning it saves.
    pub bans: Vec<(usize, f32)>,
}

impl Latch {
    /// How many events it names.
    pub fn size(&self) -> usize {
        self.setters.len() + self.clearers.as_ref().map_or(0, Vec::len)
    }

    pub fn is_cleared_by(&self, event: usize) -> bool {
        self.clearers.as_ref().is_some_and(|clearers| clearers.contains(&event))
    }

    /// The latches that differ from it in the start, or in the role of one of so many `events`.
    pub fn neighbours(&self, events: usize) -> Vec<Self> {
        let toggled = |list: &[usize], event: usize| {
            let mut list = list.to_vec();
            match list.binary_search(&event) {
                Ok(place) => drop(list.remove(place)),
                Err(place) => list.insert(place, event),
            }
            list
        };
        let mut all = vec![Self { is_set_at_start: !self.is_set_at_start, ..self.clone() }];
        for event in 0..events {
            if !self.is_cleared_by(event) {
                all.push(Self { setters: toggled(&self.setters, event), ..self.clone() });
            }
            if let Some(clearers) =
                self.clearers.as_ref().filter(|_| !self.setters.contains(&event))
            {
                all.push(Self { clearers: Some(toggled(clearers, event)), ..self.clone() });
            }
        }
        all.retain(|latch| latch.is_set_at_start || !latch.setters.is_empty());
        all
    }

    /// The latch that only the start sets, and the one that only the events set. Together they are this one.
    pub fn halves(&self) -> Vec<Self> {
        let from_start = self.is_set_at_start.then(|| Self { setters: Vec::new(), ..self.clone() });
        let from_events =
            (!self.setters.is_empty()).then(|| Self { is_set_at_start: false, ..self.clone() });
        from_start.into_iter().chain(from_events).collect()
    }
}

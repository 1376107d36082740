//! Takes the pieces of one input, applies the options for reading to each, and hands it to a watch.

use std::sync::mpsc::sync_channel;
use std::thread;

use automata::limits::Limits;
use automata::words::RecordedRuns;
use automata::{Error, Result, message, shown};
use readers::{Observations, ReadOptions};
use traces::monitor::{FirstViolation, Interruption, Watch};
use traces::{Filter, Piece};

use super::Monitor;
use crate::library::reading::{InputKind, give_signs};
use crate::library::rules::Rules;

/// Why an input is not read to its end.
pub(super) enum Halt {
    Failed(Error),
    /// Later steps show that the earlier ones were misread. This is the error for an input that cannot be read again.
    Misread(Error),
    Broken(FirstViolation),
}

impl From<Error> for Halt {
    fn from(error: Error) -> Self {
        Self::Failed(error)
    }
}

impl Halt {
    pub fn into_error(self) -> Error {
        match self {
            Self::Failed(error) | Self::Misread(error) => error,
            Self::Broken(_) => unreachable!("a violation is no error"),
        }
    }
}

pub(super) struct Watcher {
    name: String,
    rules: Rules,
    is_ltlf: bool,
    options: ReadOptions,
    filter: Filter,
    fails_fast: bool,
    block: Option<usize>,
    /// It is made for the first piece, which tells whether `last` is a variable.
    watch: Option<Watch>,
}

impl Watcher {
    pub fn new(name: &str, monitor: &Monitor) -> Self {
        let options = monitor.reader.options_of_runs();
        Self {
            name: name.into(),
            rules: monitor.rules.clone(),
            is_ltlf: monitor.reader.has_whole_runs(),
            filter: Filter::new(&options.conditions, &options.absent, name),
            options,
            fails_fast: monitor.fail_fast,
            block: monitor.piece,
            watch: None,
        }
    }

    pub fn has_begun(&self) -> bool {
        self.watch.is_some()
    }

    /// If the piece comes with a `refutation`, the earlier ones were misread.
    pub fn take(&mut self, mut piece: Piece, refutation: Option<Error>) -> Result<(), Halt> {
        // No size is at stake here. The call notices a timeout or a cancellation.
        Limits::default().check("the check", 0, 0)?;
        give_signs(&mut piece.recording, &self.options.signed, &self.name)?;
        self.filter.apply(&mut piece)?;
        let watch = match &mut self.watch {
            Some(watch) => watch,
            none => {
                let rules = self.rules.for_runs(self.is_ltlf)?;
                let rules = rules.0.about(&|name| piece.recording.can_evaluate(name))?.into_owned();
                let watch = none.insert(Watch::new(rules, &self.options.absent, &self.name));
                watch.fails_fast = self.fails_fast;
                watch.block = self.block;
                watch
            }
        };
        let outcome = match refutation {
            None => watch.add(piece),
            // A text where a rule needs a number is an error however the input is read.
            Some(error) => match watch.examine(piece) {
                misfit @ Err(Interruption::Misfit(_)) => misfit,
                _ => return Err(Halt::Misread(error)),
            },
        };
        outcome.map_err(|interruption| {
            halt_for(interruption, &Rules(watch.rules().clone()), &self.name)
        })
    }

    /// Gives the `monitor` the runs, which begin on the lines `starts`, once the reading has had this `outcome`.
    pub fn hand_over(
        self,
        outcome: Result<(), Halt>,
        monitor: &mut Monitor,
        kind: InputKind,
        (starts, observations): (Vec<u32>, Observations),
    ) -> Result<(), Halt> {
        let first_ordinal = monitor.reader.words_so_far();
        let recording = match (outcome, self.watch) {
            (Err(Halt::Broken(violation)), Some(watch)) => {
                let ordinal = first_ordinal + violation.ordinal;
                monitor.stopped_by = Some(FirstViolation { ordinal, ..violation });
                watch.into_recording()
            }
            (Ok(()), Some(watch)) => {
                self.filter.finish()?;
                let rules = Rules(watch.rules().clone());
                let watched = watch
                    .finish()
                    .map_err(|interruption| halt_for(interruption, &rules, &self.name))?;
                monitor.readings.push((rules.propositions().to_vec(), self.name.clone()));
                let verdicts = watched.verdicts.into_iter();
                monitor.verdicts.extend(
                    verdicts.map(|(ordinal, verdicts)| (first_ordinal + ordinal, verdicts)),
                );
                watched.recording
            }
            (outcome, _) => return outcome,
        };
        monitor.reader.add_watched(&self.name, recording, starts, kind, observations);
        Ok(())
    }
}

fn halt_for(interruption: Interruption, rules: &Rules, file: &str) -> Halt {
    match interruption {
        Interruption::Misfit(misfit) => Halt::Failed(rules.error_of(misfit)),
        Interruption::NewMeaning(proposition) => Halt::Misread(Error::Invalid(message![
            format!(
                "{} gets its meaning only late in {file}, ",
                shown(&rules.propositions()[proposition])
            ),
            "and a pipe cannot be read again; save the input as a file"
        ])),
        Interruption::Broken(violation) => Halt::Broken(violation),
    }
}

/// Hands each item that `produce` sends to `consume`. A send returns false once `consume` has failed.
///
/// `produce` gets a second thread, unless the pipeline `is_eager`. After a violation, such a thread would keep
/// waiting for input.
pub(super) fn pipeline<T: Send, R: Send>(
    is_eager: bool,
    produce: impl FnOnce(&mut dyn FnMut(T) -> bool) -> Result<R> + Send,
    mut consume: impl FnMut(T) -> Result<(), Halt>,
) -> Result<R, Halt> {
    /// So many items wait at most, which evens out the two speeds.
    const WAITING: usize = 4;
    keep_freed_memory();
    if is_eager || rayon::current_num_threads() == 1 {
        let mut consumed = Ok(());
        let produced = produce(&mut |item| {
            consumed = consume(item);
            consumed.is_ok()
        });
        return consumed.and_then(|()| Ok(produced?));
    }
    thread::scope(|scope| {
        let (sender, receiver) = sync_channel(WAITING);
        let producer = scope.spawn(move || produce(&mut |item| sender.send(item).is_ok()));
        let consumed = receiver.into_iter().try_for_each(consume);
        let produced = producer.join().unwrap_or_else(|panic| std::panic::resume_unwind(panic));
        consumed.and_then(|()| Ok(produced?))
    })
}

/// The allocator of glibc gives freed memory back to the system, unless it has once freed a larger block. Each piece
/// would then have to get its pages anew, which takes up to a third of the time.
fn keep_freed_memory() {
    const MORE_THAN_SOME_PIECES: usize = 16 << 20;
    drop(std::hint::black_box(Vec::<u8>::with_capacity(MORE_THAN_SOME_PIECES)));
}

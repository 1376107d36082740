//! SPIN's replay of a trail, `spin -t -p -g`, as `guided.c` prints it.
//!
//! Each step lists the variables that it changes, and the values after it are a letter. The steps after
//! `START OF CYCLE` repeat. The first state is not shown, so a value may be unknown at first. The final
//! values are those at the start of the cycle, which settles each variable that is not changed before that.
//! A simulation, `spin -p -g`, looks alike, and has no cycle.

use crate::columns::Observations;
use crate::states::{Collector, Datum, Verdicts};
use automata::shown;
use automata::text::{Fault, Parsed, offset_in};
use automata::words::VariableType;
use indexmap::IndexMap;

const CYCLE: &str = "<<<<<START OF CYCLE>>>>>";
const END: &str = "spin: trail ends after";
/// Only a simulation shows how the first processes are made.
const SIMULATION: &str = "(:root:) creates proc";
const REPLAY: &str =
    "`spin -t -p -g model.pml` replays a trail, and `-w` adds the fields of structures";
/// SPIN goes on after these, but what it shows is then not the run that was found.
const TROUBLES: [&str; 5] = [
    "transition failed",
    "embedded c code",
    "depth-limit",
    "no matching stmnt",
    "cannot find trail file",
];

pub(crate) fn recognizes(line: &str) -> bool {
    line == CYCLE
        || line.starts_with(END)
        || line.starts_with("(Spin Version ")
        || step(line).is_some_and(|found| found.1.contains("(state "))
}

/// A simulation reports a failed assertion as an error, and a deadlock as a timeout.
pub(crate) fn shows_only_an_example(log: &str) -> bool {
    let shows_violation =
        log.contains("Error:") || log.lines().any(|line| line.trim() == "timeout");
    log.contains(SIMULATION) && !log.contains(END) && !shows_violation
}

/// Whether `line` is the last of a run, such as `2 processes created`.
fn counts_processes(line: &str) -> bool {
    line.ends_with(" process created") || line.ends_with(" processes created")
}

/// The depth and the rest of a line like `4: proc 0 (door:1) …`. What the model prints may precede it.
fn step(line: &str) -> Option<(&str, &str)> {
    line.match_indices("proc ").find_map(|(at, word)| {
        let before = line[..at].trim_end().strip_suffix(':')?;
        let depth = &before[before.trim_end_matches(|c: char| c.is_ascii_digit()).len()..];
        let rest = line[at + word.len()..].trim_start();
        (!depth.is_empty() && rest.starts_with(|c: char| c.is_ascii_digit() || c == '-'))
            .then_some((depth, rest))
    })
}

struct Step<'a> {
    offset: usize,
    depth: &'a str,
    statements: Vec<&'a str>,
    values: Vec<(&'a str, &'a str)>,
}

#[derive(Default)]
struct Replay<'a> {
    offset: usize,
    steps: Vec<Step<'a>>,
    cycle_start: Option<usize>,
    /// Once the trail has ended.
    last_values: Option<IndexMap<&'a str, &'a str>>,
}

/// A variable is taken as a Boolean if it is only ever 0 or 1, here and `in_all_files`.
pub(crate) fn read(
    text: &str,
    in_all_files: &Observations,
    collector: &mut Collector,
) -> Parsed<()> {
    let (replays, verdicts) = parse(text)?;
    // SPIN also says this if both were written within one second.
    let stale = |offset| {
        Fault::new(offset, "SPIN says that the model may have changed since its trail was found")
    };
    collector.warnings.extend(text.find("is newer than").map(stale));
    let values = replays.iter().flat_map(|replay| {
        replay
            .steps
            .iter()
            .flat_map(|step| step.values.iter().copied())
            .chain(replay.last_values.iter().flatten().map(|(name, value)| (*name, *value)))
    });
    let known = in_all_files.iter().filter(|(_, seen)| seen.kind > Some(VariableType::Boolean));
    let mut numbers = rustc_hash::FxHashSet::from_iter(known.map(|(name, _)| name.as_str()));
    numbers.extend(values.filter(|(_, value)| !["0", "1"].contains(value)).map(|(name, _)| name));
    let datum = |name: &str, value: &str| {
        if numbers.contains(name) { Datum::atom(value) } else { Datum::Boolean(value == "1") }
    };
    replays.iter().try_for_each(|replay| replay.add_to(collector, &datum))?;
    collector.conclude(verdicts, Some(REPLAY))
}

fn parse(text: &str) -> Parsed<(Vec<Replay<'_>>, Verdicts)> {
    // SPIN indents values by two tabs, and what the model prints by spaces.
    let has_tabs = text.contains('\t');
    let is_simulation = text.contains(SIMULATION);
    let is_end =
        |line: &str| line.contains(END) || (is_simulation && line.starts_with("#processes:"));
    let mut replays = Vec::<Replay>::new();
    let mut verdicts = Verdicts::default();
    let mut is_open = false;
    for whole in text.lines() {
        let line = whole.trim();
        let offset = offset_in(text, whole);
        let is_indented = if has_tabs { whole.starts_with("\t\t") } else { whole.starts_with(' ') };
        let value = line
            .split_once(" = ")
            .filter(|(name, value)| is_indented && !name.contains(' ') && !value.contains(' '));
        let step = step(line).filter(|found| !found.1.starts_with('-'));
        let is_trouble = TROUBLES.iter().any(|trouble| line.contains(trouble));
        if is_trouble && value.is_none() && !(is_simulation && line.starts_with("depth-limit")) {
            return Err(Fault::new(
                offset,
                format!("SPIN could not replay the trail faithfully: {}", shown(line)),
            ));
        }
        // After the end, the lines of processes only say where they stand.
        let is_move = step.is_some_and(|found| found.1.ends_with(']'));
        let has_ended = replays.last().is_none_or(|last| last.last_values.is_some());
        if (is_move || line.contains(CYCLE) || line.contains(END)) && has_ended {
            replays.push(Replay { offset, ..Replay::default() });
            is_open = true;
        }
        read_report(line, offset, &mut verdicts);
        let Some(replay) = replays.last_mut().filter(|_| is_open) else { continue };
        match (step, value, &mut replay.last_values) {
            (_, Some((name, value)), Some(last)) => _ = last.insert(name, value),
            (_, _, Some(_)) => is_open = !counts_processes(line),
            (_, Some(pair), None) => {
                replay.steps.last_mut().into_iter().for_each(|last| last.values.push(pair))
            }
            (Some((depth, rest)), ..) => {
                let is_same = replay.cycle_start != Some(replay.steps.len())
                    && replay.steps.last().is_some_and(|last| last.depth == depth);
                if !is_same {
                    replay.steps.push(Step {
                        offset,
                        depth,
                        statements: Vec::new(),
                        values: Vec::new(),
                    });
                }
                let statement =
                    rest.split_once("(state ").and_then(|halves| halves.1.split_once('['));
                replay
                    .steps
                    .last_mut()
                    .into_iter()
                    .for_each(|last| last.statements.extend(statement.map(|halves| halves.1)));
            }
            _ if line.contains(CYCLE) => replay.cycle_start = Some(replay.steps.len()),
            _ if is_end(line) => replay.last_values = Some(IndexMap::new()),
            // If all processes have ended, a simulation does not list the final values.
            _ if is_simulation && counts_processes(line) => {
                let values = replay.steps.iter().flat_map(|step| step.values.iter().copied());
                replay.last_values = Some(values.collect());
                is_open = false;
            }
            _ => {}
        }
    }
    Ok((replays, verdicts))
}

/// Reads a line of the verifier's report.
fn read_report(line: &str, offset: usize, verdicts: &mut Verdicts) {
    if let Some((_, errors)) =
        line.strip_prefix("State-vector").and_then(|rest| rest.rsplit_once("errors: "))
    {
        *(if errors == "0" { &mut verdicts.some_hold } else { &mut verdicts.some_fail }) = true;
    } else if line.contains("max search depth too small") {
        verdicts.bounded(offset, "the greatest depth of the search");
    } else if line.starts_with("Bit statespace search")
        || line.contains("out of memory")
        || line.contains("-DMEMLIM bound")
    {
        verdicts.undecided(offset, line);
    }
}

impl Replay<'_> {
    fn add_to(&self, collector: &mut Collector, datum: &dyn Fn(&str, &str) -> Datum) -> Parsed<()> {
        let fault = |cause: &str| Fault::new(self.offset, cause.to_owned());
        let last = self
            .last_values
            .as_ref()
            .ok_or_else(|| fault("this replay is cut off before `trail ends`"))?;
        let hint = "the trail to a failed assertion is finite; `pan -a` finds cycles";
        let start = self.cycle_start.unwrap_or(self.steps.len());
        if self.steps.is_empty() || last.is_empty() {
            return Err(fault("this replay shows no step, or no variable").hint(REPLAY));
        }
        let latest = |steps: &[Step<'_>]| -> IndexMap<String, String> {
            steps
                .iter()
                .flat_map(|step| &step.values)
                .map(|&(name, value)| (name.into(), value.into()))
                .collect()
        };
        let before_cycle = latest(&self.steps[..start]);
        let at_end = latest(&self.steps);
        let names = last
            .keys()
            .copied()
            .chain(at_end.keys().map(String::as_str).filter(|name| !last.contains_key(name)));
        for name in Vec::from_iter(names).into_iter() {
            let final_value = match (last.get(name), at_end.get(name)) {
                (Some(&value), _) => value,
                // The local variables of a process end with it.
                (None, Some(value)) if name.contains(':') => value,
                _ => return Err(fault("this replay is cut off within its final values")),
            };
            let may_be_hidden = at_end.is_empty() || name.contains('.');
            let is_hidden = may_be_hidden && !at_end.contains_key(name) && self.sets(name);
            let differs = |known: &IndexMap<String, String>| {
                known.get(name).is_some_and(|value| value != final_value)
            };
            if collector.selection.keeps(name)
                && (is_hidden || differs(&at_end) || differs(&before_cycle))
            {
                return Err(fault(&format!(
                    "the steps of this replay do not show all values of {}",
                    shown(name)
                ))
                .hint(REPLAY));
            }
            match before_cycle.contains_key(name) {
                true => collector.forget(name),
                false => collector.assign(name, &datum(name, final_value)),
            }
        }
        for step in &self.steps {
            let values = IndexMap::<_, _>::from_iter(step.values.iter().copied());
            for (name, value) in values {
                collector.assign(name, &datum(name, value));
            }
            collector.end_letter(step.offset);
        }
        match self.cycle_start {
            // If only the claim moves in the cycle, the model stays where it is.
            Some(start) => collector.end_trace(self.offset, start.min(self.steps.len() - 1)),
            None => collector.end_finite_trace(self.offset, hint),
        }
        Ok(())
    }

    /// Whether a statement assigns to the variable of which `name` is a part, or receives into it.
    fn sets(&self, name: &str) -> bool {
        let variable = name.split(['.', '[']).next().unwrap_or(name);
        let is_part = |text: &str| {
            text.strip_prefix(variable)
                .is_some_and(|rest| rest.is_empty() || rest.starts_with(['.', '[', ']']))
        };
        let sets = |statement: &&str| match statement.split_once(" = ") {
            Some((target, _)) => is_part(target),
            None => statement
                .split_once('?')
                .is_some_and(|(_, targets)| targets.split(',').any(is_part)),
        };
        self.steps.iter().any(|step| step.statements.iter().any(sets))
    }
}

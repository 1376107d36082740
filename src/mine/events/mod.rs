//! Mines the rules about the order of events, such as `!read W open` and `G(open -> F close)`.
//!
//! Every rule is a `latch` that bans some events while it is set. The `search` picks the latches that save the most
//! bits, by their `scoring` on bit sets of `positions`. An event is a plain letter, or a value of a variable that has
//! many. Only whole runs get rules about their end.

mod latch;
mod phrasing;
mod positions;
mod pruning;
mod scoring;
mod search;
#[cfg(test)]
mod tests;
mod tuning;

use self::phrasing::{Phrase, Phraser};
use self::positions::{Positions, Sequence};
use self::search::Search;
use self::tuning::TUNING;
use crate::mined::{Mined, MiningTask};
use crate::property::{Evidence, Property};
use automata::Result;
use automata::limits::MAX_PROPOSITIONS;
use automata::search::{Control, if_done};
use automata::words::{Letter, RecordedRuns, RunMarker, VariableType};
use indexmap::IndexMap;
use samples::Sample;
use traces::Recording;

/// With fewer values, the rules over two steps and the contrast words say all there is about a variable.
const FEWEST_VALUES: usize = 4;

/// The `earlier` properties, and then the rules about events.
pub(crate) fn extended(
    earlier: &Mined,
    task: &MiningTask,
    effort: f64,
    control: &Control,
) -> Result<Mined> {
    /// A low effort shortens the searches for other properties. These rules are cheap, and are found anyway.
    const LEAST_EFFORT: f64 = 0.05;
    let mut mined = earlier.clone();
    let variables = variables_with_events(earlier, task);
    let work = (TUNING.work * effort.max(LEAST_EFFORT)) as u64 / variables.len().max(1) as u64;
    for (variable, names) in variables {
        let events = Vec::from_iter(
            names.into_iter().map(|name| (mined.names.insert_full(name.clone()).0, name)),
        );
        let run_marker = RunMarker::place_in(&mined.names).filter(|_| task.runs.has_whole_runs());
        let found = properties_of(&variable, &events, run_marker, task, work, control)?;
        let variable = Some(variable).filter(|name| !name.is_empty());
        mined.properties.extend(
            found.into_iter().map(|property| Property { variable: variable.clone(), ..property }),
        );
    }
    Ok(mined)
}

/// The variables whose values are events, each with the propositions for its values.
fn variables_with_events(earlier: &Mined, task: &MiningTask) -> IndexMap<String, Vec<String>> {
    let recording = Recording::of(task.runs.origins.runs());
    let names = task.runs.basic_propositions();
    let is_alone = recording.listed == 1;
    let mut variables = IndexMap::<String, Vec<String>>::new();
    for (variable, name) in task.runs.variables_of(&names).into_iter().zip(names) {
        if variable.kind >= VariableType::Text {
            variables.entry(variable.name).or_default().push(name);
        }
    }
    // A log that has only one column lists events, even if it numbers them.
    if is_alone
        && matches!(recording.all_variables[0].kind, VariableType::Integer | VariableType::Text)
    {
        let values = recording.assignments(0, MAX_PROPOSITIONS - 1).into_iter().flatten();
        variables.insert(
            recording.all_variables[0].name.clone(),
            values.map(|value| value.name).collect(),
        );
    }
    variables.retain(|name, values| {
        let is_settled =
            earlier.variables.iter().any(|it| it.coverage.name == *name && it.is_closed)
                || task.inputs.contains(name);
        (name.is_empty() || is_alone || values.len() >= FEWEST_VALUES)
            && !values.is_empty()
            && !is_settled
    });
    variables
}

/// The events of each line of `words`, whose first propositions are so many `events`.
fn sequences(words: &Sample, events: usize) -> Vec<Sequence> {
    let end = events as u16;
    let places =
        Vec::from_iter((0..words.names().len()).filter(|&place| Some(place) != words.run_marker()));
    let number = |letter| {
        let event = words
            .alphabet
            .least(letter)
            .true_propositions()
            .find_map(|name| places.binary_search(&name).ok());
        event.map_or(end + 1, |event| event as u16)
    };
    let numbers = Vec::from_iter(Letter::first(words.alphabet.len()).map(number));
    let are_whole = words.end_letter().is_some();
    let sequence = |line: usize| {
        let word = words.examples.get(line).word;
        let of = |letters: &[Letter]| Vec::from_iter(letters.iter().map(|&letter| numbers[letter]));
        // After one round of a loop, a latch does the same in each further round.
        let rest = if are_whole { vec![end] } else { of(word.cycle()).repeat(2) };
        Sequence { events: [of(word.spoke()), rest].concat(), occurrences: words.occurrences(line) }
    };
    (0..words.len()).map(sequence).collect()
}

/// Runs from all over the sample, as many as the search can afford. A run is drawn as often as it occurs.
fn working_set(runs: &[Sequence]) -> Vec<&Sequence> {
    let all: usize = runs.iter().map(|run| run.events.len() * run.occurrences).sum();
    let mut chosen = Vec::new();
    let mut passed = 0;
    let mut taken = 0;
    for run in runs.iter().flat_map(|run| std::iter::repeat_n(run, run.occurrences)) {
        if taken * all <= passed * TUNING.positions {
            taken += run.events.len();
            chosen.push(run);
        }
        passed += run.events.len();
    }
    chosen
}

/// The rules about these `events`, in the order in which a typical run meets them.
fn properties_of(
    variable: &str,
    events: &[(usize, String)],
    run_marker: Option<usize>,
    task: &MiningTask,
    work: u64,
    control: &Control,
) -> Result<Vec<Property>> {
    let names = events
        .iter()
        .map(|(_, name)| name.clone())
        .chain(run_marker.map(|_| RunMarker.to_string()));
    let words = task.runs.spelled_with(&Vec::from_iter(names));
    let (lines, runs): (Vec<usize>, Vec<Sequence>) = sequences(&words, events.len())
        .into_iter()
        .enumerate()
        .filter(|(_, run)| !run.events.is_empty())
        .unzip();
    if runs.is_empty() {
        return Ok(Vec::new());
    }
    let all = Positions::new(runs.iter(), events.len() + 1);
    // Of a very long run, the search sees only the beginning.
    let beginning = |run: &Sequence| Sequence {
        events: run.events[..run.events.len().min(TUNING.positions)].to_vec(),
        ..*run
    };
    let beginnings = Vec::from_iter(
        runs.iter().filter(|run| run.events.len() > TUNING.positions).map(beginning),
    );
    let mut chosen = working_set(&runs);
    chosen.retain(|run| run.events.len() <= TUNING.positions);
    chosen.extend(beginnings.first());
    let scale = runs.iter().map(|run| run.events.len() * run.occurrences).sum::<usize>() as f64
        / chosen.iter().map(|run| run.events.len()).sum::<usize>() as f64;
    let mut search = Search::new(&runs, chosen, &all, task.allows_exceptions);
    if_done(search.run(&mut control.budget(work)))?;

    let is_total =
        runs.iter().flat_map(|run| &run.events).all(|&event| usize::from(event) <= events.len());
    let phraser = Phraser { variable, events, run_marker, is_total };
    let weighed = |Phrase { rule, formula, implication, description }: Phrase| {
        let banned = Vec::from_iter(rule.bans.iter().map(|&(event, _)| event));
        // A rule is tested where its latch is set. If only the start sets it, that is where a banned event comes.
        let subjects = match (&rule.latch.setters[..], &rule.latch.clearers) {
            ([], None) => !all.after_the_first(),
            ([], Some(_)) => all.of_any(&banned),
            (setters, _) => all.of_any(setters),
        };
        let tested = all.runs_with(&subjects);
        let tested_runs: usize = tested.iter().map(|&(run, _)| runs[run].occurrences).sum();
        let progress: f64 = tested
            .iter()
            .map(|&(run, step)| {
                (runs[run].occurrences * step) as f64 / runs[run].events.len() as f64
            })
            .sum();
        let bits = scale * rule.bans.iter().map(|&(_, bits)| f64::from(bits)).sum::<f64>();
        let tests = all.each_run(&subjects).map(|(run, _)| runs[run].occurrences).sum();
        let exception = |(run, step): (usize, usize)| {
            let is_end = usize::from(runs[run].events[step]) == events.len();
            let step = step - usize::from(is_end && step > 0);
            words.examples.ordinals(lines[run]).map(move |ordinal| (ordinal, step))
        };
        let broken = all.runs_with(&(all.under(&rule.latch) & &all.of_any(&banned)));
        let property = Property {
            implication,
            description: Some(description),
            exceptions: broken.into_iter().flat_map(exception).collect(),
            ..Property::new(formula, Evidence { tests, bits, runs: Some(tested_runs) })
        };
        (progress / tested_runs.max(1) as f64, property)
    };
    let mut properties = Vec::from_iter(
        pruning::pruned(&search.rules, &search.scorer, &all)
            .iter()
            .flat_map(|rule| phraser.phrases(rule))
            .map(weighed),
    );
    properties.sort_by(|a, b| a.0.total_cmp(&b.0));
    Ok(properties.into_iter().map(|(_, property)| property).collect())
}

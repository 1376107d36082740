//! Whether the names in a rule mean something in a sample.
//!
//! A name that the sample lacks would be false in each step, and a rule such as `G!eror` would pass. Recorded runs
//! answer for themselves. Words have only the names of their header, or else those that occur in them.

use automata::words::{Misfit, RunMarker, doubt_about, places_of};
use automata::{Message, SHOWN_CHARACTERS, abridged, message, shown};
use ltl::Comparison;

use crate::sample::Sample;

/// The end of an error message, if `proposition` computes with a variable, as `n < 3` does. Words that do not list it
/// cannot decide it. They do decide an unlisted `mode = busy`, whose value just never occurs.
pub fn needs_values(proposition: &str) -> Option<String> {
    let comparison = Comparison::parse(proposition, &|_| false).filter(Comparison::computes)?;
    let lacking = comparison.references().next();
    let lacking = lacking.map_or("numbers".into(), |it| format!("variable `{}`", it.variable));
    Some(format!(
        "names `{proposition}`, but the words have no {lacking}; \
         only a table, a waveform or a model checker's trace has values to compare"
    ))
}

/// The end of an error message for a `name` that a header with these `names` lacks. A header lists only those values
/// of a variable that occur, so another value is a mistake only if it nearly matches one.
fn unlisted(name: &str, names: &[String], propositions: &[String]) -> Option<Message> {
    let Some((variable, value)) = name.split_once(" = ") else {
        let known = abridged(names.join(", "), SHOWN_CHARACTERS);
        return Some(message![
            format!("names {}, but the header lists only {known}; ", shown(name)),
            "the option `absent` says that it is meant, and false in each step"
        ]);
    };
    let unnamed = names.iter().filter(|name| !propositions.contains(name));
    let values = unnamed.filter_map(|name| name.strip_prefix(variable)?.strip_prefix(" = "));
    match names.iter().any(|name| name.split_once(" = ").is_some_and(|it| it.0 == variable)) {
        true => doubt_about(value, false, values),
        false => unlisted(variable, names, propositions),
    }
}

/// The end of an error message for a `name` that is not among the `names` of some words, unless the user has declared
/// it `absent`. If it `must_be_listed`, any such name is a mistake. Otherwise only a near match is.
pub fn doubt_about_new_name(
    name: &str,
    names: &[String],
    propositions: &[String],
    absent: &[String],
    must_be_listed: bool,
) -> Option<Message> {
    let value = name.split_once(" = ").map(|(_, value)| value);
    if absent.iter().any(|meant| meant == name || Some(meant.as_str()) == value) {
        return None;
    } else if must_be_listed {
        return unlisted(name, names, propositions);
    }
    let unnamed = names.iter().filter(|name| !propositions.contains(name));
    doubt_about(name, false, unnamed.map(String::as_str))
}

impl Sample {
    /// Whether it names this proposition, or has the variables that it is about.
    pub fn has_proposition(&self, name: &str) -> bool {
        self.names().iter().any(|known| known == name)
            || self.origins.runs().is_some_and(|runs| runs.can_evaluate(name))
    }

    /// The first of the `propositions` that needs values which the sample lacks, or that misuses those which it has.
    /// In words, a new name may be a further proposition.
    pub fn misfit_of_values(&self, propositions: &[String]) -> Option<Misfit> {
        let in_words =
            self.misfit_in_words(propositions, |name| needs_values(name).map(Message::from));
        in_words.or_else(|| {
            let origins = &self.origins;
            let ends = origins.files.iter().skip(1).map(|file| file.1).chain([usize::MAX]);
            let files = origins
                .files
                .iter()
                .zip(ends)
                .map(|((name, first), end)| (name.as_str(), *first..end));
            let mut asked = propositions.to_vec();
            let run_marker = RunMarker::place_in(propositions).filter(|_| self.has_whole_runs());
            run_marker.inspect(|&place| _ = asked.remove(place));
            let misfit = origins.runs()?.misfit(&asked, &origins.absent, &Vec::from_iter(files))?;
            let is_after_marker = run_marker.is_some_and(|place| place <= misfit.proposition);
            Some(Misfit {
                proposition: misfit.proposition + usize::from(is_after_marker),
                ..misfit
            })
        })
    }

    /// The first of the `propositions` that has no sure meaning. With `may_have_more`, they may go beyond a header.
    pub fn misfit(&self, propositions: &[String], may_have_more: bool) -> Option<Misfit> {
        let must_be_listed = self.origins.lists_names && !may_have_more;
        let doubt = |name: &str| {
            if self.leaves_other_names_open() {
                return None;
            }
            let absent = &self.origins.absent;
            doubt_about_new_name(name, self.names(), propositions, absent, must_be_listed)
        };
        self.misfit_of_values(propositions).or_else(|| self.misfit_in_words(propositions, doubt))
    }

    /// `cause` is asked about each proposition that the sample does not name, if some line is a mere word.
    fn misfit_in_words(
        &self,
        propositions: &[String],
        cause: impl Fn(&str) -> Option<Message>,
    ) -> Option<Misfit> {
        let places = places_of(propositions, self.names());
        let is_run_marker = |name: &str| self.has_whole_runs() && RunMarker::is(name);
        let mut lacking = propositions
            .iter()
            .enumerate()
            .filter(|&(it, name)| places[it].is_none() && !is_run_marker(name));
        let misfit = lacking
            .find_map(|(proposition, name)| Some(Misfit { proposition, cause: cause(name)? }))?;
        (0..self.len()).any(|line| self.run(line).is_none()).then_some(misfit)
    }
}

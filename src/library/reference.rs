//! What words are held against: an automaton or rules.

use automata::limits::Limits;
use automata::text::Remark;
use automata::words::{RunMarker, VariableType, places_of};
use automata::{Error, Reading, Result, SHOWN_CHARACTERS, abridged};
use ltl::Specification;
use samples::formats::OpenLetters;
use samples::needs_values;

use super::automaton::Automaton;
use super::rules::Rules;
use super::run_report::RunReport;
use super::sample::Sample;
use super::word::Word;

/// What words are held against. The commands take either in the same places.
#[derive(Clone, Debug)]
pub enum Reference {
    /// The words that it accepts are good.
    Automaton(Box<Automaton>),
    /// The words that break none of them are good.
    Rules(Box<Rules>),
}

impl From<Automaton> for Reference {
    fn from(automaton: Automaton) -> Self {
        Self::Automaton(Box::new(automaton))
    }
}

impl From<Rules> for Reference {
    fn from(rules: Rules) -> Self {
        Self::Rules(Box::new(rules))
    }
}

impl From<Reference> for Specification {
    fn from(reference: Reference) -> Self {
        match reference {
            Reference::Automaton(automaton) => (*automaton).into(),
            Reference::Rules(rules) => (*rules).into(),
        }
    }
}

impl Reference {
    /// The names of its propositions or plain letters.
    pub fn propositions(&self) -> &[String] {
        match self {
            Self::Automaton(automaton) => automaton.propositions(),
            Self::Rules(rules) => rules.propositions(),
        }
    }

    /// Rules become LTLf if they are about `whole_runs`.
    ///
    /// # Errors
    /// As for [`Rules::in_ltlf`].
    pub fn about(self, whole_runs: bool) -> Result<Self> {
        Ok(match self {
            Self::Rules(rules) => rules.for_runs(whole_runs)?.into(),
            other => other,
        })
    }

    /// Rules become LTLf if the `sample` has whole runs, and are read [about](Rules::about) its names.
    ///
    /// # Errors
    /// As for [`Rules::in_ltlf`].
    pub fn about_sample(self, sample: &Sample) -> Result<Self> {
        Ok(match self {
            Self::Rules(rules) => rules.for_runs(sample.has_whole_runs())?.about(sample)?.into(),
            other => other,
        })
    }

    /// An automaton for its language. With `whole_runs`, that is as by [`Automaton::for_whole_runs`].
    ///
    /// # Errors
    /// The automaton outgrows the `limits`.
    pub fn into_automaton(self, whole_runs: bool, limits: &Limits) -> Result<Automaton> {
        match self.about(whole_runs)? {
            Self::Automaton(automaton) if whole_runs => automaton.for_whole_runs(),
            Self::Automaton(automaton) => Ok(*automaton),
            Self::Rules(rules) => rules.conjunction().to_automaton(limits),
        }
    }

    /// The run on a `word` that is written as in a sample, and the warnings about its names. With `whole_runs`, a
    /// finite trace is a run that has ended.
    ///
    /// # Errors
    /// The word is faulty, its instances get different verdicts, or the automaton outgrows the limits.
    pub fn run(
        self,
        word: &str,
        whole_runs: bool,
        open_letters: OpenLetters,
        reading: &Reading,
    ) -> Result<(RunReport, Vec<Remark>)> {
        let alone = word.parse::<Word>().ok();
        let mut remarks = Vec::new();
        if let Some(alone) =
            alone.as_ref().filter(|word| open_letters == OpenLetters::Least && !word.is_plain())
        {
            remarks.extend(self.warning_of_unnamed("the word", alone.names(), whole_runs)?);
        }
        let automaton = match self {
            Self::Automaton(automaton) if whole_runs => {
                automaton.0.run_marker().map(|_| automaton.0)?
            }
            Self::Automaton(automaton) => automaton.0,
            Self::Rules(rules) => {
                let names = alone.as_ref().map_or(&[][..], Word::names);
                let rules = Self::from(rules.for_runs(whole_runs)?.among(names)?);
                // The word may name propositions that no rule is about.
                let mut automaton = rules.into_automaton(whole_runs, &reading.limits)?.0;
                let more = unshared(names, automaton.propositions());
                automaton.propositions.extend(Vec::from_iter(more.into_iter().cloned()));
                automaton
            }
        };
        Ok((RunReport::new(&automaton, word, whole_runs, open_letters, reading)?, remarks))
    }

    /// Warnings of the names that only one of it and `sample` has. They call the sample `what`.
    ///
    /// # Errors
    /// A proposition of the automaton has no sure meaning in the sample. For rules, only a check gives this error.
    pub fn warnings_of_names(&self, what: &str, sample: &Sample) -> Result<Vec<Remark>> {
        let propositions = self.propositions();
        let mut warnings = Vec::new();
        if let Self::Automaton(automaton) = self {
            automaton.require_meaning_in(&sample.0)?;
            // A table has whichever columns were logged.
            let has_variables =
                sample.0.origins.variables().iter().any(|it| it.kind != VariableType::Event);
            let stranger =
                unshared(sample.names(), propositions).into_iter().find(|_| !has_variables);
            let warning =
                |name| format!("{what} names {name:?}, which the automaton does not have");
            warnings.extend(stranger.map(|name| Remark::Warning(warning(name).into())));
        }
        let lacking = sample.lacking(propositions);
        if sample.leaves_other_names_open() && !lacking.is_empty() {
            warnings.push(Remark::Warning(
                format!("{what} never names {}, so any value counts", listed(&lacking)).into(),
            ));
        } else if matches!(self, Self::Automaton(_)) && !sample.0.is_recorded() {
            warnings.extend(self.warning_of_lacking(what, &lacking)?);
        }
        Ok(warnings)
    }

    /// The warning for words that have only these `names`, and so make all other propositions false.
    pub(super) fn warning_of_unnamed(
        &self,
        what: &str,
        names: &[String],
        whole_runs: bool,
    ) -> Result<Option<Remark>> {
        let mut lacking = unshared(self.propositions(), names);
        lacking.retain(|name| !whole_runs || !RunMarker::is(name));
        self.warning_of_lacking(what, &lacking)
    }

    /// A plain letter says that all others are false, so nothing is lacking there. Fails for a comparison that would
    /// need values.
    fn warning_of_lacking(&self, what: &str, lacking: &[&String]) -> Result<Option<Remark>> {
        let (owner, whose) = match self {
            Self::Automaton(automaton) if automaton.is_plain() => return Ok(None),
            Self::Automaton(_) => ("the automaton", "the automaton's"),
            Self::Rules(_) => ("a rule", "the rules'"),
        };
        if let Some(cause) = lacking.iter().find_map(|name| needs_values(name)) {
            return Err(Error::Invalid(format!("{owner} {cause}").into()));
        }
        let warning = || {
            Remark::Warning(
                format!("{what} lacks {whose} {}, taken as false", listed(lacking)).into(),
            )
        };
        Ok((!lacking.is_empty()).then(warning))
    }
}

fn listed(names: &[&String]) -> String {
    let quoted = Vec::from_iter(names.iter().map(|name| format!("{name:?}")));
    abridged(quoted.join(", "), SHOWN_CHARACTERS)
}

/// Those of the `names` that are not among the `others`.
pub(super) fn unshared<'a>(names: &'a [String], others: &[String]) -> Vec<&'a String> {
    names
        .iter()
        .zip(places_of(names, others))
        .filter(|pair| pair.1.is_none())
        .map(|pair| pair.0)
        .collect()
}

//! The rounds with the teacher, whose answers must agree with all that is known.
//!
//! A hypothesis that gets a known open letter wrong is refuted here, and costs no round. Each new word of the teacher
//! also goes to the membership oracle, since learning would never end if the two disagreed.

use std::borrow::Cow;

use automata::search::Attempt;
use automata::words::{Alphabet, Example, JointAlphabet, Lasso, Numbering, Word, check_names};
use automata::{Automaton, Error, Result, SHOWN_CHARACTERS, abridged, message};
use samples::{AutomatonVerdicts, Sample};

use super::{Knowledge, Witness};
use crate::active::oracles::has_passed;
use crate::pipeline::wrong_instances;
use crate::task::SPECIFICATION_WORK;

/// The message of an oracle's error is plain text, since a caller's oracle may write it too.
const OTHER_READING: &str = "if a letter such as `req` means that only `req` holds, use --open-letters least, which is `open_letters` in the libraries";

/// The recorder gets all words after each round as long as they are this few, and then less often.
const FEW_WORDS: usize = 2000;
/// So many hypotheses in a row may be wrong on instances of known lines before they count as rounds.
const FREE_MISSES: usize = 20;

/// The teacher's answer to a wrong hypothesis.
pub(crate) struct Refutation {
    /// The teacher's words, over the letters of this knowledge.
    pub words: Vec<Lasso>,
    /// False if a known line has refuted the hypothesis, or if the teacher has brought in new names.
    pub is_from_teacher: bool,
}

impl Knowledge<'_> {
    /// `hypothesis` in the form in which it would be returned. The teacher sees only this form.
    pub fn in_final_form<'h>(&self, hypothesis: &'h Automaton) -> Result<Cow<'h, Automaton>> {
        Ok(match self.run_marker {
            Some(_) => Cow::Owned(hypothesis.for_whole_runs()?),
            None => Cow::Borrowed(hypothesis),
        })
    }

    /// Passes `hypothesis` to the caller. After the deadline, an earlier hypothesis is kept, since its search was not cut short.
    pub fn report(&mut self, hypothesis: &Automaton) {
        let is_news = !self.has_reported || !has_passed(self.control.deadline);
        if let Some(on_hypothesis) = self.oracles.on_hypothesis.as_mut().filter(|_| is_news) {
            on_hypothesis(hypothesis);
            self.has_reported = true;
        }
    }

    /// Whether the caller wants hypotheses, and has had none.
    pub fn lacks_hypothesis(&self) -> bool {
        self.oracles.on_hypothesis.is_some() && !self.has_reported
    }

    /// The error of a run whose time is up before the teacher is content.
    pub fn out_of_time(&self) -> Error {
        Error::Limit(message![
            format!("the teacher is not content after {}", self.rounds),
            " rounds, and the option `timeout` allows no more"
        ])
    }

    /// `error`, unless it may only be due to the timeout.
    pub fn unless_out_of_time(&self, error: Error) -> Error {
        match error {
            Error::Limit(_) if has_passed(self.control.deadline) => self.out_of_time(),
            other => other,
        }
    }

    /// Whether so many hypotheses in a row have missed instances of known lines that more instances may not help.
    pub fn keeps_missing_instances(&self) -> bool {
        self.missed_instances >= FREE_MISSES
    }

    /// Shows `hypothesis` to the teacher. `None` if it is right.
    pub fn refutation(&mut self, hypothesis: &Automaton) -> Result<Option<Refutation>> {
        let hypothesis = &*self.in_final_form(hypothesis)?;
        self.report(hypothesis);
        if !self.control.has_time()? {
            return Err(self.out_of_time());
        }
        // If a line with open letters refutes the hypothesis already, the teacher need not see it.
        let missed = self.wrong_instances(hypothesis, self.open.as_ref())?;
        if missed.is_empty() || self.keeps_missing_instances() {
            self.begin_round(hypothesis)?;
        }
        self.missed_instances = if missed.is_empty() { 0 } else { self.missed_instances + 1 };
        let teacher = self.oracles.teacher.as_mut().expect("there is a teacher");
        let answer = if missed.is_empty() { teacher(hypothesis) } else { Ok(Some(missed)) };
        let answer = answer.map_err(|error| self.unless_out_of_time(error))?;
        let Some(answer) = answer else { return self.check_against(hypothesis).map(|()| None) };
        let answer = if self.given.has_whole_runs() { answer.into_whole_runs()? } else { answer };
        let has_new_names = self.adopt_names(&answer.alphabet)?;
        self.headerless.extend(answer.leaves_other_names_open().then(|| answer.clone()));
        let answer = answer.opened_to(&self.names).into_owned();
        let mut examples = self.translated(&answer);
        if answer.has_open_letters() {
            self.add_open(&answer)?;
            // The least instance of a line may be one that the hypothesis gets right.
            let is_right = |(positive, word): (bool, Word)| hypothesis.accepts(&word) == positive;
            let lines =
                answer.words().map(is_right).enumerate().filter(|pair| pair.1).map(|pair| pair.0);
            let instances = self.wrong_instances(hypothesis, Some(&answer.select(lines)))?;
            examples.extend(self.translated(&instances));
        }
        self.add_counterexamples(&examples)?;
        self.check_traces()?;
        if has_new_names
            || self.len() <= FEW_WORDS
            || self.len() > self.recorded + self.recorded / 2
        {
            self.record()?;
        }
        if !has_new_names && hypothesis.is_consistent_with(&answer) {
            return Err(Error::Oracle(format!(
                "in round {} the teacher gave no counterexample: the hypothesis already classifies its words correctly",
                self.rounds
            )));
        }
        Ok(Some(Refutation {
            is_from_teacher: self.missed_instances == 0 && !has_new_names,
            words: examples.into_iter().map(|e| e.word).collect(),
        }))
    }

    /// A word for each bound that `hypothesis` misses. The teacher need not see such a hypothesis.
    pub fn missed_bounds(&mut self, hypothesis: &Automaton) -> Attempt<Vec<Lasso>> {
        let Some(bounds) = &self.bounds else { return Ok(Vec::new()) };
        let hypothesis = self.in_final_form(hypothesis)?;
        let mut words = Vec::new();
        for positive in [false, true] {
            let budget = &mut self.control.budget(SPECIFICATION_WORK);
            let missed = bounds.missed_by(&hypothesis, positive, budget)?;
            words.extend(missed.accepted_word(self.is_plain, &self.control.limits)?);
        }
        let words = Vec::from_iter(words.iter().map(|word| self.lasso(word)));
        self.answers(&words)?;
        Ok(words)
    }

    /// Whether `hypothesis` gets the known finite traces right, which only its automaton shows.
    pub fn fits_traces(&self, hypothesis: &Automaton) -> bool {
        let mut traces = self.signs.iter().filter(|(word, _)| word.is_finite());
        traces.all(|(word, &(sign, _))| hypothesis.accepts(&self.word(word)) == sign)
    }

    fn begin_round(&mut self, hypothesis: &Automaton) -> Result<()> {
        if self.rounds == self.oracles.max_rounds {
            let cause = message![
                format!("the teacher is not content after {} rounds; ", self.rounds),
                "the option `max_rounds` allows more"
            ];
            return Err(Error::Limit(cause));
        }
        self.rounds += 1;
        let remark = format!("{} with {} words", self.rounds, self.len());
        self.control.announce("round", hypothesis.states(), remark);
        Ok(())
    }

    /// Instances of the `lines` that `hypothesis` gets wrong.
    fn wrong_instances(&self, hypothesis: &Automaton, lines: Option<&Sample>) -> Result<Sample> {
        // Each instance costs a query if there is a membership oracle.
        let each = if self.has_member() { 1 } else { 4 };
        let words = lines.map(|lines| wrong_instances(hypothesis, lines, each)).transpose()?;
        Sample::gathered(words.unwrap_or_default())
    }

    fn add_open(&mut self, lines: &Sample) -> Result<()> {
        self.add_instances(lines);
        let all = Vec::from_iter(self.open.iter().chain([lines]));
        self.open = Some(Sample::united_over(&all, self.names.to_vec(), false)?);
        Ok(())
    }

    /// Fails if two of all known `lines` have different signs and an instance in common.
    pub fn check_open_letters(&self, lines: &Sample) -> Result<()> {
        lines.check_signs().map_err(|_| {
            Error::Oracle(format!("the teacher contradicts an earlier word; {OTHER_READING}"))
        })
    }

    /// A lasso that begins with the negative finite `trace`, and that `hypothesis` accepts.
    pub fn continued(&mut self, trace: &Lasso, hypothesis: &Automaton) -> Result<Option<Lasso>> {
        let Some(word) = hypothesis.continuation(&self.word(trace), &self.control.limits)? else {
            return Ok(None);
        };
        let word = self.lasso(&word);
        self.add_counterexamples(&[Example { word: word.clone(), positive: false }])?;
        Ok(Some(word))
    }

    fn adopt_names(&mut self, alphabet: &Alphabet) -> Result<bool> {
        if self.names.is_empty() && self.signs.is_empty() {
            self.is_plain = alphabet.is_plain();
        } else if self.is_plain != alphabet.is_plain() {
            return Err(Error::Oracle(
                "the teacher's words and the sample's mix plain letters and valuations".into(),
            ));
        }
        let parts = [(&self.names[..], false), (alphabet.names(), false)];
        let mut names = JointAlphabet::of_any_size(parts).names;
        match names.get(self.names.len()) {
            None => return Ok(false),
            Some(name) if self.has_member() => {
                return Err(Error::Oracle(format!(
                    "the teacher names {name:?}, which the sample's header does not"
                )));
            }
            Some(_) => {}
        }
        if !self.names.is_empty() {
            names.sort_unstable();
        }
        check_names(&names)?;
        self.rename(names);
        for lines in std::mem::take(&mut self.headerless) {
            if !lines.is_empty() {
                self.add_open(&lines)?;
            }
            self.headerless.push(lines);
        }
        Ok(true)
    }

    /// New words go to the membership oracle too: were the two at odds, learning would not end.
    fn add_counterexamples(&mut self, examples: &[Example]) -> Result<()> {
        let mut new = Numbering::default();
        for Example { word, positive } in examples {
            let is_free = self.is_answered(word) && self.known(word).is_none();
            self.revisions += usize::from(*positive && is_free);
            let is_no_run =
                self.run_marker.is_some_and(|run_marker| self.run_of(word, run_marker).is_none());
            if is_no_run || (!self.is_answered(word) && self.has_member() && !word.is_finite()) {
                new.insert(word.clone());
            }
        }
        self.ask(new.into_iter().collect())?;
        for Example { word, positive } in examples {
            let &mut (sign, source) =
                self.signs.entry(word.clone()).or_insert((*positive, Witness::Teacher));
            if sign != *positive {
                return Err(self.contradiction("the teacher gives", word, sign, source));
            }
        }
        Ok(())
    }

    /// Fails if a positive word begins with a negative finite trace.
    fn check_traces(&self) -> Result<()> {
        let is_cone = |(word, said): (&Lasso, &(bool, _))| word.is_finite() && !said.0;
        let clash = self.signs.iter().any(is_cone).then(|| self.words(&[]).check_signs());
        let Some(Err(Error::Contradiction { positive, negative })) = clash else { return Ok(()) };
        let (later, sign) = self.get(positive.max(negative));
        let (_, source) = self.signs[positive.min(negative)];
        Err(self.contradiction("an oracle gives", later, !sign, source))
    }

    /// Fails if a hypothesis that the teacher is content with gets a known word wrong.
    fn check_against(&self, hypothesis: &Automaton) -> Result<()> {
        let valuations = Vec::from_iter(self.valuations.iter().cloned());
        let runner = hypothesis.runner();
        let wrong =
            self.signs.iter().find(|(word, (sign, _))| runner.accepts(word, &valuations) != *sign);
        wrong.map_or(Ok(()), |(word, &(sign, source))| {
            Err(self.contradiction("the teacher accepts a hypothesis that has", word, sign, source))
        })
    }

    fn contradiction(&self, what: &str, word: &Lasso, known_sign: bool, source: Witness) -> Error {
        let other = match source {
            Witness::Sample(place) => self
                .given
                .origin(place)
                .map_or("the sample".into(), |(file, line)| format!("line {line} of {file}")),
            Witness::Teacher => "an earlier answer of the teacher".into(),
            Witness::Member => "the membership oracle".into(),
            Witness::Form => "the form of whole runs, since the word is none".into(),
        };
        let sign = if known_sign { '-' } else { '+' };
        let word = abridged(self.word(word), SHOWN_CHARACTERS);
        let hint =
            if self.has_open_letters() { format!("; {OTHER_READING}") } else { String::new() };
        Error::Oracle(format!("{what} `{sign} {word}`: that contradicts {other}{hint}"))
    }

    fn has_open_letters(&self) -> bool {
        self.open.as_ref().is_some_and(Sample::has_open_letters)
    }
}

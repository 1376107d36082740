//! All that the sample and the oracles have said. Every question goes through here, so none is asked
//! twice and every answer is checked against the others.

use std::borrow::Cow;
use std::sync::Arc;

use indexmap::IndexMap;
use rustc_hash::{FxBuildHasher, FxHashSet};

use super::oracles::{Oracles, has_passed, miscounted};
use crate::automata::Automaton;
use crate::error::{Error, Result, SHOWN_CHARACTERS, abridged};
use crate::learn::path::instances::wrong_instances;
use crate::search::{Attempt, Control, Stop};
use crate::words::{
    Alphabet, Example, HINT_AT_LEAST, Lasso, Letter, Numbering, PackedExamples, Sample, Valuation,
    Word, check_names, places_of,
};

/// The recorder gets all words after each round as long as they are this few, and then less often.
const FEW_WORDS: usize = 2000;
/// So many hypotheses in a row may be wrong on instances of known lines before they count as rounds.
const FREE_MISSES: usize = 20;

#[derive(Clone, Copy, PartialEq)]
enum Witness {
    /// The word is in the sample, at this place.
    Sample(usize),
    Teacher,
    Member,
    /// The word is no whole run, so the form of the answer rejects it.
    Form,
}

pub(super) struct Knowledge<'a> {
    pub names: Arc<[String]>,
    pub is_plain: bool,
    /// The letters of all words here. Plain letters come in the order of their names.
    pub valuations: Numbering<Valuation>,
    signs: IndexMap<Lasso, (bool, Witness), FxBuildHasher>,
    /// The words for which either sign will do, or whose sign the bounds give anyway.
    free: FxHashSet<Lasso>,
    /// The membership oracle is not asked about a word that one of these accepts.
    settled: Vec<Automaton>,
    given: &'a Sample,
    /// The lines that have open letters, or words with both signs. The signs hold only some of their instances, and
    /// one sign for each.
    open: Option<Sample>,
    /// The samples without a header, whose letters become open if the teacher brings in new names.
    headerless: Vec<Sample>,
    /// How many hypotheses in a row were wrong on an instance of a known line.
    missed_instances: usize,
    /// The place of `alive`, if only whole runs matter and the answer gets the form for those.
    alive: Option<usize>,
    has_reported: bool,
    oracles: Oracles<'a>,
    pub control: Control,
    pub rounds: usize,
    pub queries: usize,
    recorded: usize,
}

/// The teacher's answer to a wrong hypothesis.
pub(super) struct Refutation {
    pub answer: Sample,
    /// The teacher's words, over the letters of this knowledge.
    pub words: Vec<Lasso>,
    pub has_new_names: bool,
}

impl<'a> Knowledge<'a> {
    pub fn new(
        given: &'a Sample,
        settled: Vec<Automaton>,
        demands_an_end: bool,
        oracles: Oracles<'a>,
        control: Control,
    ) -> Result<Self> {
        let says_more = given.has_open_letters() || given.examples.first_contradiction().is_some();
        let mut this = Self {
            names: Arc::default(),
            is_plain: given.alphabet.is_plain(),
            valuations: Numbering::default(),
            signs: IndexMap::default(),
            free: FxHashSet::default(),
            settled,
            given,
            open: says_more.then(|| given.clone()),
            headerless: Vec::from_iter(given.leaves_other_names_open().then(|| given.clone())),
            missed_instances: 0,
            alive: None,
            has_reported: false,
            oracles,
            control,
            rounds: 0,
            queries: 0,
            recorded: 0,
        };
        this.rename(given.alphabet.names().to_vec());
        this.alive = given.alive().filter(|_| demands_an_end);
        for (place, Example { word, positive }) in this.translated(given).into_iter().enumerate() {
            this.signs.insert(word, (positive, Witness::Sample(place)));
        }
        this.record()?;
        Ok(this)
    }

    pub fn has_member(&self) -> bool {
        self.oracles.member.is_some()
    }

    /// Whether the membership oracle may get more words.
    pub fn can_ask(&self) -> Result<bool> {
        Ok(self.has_member() && self.queries_left() > 0 && self.control.has_time()?)
    }

    pub fn has_teacher(&self) -> bool {
        self.oracles.teacher.is_some()
    }

    /// Whether the membership oracle has left a word free, or would not be asked about some.
    pub fn has_free_words(&self) -> bool {
        !self.free.is_empty() || !self.settled.is_empty()
    }

    /// Whether there is no need to ask about `word`.
    pub fn is_answered(&self, word: &Lasso) -> bool {
        self.signs.contains_key(word) || self.free.contains(word)
    }

    pub fn len(&self) -> usize {
        self.signs.len()
    }

    pub fn queries_left(&self) -> usize {
        self.oracles.max_queries.map_or(usize::MAX, |most| most - self.queries)
    }

    pub fn letter(&mut self, valuation: Valuation) -> Letter {
        Letter::new(self.valuations.insert_full(valuation).0)
    }

    pub fn word(&self, word: &Lasso) -> Word {
        Word::of(Arc::clone(&self.names), self.is_plain, word, |letter| {
            self.valuations[letter].clone()
        })
    }

    /// `word` must be over the names here.
    pub fn lasso(&mut self, word: &Word) -> Lasso {
        let letters =
            Vec::from_iter(word.valuations.iter().map(|valuation| self.letter(valuation.clone())));
        word.lasso.map(|letter| letters[letter])
    }

    pub fn known(&self, word: &Lasso) -> Option<bool> {
        self.signs.get(word).map(|&(sign, _)| sign)
    }

    /// The words in the order in which they came.
    pub fn get(&self, index: usize) -> (&Lasso, bool) {
        let (word, &(sign, _)) = self.signs.get_index(index).expect("so many words are known");
        (word, sign)
    }

    /// Switches to these `names`, which include the old ones.
    fn rename(&mut self, names: Vec<String>) {
        let places = places_of(&self.names, &names);
        let old = std::mem::take(&mut self.valuations);
        self.valuations
            .extend((0..names.len()).filter(|_| self.is_plain).map(|a| Valuation::new([a])));
        self.alive = self.alive.and_then(|alive| places[alive]);
        self.names = names.into();
        let letters =
            Vec::from_iter(old.iter().map(|valuation| self.letter(renamed(valuation, &places))));
        self.signs =
            self.signs.iter().map(|(word, &said)| (word.map(|a| letters[a]), said)).collect();
    }

    /// The words of `sample`, each class as its least valuation.
    fn translated(&mut self, sample: &Sample) -> Vec<Example> {
        let places = places_of(sample.alphabet.names(), &self.names);
        let used = Letter::along(sample.used_letters());
        let letter = |(class, is_used)| {
            if is_used {
                self.letter(renamed(sample.alphabet.least(class), &places))
            } else {
                Letter::new(0)
            }
        };
        let letters = Vec::from_iter(used.map(letter));
        sample.examples.iter().map(|e| Example { word: e.word.map(|a| letters[a]), ..e }).collect()
    }

    /// A sample of all known words, and of those among `more` that are not known.
    pub fn sample(&self, more: &[Example]) -> Result<Sample> {
        self.as_given(self.words(more))
    }

    fn words(&self, more: &[Example]) -> Sample {
        let known = self
            .signs
            .iter()
            .map(|(word, &(positive, _))| Example { word: word.clone(), positive });
        let more = more.iter().filter(|example| !self.signs.contains_key(&example.word)).cloned();
        let examples: PackedExamples = known.chain(more).collect();
        if self.is_plain {
            return Sample::unchecked(Alphabet::plain(self.names.to_vec()), examples);
        }
        let valuations = Vec::from_iter(self.valuations.iter().cloned());
        Sample::over_classes(
            Alphabet::of_valuations(self.names.to_vec(), valuations.clone()),
            &valuations,
            examples,
        )
    }

    /// `sample` as whole runs, if the given words are. The words that the final form rejects anyway are left out.
    fn as_given(&self, sample: Sample) -> Result<Sample> {
        if !self.given.has_whole_runs() {
            return Ok(sample);
        }
        let runs = sample.into_whole_runs()?;
        let matters = |&line: &usize| {
            self.alive.is_none() || runs.examples.is_positive(line) || runs.is_whole_run(line)
        };
        Ok(runs.select((0..runs.len()).filter(matters)))
    }

    /// A sample of all known words, and of the lines with open letters as they were given.
    pub fn all_lines(&self) -> Result<Sample> {
        let words = self.words(&[]);
        match &self.open {
            Some(open) => self.as_given(Sample::united(&[&words, open])?),
            None => self.as_given(words),
        }
    }

    /// `hypothesis` as it would be returned. The teacher gets to see just that.
    pub fn in_final_form<'h>(&self, hypothesis: &'h Automaton) -> Result<Cow<'h, Automaton>> {
        Ok(match self.alive {
            Some(_) => Cow::Owned(hypothesis.for_whole_runs()?),
            None => Cow::Borrowed(hypothesis),
        })
    }

    /// Tells the caller of a `hypothesis`. One that the timeout has cut short is worse than the one before.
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
        Error::Limit(format!(
            "the teacher is not content after {} rounds, and the option `timeout` allows no more",
            self.rounds
        ))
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

    pub fn record(&mut self) -> Result<()> {
        let Some(recorder) = self.oracles.recorder.take() else { return Ok(()) };
        let outcome = self.all_lines().and_then(|lines| recorder(&lines));
        self.recorded = self.len();
        self.oracles.recorder = Some(recorder);
        outcome
    }

    pub fn sign(&mut self, word: &Lasso) -> Attempt<bool> {
        if let Some(sign) = self.known(word) {
            return Ok(sign);
        }
        Ok(self.signs(std::slice::from_ref(word))?[0])
    }

    /// The signs of the `words`. Gives up if one of them is free, or as [`Self::answers`] does.
    pub fn signs(&mut self, words: &[Lasso]) -> Attempt<Vec<bool>> {
        self.answers(words)?.into_iter().collect::<Option<_>>().ok_or(Stop::GaveUp)
    }

    /// The sign of each word that is not free. The oracle is asked for the new ones in one batch. Gives up if too
    /// few queries are left.
    pub fn answers(&mut self, words: &[Lasso]) -> Attempt<Vec<Option<bool>>> {
        self.control.poll()?;
        let new: Numbering<&Lasso> = words.iter().filter(|word| !self.is_answered(word)).collect();
        self.ask(new.into_iter().cloned().collect())?;
        if !words.iter().all(|word| self.is_answered(word)) {
            return Err(self.control.poll().err().unwrap_or(Stop::GaveUp));
        }
        Ok(words.iter().map(|word| self.known(word)).collect())
    }

    /// Keeps as many answers as the membership oracle gives before its queries run out, the timeout comes or it
    /// fails.
    fn ask(&mut self, new: Vec<Lasso>) -> Result<()> {
        // The oracle is asked only about whole runs, in their one spelling. Any other word is rejected.
        let Some(alive) = self.alive else { return self.ask_member(new) };
        let runs = Vec::from_iter(new.iter().map(|word| self.run_of(word, alive)));
        let unknown = runs.iter().flatten().filter(|run| !self.is_answered(run));
        let outcome = self.ask_member(Numbering::from_iter(unknown.cloned()).into_iter().collect());
        for (word, run) in new.into_iter().zip(runs) {
            match run {
                Some(run) if self.free.contains(&run) => drop(self.free.insert(word)),
                Some(run) => {
                    let said = self.signs.get(&run).copied();
                    self.signs.extend(said.map(|said| (word, said)));
                }
                None => drop(self.signs.insert(word, (false, Witness::Form))),
            }
        }
        outcome
    }

    /// `word` with nothing true after its end, if it is a whole run.
    fn run_of(&mut self, word: &Lasso, alive: usize) -> Option<Lasso> {
        let is_step = |&letter: &Letter| self.valuations[letter.index()].holds(alive);
        let (steps, rest) =
            word.letters().split_at(word.spoke().iter().take_while(|it| is_step(it)).count());
        let has_ended = !word.is_finite() && !rest.iter().any(is_step);
        has_ended.then(|| Lasso::new(steps, &[self.letter(Valuation::default())]))
    }

    fn ask_member(&mut self, new: Vec<Lasso>) -> Result<()> {
        let is_settled =
            |word: &Lasso| self.settled.iter().any(|automaton| automaton.accepts(&self.word(word)));
        let (settled, mut asked): (Vec<_>, Vec<_>) = new.into_iter().partition(is_settled);
        self.free.extend(settled);
        asked.truncate(self.queries_left());
        let deadline = self.control.deadline;
        let mut answers = Vec::new();
        let words: Vec<Word> = asked.iter().map(|word| self.word(word)).collect();
        let is_wanted = !words.is_empty() && !has_passed(deadline);
        let Some(member) = self.oracles.member.as_mut().filter(|_| is_wanted) else {
            return Ok(());
        };
        let outcome = member.answer_until(&words, deadline, &mut answers);
        let is_excused = outcome.is_err() || has_passed(deadline);
        if answers.len() > words.len() || (answers.len() < words.len() && !is_excused) {
            return Err(miscounted(answers.len(), words.len()));
        }
        self.queries += answers.len();
        for (word, answer) in asked.into_iter().zip(answers) {
            if let Some(sign) = answer {
                self.signs.insert(word, (sign, Witness::Member));
            } else {
                self.free.insert(word);
            }
        }
        outcome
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
        let answer =
            if missed.is_empty() { teacher.counterexamples(hypothesis) } else { Ok(Some(missed)) };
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
        examples.iter().try_for_each(|example| self.add_counterexample(example))?;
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
            answer,
            words: examples.into_iter().map(|e| e.word).collect(),
            has_new_names,
        }))
    }

    fn begin_round(&mut self, hypothesis: &Automaton) -> Result<()> {
        if self.rounds == self.oracles.max_rounds {
            let cause = format!(
                "the teacher is not content after {} rounds; the option `max_rounds` allows more",
                self.rounds
            );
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
        let all = Vec::from_iter(self.open.iter().chain([lines]));
        self.open = Some(Sample::united_over(&all, self.names.to_vec(), false)?);
        Ok(())
    }

    /// Fails if two of all known `lines` have different signs and an instance in common.
    pub fn check_open_letters(&self, lines: &Sample) -> Result<()> {
        lines.check_signs().map_err(|_| {
            Error::Oracle(format!("the teacher contradicts an earlier word; {HINT_AT_LEAST}"))
        })
    }

    /// A lasso that begins with the negative finite `trace`, and that `hypothesis` accepts.
    pub fn continued(&mut self, trace: &Lasso, hypothesis: &Automaton) -> Result<Option<Lasso>> {
        let Some(word) = hypothesis.continuation(&self.word(trace), &self.control.limits)? else {
            return Ok(None);
        };
        let word = self.lasso(&word);
        self.add_counterexample(&Example { word: word.clone(), positive: false })?;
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
        let places = places_of(alphabet.names(), &self.names);
        let new = Vec::from_iter(
            alphabet
                .names()
                .iter()
                .zip(places)
                .filter(|(_, place)| place.is_none())
                .map(|n| n.0.clone()),
        );
        match new.first() {
            None => return Ok(false),
            Some(name) if self.has_member() => {
                return Err(Error::Oracle(format!(
                    "the teacher names {name:?}, which the sample's header does not"
                )));
            }
            Some(_) => {}
        }
        let mut names = [&self.names[..], &new].concat();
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

    /// A new word goes to the membership oracle too: were the two at odds, learning would not end.
    fn add_counterexample(&mut self, Example { word, positive }: &Example) -> Result<()> {
        let is_no_run = self.alive.is_some_and(|alive| self.run_of(word, alive).is_none());
        if is_no_run || (!self.is_answered(word) && self.has_member() && !word.is_finite()) {
            self.ask(vec![word.clone()])?;
        }
        let &mut (sign, source) =
            self.signs.entry(word.clone()).or_insert((*positive, Witness::Teacher));
        if sign == *positive {
            Ok(())
        } else {
            Err(self.contradiction("the teacher gives", word, sign, source))
        }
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
            Witness::Form => "the option `ltlf`, since the word is no whole run".into(),
        };
        let sign = if known_sign { '-' } else { '+' };
        let word = abridged(self.word(word), SHOWN_CHARACTERS);
        let hint =
            if self.has_open_letters() { format!("; {HINT_AT_LEAST}") } else { String::new() };
        Error::Oracle(format!("{what} `{sign} {word}`: that contradicts {other}{hint}"))
    }

    fn has_open_letters(&self) -> bool {
        self.open.as_ref().is_some_and(Sample::has_open_letters)
    }
}

pub(super) fn renamed(valuation: &Valuation, places: &[Option<usize>]) -> Valuation {
    Valuation::new(valuation.true_propositions().filter_map(|proposition| places[proposition]))
}

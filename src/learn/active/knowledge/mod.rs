//! All that the sample and the oracles have said. Every question goes through here, so none is asked
//! twice and every answer is checked against the others.

mod instances;
mod membership;
mod rounds;

use std::sync::Arc;

use super::oracles::OracleFunctions;
use crate::task::Bounds;
use automata::search::Control;
use automata::words::{Alphabet, Example, Lasso, Letter, Numbering, Valuation, Word, places_of};
use automata::{Automaton, Result};
use indexmap::IndexMap;
use rustc_hash::{FxBuildHasher, FxHashMap};
use samples::{PackedExamples, Sample};

#[derive(Clone, Copy, PartialEq)]
enum Witness {
    /// The word is in the sample, at this place.
    Sample(usize),
    Teacher,
    Member,
    /// The word is no whole run, so the form of the answer rejects it.
    Form,
}

/// Words that need no question.
pub(super) struct Settled {
    pub words: Automaton,
    /// `None` if they are free.
    pub sign: Option<bool>,
}

pub(super) struct Knowledge<'a> {
    pub names: Arc<[String]>,
    pub is_plain: bool,
    /// The letters of all words here. Plain letters come in the order of their names.
    pub valuations: Numbering<Valuation>,
    signs: IndexMap<Lasso, (bool, Witness), FxBuildHasher>,
    /// The words that are no part of the sample: those whose sign a bound gives, and the free ones, which have none.
    unsampled: FxHashMap<Lasso, Option<bool>>,
    /// The membership oracle is not asked about these words.
    settled: Vec<Settled>,
    pub bounds: Option<Bounds>,
    has_free_words: bool,
    /// How often the teacher has said that a word is positive, after it had been left free.
    pub revisions: usize,
    /// After so many queries, no sign is assumed any more.
    last_assumption: usize,
    /// Random instances of the lines with open letters.
    instances: Vec<Example>,
    given: &'a Sample,
    /// The lines that have open letters, or words with both signs. The signs hold only some of their instances, and
    /// one sign for each.
    open: Option<Sample>,
    /// The samples without a header, whose letters become open if the teacher brings in new names.
    headerless: Vec<Sample>,
    /// How many hypotheses in a row were wrong on an instance of a known line.
    missed_instances: usize,
    /// The place of the run marker, if only whole runs matter and the answer gets the form for those.
    pub run_marker: Option<usize>,
    has_reported: bool,
    oracles: OracleFunctions<'a>,
    pub control: Control,
    pub rounds: usize,
    pub queries: usize,
    /// How often the membership oracle has had queries.
    pub batches: usize,
    recorded: usize,
}

impl<'a> Knowledge<'a> {
    pub fn new(
        given: &'a Sample,
        settled: Vec<Settled>,
        bounds: Option<Bounds>,
        demands_an_end: bool,
        oracles: OracleFunctions<'a>,
        control: Control,
    ) -> Result<Self> {
        let says_more = given.has_open_letters() || given.examples.first_contradiction().is_some();
        let mut this = Self {
            names: Arc::default(),
            is_plain: given.alphabet.is_plain(),
            valuations: Numbering::default(),
            signs: IndexMap::default(),
            unsampled: FxHashMap::default(),
            has_free_words: settled.iter().any(|settled| settled.sign.is_none()),
            settled,
            bounds,
            revisions: 0,
            last_assumption: usize::MAX,
            instances: Vec::new(),
            given,
            open: says_more.then(|| given.clone()),
            headerless: Vec::from_iter(given.leaves_other_names_open().then(|| given.clone())),
            missed_instances: 0,
            run_marker: None,
            has_reported: false,
            oracles,
            control,
            rounds: 0,
            queries: 0,
            batches: 0,
            recorded: 0,
        };
        this.rename(given.alphabet.names().to_vec());
        this.run_marker = given.run_marker().filter(|_| demands_an_end);
        for (place, Example { word, positive }) in this.translated(given).into_iter().enumerate() {
            this.signs.insert(word, (positive, Witness::Sample(place)));
        }
        this.add_instances(given);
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

    pub fn has_whole_runs(&self) -> bool {
        self.given.has_whole_runs()
    }

    pub fn has_teacher(&self) -> bool {
        self.oracles.teacher.is_some()
    }

    /// Whether the membership oracle or an assumption has left a word free.
    pub fn has_free_words(&self) -> bool {
        self.has_free_words
    }

    /// Whether each word has a sign that can be asked, so that there is just one language to find.
    pub fn has_one_language(&self) -> bool {
        self.has_member() && !self.has_free_words
    }

    /// A number that grows with each answer.
    pub fn progress(&self) -> usize {
        self.queries + self.rounds + self.len()
    }

    /// Whether there is no need to ask about `word`.
    pub fn is_answered(&self, word: &Lasso) -> bool {
        self.signs.contains_key(word) || self.unsampled.contains_key(word)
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
        self.signs.get(word).map(|&(sign, _)| sign).or_else(|| *self.unsampled.get(word)?)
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
        self.run_marker = self.run_marker.and_then(|run_marker| places[run_marker]);
        self.names = names.into();
        let letters =
            Vec::from_iter(old.iter().map(|valuation| self.letter(renamed(valuation, &places))));
        self.signs =
            self.signs.iter().map(|(word, &said)| (word.map(|a| letters[a]), said)).collect();
        self.instances.iter_mut().for_each(|it| it.word = it.word.map(|a| letters[a]));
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

    /// A sample of all known words, without open letters.
    pub fn sample(&self) -> Result<Sample> {
        self.as_given(self.words(&[]))
    }

    /// The same, with random instances of the open letters, and with those among `more` that are not known.
    pub fn sample_with_instances(&self, more: &[Example]) -> Result<Sample> {
        self.as_given(self.words(&[&self.instances, more].concat()))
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
        if !self.has_whole_runs() {
            return Ok(sample);
        }
        let runs = sample.into_whole_runs()?;
        let matters = |&line: &usize| {
            self.run_marker.is_none() || runs.examples.is_positive(line) || runs.is_whole_run(line)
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

    pub fn record(&mut self) -> Result<()> {
        let Some(mut recorder) = self.oracles.recorder.take() else { return Ok(()) };
        let outcome = self.all_lines().and_then(|lines| recorder(&lines));
        self.recorded = self.len();
        self.oracles.recorder = Some(recorder);
        outcome
    }
}

pub(super) fn renamed(valuation: &Valuation, places: &[Option<usize>]) -> Valuation {
    Valuation::new(valuation.true_propositions().filter_map(|proposition| places[proposition]))
}

//! Simulated annealing on the bits of a machine plus the bits that list the words it gets wrong.
//!
//! Counting errors, rather than demanding consistency, is what gives the search a slope. Only the
//! signs' share is heated much: heat on the description would fill the machine with junk.

use super::description::bits_of;
use super::evaluator::Evaluator;
use super::machine::{Atoms, Machine, Step};
use super::moves::Editor;
use super::slices::Slices;
use super::tuning::TUNING;
use crate::task::Restriction;
use automata::search::lanes::{LANES, Lanes};
use automata::search::{Attempt, Control, luck};
use fastrand::Rng;

/// Moves tried from one word, to pay for tracing its run.
const TRIES: usize = 6;
/// A run lowers its temperature this many times. The last few stages only shorten the machine.
const STAGES: u64 = 64;
const QUENCH_STAGES: u64 = 4;

#[derive(Clone, Copy)]
pub(crate) struct Cooling {
    pub work: u64,
    /// At the start, the bits of the signs are divided by this.
    pub heat: f32,
    /// The weight of the bits that list the errors, in choosing the best answer. It is higher if
    /// signs are trusted.
    pub error_weight: f32,
    pub seed: u64,
}

/// A machine with its errors on the slices.
#[derive(Clone)]
pub(crate) struct Scored {
    pub machine: Machine,
    pub errors: u32,
    /// The cost by which the machine was chosen: its own bits, and the bits of the signs.
    pub total: f32,
}

impl Scored {
    /// Any machine that has been scored beats this.
    pub fn unscored(machine: Machine) -> Self {
        Self { machine, errors: 0, total: f32::INFINITY }
    }
}

/// The best machines that a run of annealing has met.
pub(crate) struct Annealed {
    /// The machine that makes the best answer.
    pub best: Scored,
    /// The one that says most about the signs, from which to go on.
    pub promising: Scored,
}

/// A machine, and how it does on the slices.
#[derive(Clone)]
struct Trial {
    machine: Machine,
    bits: f32,
    /// For each batch, the words that the machine gets wrong, and the bits of the signs up to that
    /// batch.
    wrong: Vec<Lanes>,
    sign_bits: Vec<f32>,
    errors: u32,
}

impl Trial {
    fn all_sign_bits(&self) -> f32 {
        self.sign_bits[self.sign_bits.len() - 1]
    }

    fn scored(&self, total: f32) -> Scored {
        Scored { machine: self.machine.clone(), errors: self.errors, total }
    }
}

struct Annealer<'a> {
    slices: &'a Slices,
    restriction: &'a Restriction,
    error_weight: f32,
    random: Rng,
    evaluator: Evaluator,
    current: Trial,
    candidate: Trial,
    tally: Vec<[u32; 2]>,
    /// The word that repairs start from, and its run.
    focus: usize,
    run: Vec<Step>,
    /// The atoms of the current machine.
    atoms: Atoms,
    /// The weight of the signs' bits, and the temperature for the sum.
    weight: f32,
    temperature: f32,
}

#[derive(Clone, Copy, PartialEq)]
enum Kind {
    Repair,
    Probe,
    Simplification,
}

pub(crate) fn anneal(
    start: &Machine,
    slices: &Slices,
    restriction: &Restriction,
    cooling: Cooling,
    control: &Control,
) -> Attempt<Annealed> {
    let mut annealer = Annealer::new(start, slices, restriction, cooling);
    let unscored = Scored::unscored(start.clone());
    let mut met = Annealed { best: unscored.clone(), promising: unscored };
    annealer.note(&mut met);
    for stage in 0..STAGES {
        control.poll()?;
        let cooled = (stage as f32 / (STAGES - 2 * QUENCH_STAGES) as f32).min(1.0);
        annealer.weight =
            libm::powf(cooling.heat, cooled - 1.0) * libm::powf(annealer.sign_weight(), cooled);
        annealer.temperature = TUNING.hot + (TUNING.cool - TUNING.hot) * cooled;
        if stage == STAGES - QUENCH_STAGES {
            annealer.restart_from(&met.promising.machine);
        }
        if stage >= STAGES - QUENCH_STAGES {
            annealer.temperature = TUNING.quenched;
        }
        while annealer.evaluator.work < cooling.work / STAGES * (stage + 1) {
            if annealer.try_some_moves() {
                annealer.note(&mut met);
            }
        }
    }
    Ok(met)
}

impl<'a> Annealer<'a> {
    fn new(
        start: &Machine,
        slices: &'a Slices,
        restriction: &'a Restriction,
        cooling: Cooling,
    ) -> Self {
        let batches = slices.batches.len();
        let wrong = vec![Lanes::NONE; batches];
        let sign_bits = vec![0.0; batches];
        let trial = Trial { machine: start.clone(), bits: 0.0, wrong, sign_bits, errors: 0 };
        let mut annealer = Self {
            slices,
            restriction,
            random: Rng::with_seed(cooling.seed),
            error_weight: cooling.error_weight,
            evaluator: Evaluator::default(),
            current: trial.clone(),
            candidate: trial,
            tally: Vec::new(),
            focus: 0,
            atoms: 0,
            run: Vec::new(),
            weight: 1.0,
            temperature: 1.0,
        };
        annealer.restart_from(start);
        annealer
    }

    /// Where errors count only once, so high a weight would fit the wrong signs.
    fn sign_weight(&self) -> f32 {
        TUNING.sign_weight.min(1.5 * self.error_weight)
    }

    fn restart_from(&mut self, machine: &Machine) {
        self.candidate.machine.clone_from(machine);
        self.candidate.bits = bits_of(machine, self.slices.features);
        self.gains(f32::NEG_INFINITY, Kind::Simplification);
        std::mem::swap(&mut self.current, &mut self.candidate);
    }

    fn note(&self, met: &mut Annealed) {
        let Trial { bits, errors, .. } = self.current;
        let total = bits + self.sign_weight() * self.current.all_sign_bits();
        if total < met.promising.total {
            met.promising = self.current.scored(total);
        }
        let total =
            bits + self.error_weight * self.list_bits(errors, self.slices.words.len() as u32);
        if total < met.best.total {
            met.best = self.current.scored(total);
        }
    }

    /// The bits that list the `wrong` ones of some `words`.
    fn list_bits(&self, wrong: u32, words: u32) -> f32 {
        if 2 * wrong > words {
            2.0 * wrong as f32
        } else {
            self.slices.subset_bits(wrong, words - wrong)
        }
    }

    /// The bits for the signs of the `words` in the tally. In part they are told by the errors, and
    /// in part rule by rule, whatever its verdict. As in growing a decision tree, that rewards a
    /// rule or a state that sets words apart long before it would be right to flip their verdict.
    fn sign_bits(&self, wrong: u32, words: u32) -> f32 {
        let of_rule =
            |&[negative, positive]: &[u32; 2]| self.slices.subset_bits(negative, positive);
        let by_rule: f32 = self.tally.iter().map(of_rule).sum();
        let share = TUNING.by_rule_share;
        share * by_rule + (1.0 - share) * self.list_bits(wrong, words)
    }

    /// Picks a misclassified word if there is one, and notes its run.
    fn choose_focus(&mut self) -> bool {
        if self.current.errors == 0 {
            return false;
        }
        let mut rank = self.random.u32(..self.current.errors);
        for (batch, wrong) in self.current.wrong.iter().enumerate() {
            if rank < wrong.count() {
                self.focus = batch * LANES + wrong.nth(rank);
                break;
            }
            rank -= wrong.count();
        }
        let word = &self.slices.words[self.focus];
        self.run.clear();
        self.current.machine.run(word.spoke(), word.cycle(), |step| self.run.push(step));
        self.evaluator.work += 100 + 20 * self.run.len() as u64;
        true
    }

    /// Tries a few moves from one word, until one is taken. True if one was.
    fn try_some_moves(&mut self) -> bool {
        let has_errors = self.choose_focus();
        self.atoms = self.current.machine.atoms();
        (0..TRIES).any(|_| {
            let kind = match self.random.u32(..100) {
                _ if !has_errors => Kind::Simplification,
                0..20 => Kind::Simplification,
                20..35 => Kind::Probe,
                _ => Kind::Repair,
            };
            self.propose(kind).is_some() && self.judge(kind)
        })
    }

    /// Makes a candidate. A repair must get its word right, which is far cheaper to see than a batch.
    fn propose(&mut self, kind: Kind) -> Option<()> {
        self.candidate.machine.clone_from(&self.current.machine);
        self.evaluator.work += 100 + 8 * self.current.machine.rules.len() as u64;
        let word = &self.slices.words[self.focus];
        let machine = &mut self.candidate.machine;
        let mut editor = Editor::new(
            machine,
            &mut self.random,
            self.restriction,
            self.slices.features,
            self.atoms,
        );
        match kind {
            Kind::Simplification => editor.simplify()?,
            Kind::Probe => editor.probe(&self.run, word.positive)?,
            Kind::Repair => {
                editor.repair(&self.run, word.positive)?;
                self.evaluator.work += 12 * self.run.len() as u64;
                let is_right =
                    || editor.machine.run(word.spoke(), word.cycle(), drop) == word.positive;
                (self.restriction.weak || is_right()).then_some(())?;
            }
        }
        editor.finish()
    }

    /// Metropolis's rule, with the threshold drawn first so that a bad candidate is soon given up.
    fn judge(&mut self, kind: Kind) -> bool {
        let machine = &self.candidate.machine;
        self.candidate.bits = bits_of(machine, self.slices.features);
        self.evaluator.work += 100 + 25 * machine.rules.len() as u64;
        let luck = luck(&mut self.random);
        let needed =
            (self.candidate.bits - self.current.bits - self.temperature * luck) / self.weight;
        let is_taken = needed <= self.current.all_sign_bits()
            && *machine != self.current.machine
            && self.gains(needed, kind);
        if is_taken {
            std::mem::swap(&mut self.current, &mut self.candidate);
        }
        is_taken
    }

    /// Whether the signs cost `needed` bits less with the candidate. It is given up once the batches
    /// so far make that unlikely.
    fn gains(&mut self, needed: f32, kind: Kind) -> bool {
        let all = self.slices.words.len();
        let machine = &self.candidate.machine;
        self.evaluator.load(machine);
        self.tally.clear();
        self.tally.resize(machine.rules.len(), [0; 2]);
        let mut errors = 0;
        for (number, batch) in self.slices.batches.iter().enumerate() {
            let wrong = self.evaluator.wrong_words(&self.candidate.machine, batch, &mut self.tally);
            let words = all.min((number + 1) * LANES);
            errors += wrong.count();
            let sign_bits = self.sign_bits(errors, words as u32);
            self.candidate.wrong[number] = wrong;
            self.candidate.sign_bits[number] = sign_bits;

            let gain = self.current.sign_bits[number] - sign_bits;
            let ahead = (all - words) as f32 / words as f32;
            let mends_later = kind == Kind::Repair && self.focus >= words;
            let hope = if mends_later { self.credit() } else { 0.0 };
            let likely = gain + TUNING.extrapolation * gain.max(0.0) * ahead + hope;
            if likely.min(self.current.all_sign_bits() - sign_bits) < needed {
                return false;
            }
        }
        self.candidate.errors = errors;
        true
    }

    /// The bits that a repair can be expected to gain from the word that it is made for.
    fn credit(&self) -> f32 {
        self.current.all_sign_bits() / self.current.errors as f32
    }
}

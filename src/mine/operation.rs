//! Mining from the request to the answer.
//!
//! 1. The miners find the rules that the positive lines keep.
//! 2. The learner of formulas adds parts for the negative lines that those rules accept.
//! 3. The rules are polished, and translated if an automaton is wanted.
//! 4. The answer must pass the same final check as that of any learner.

use automata::search::{Control, on_threads};
use automata::words::Numbering;
use automata::{Error, Result, SHOWN_CHARACTERS, abridged, message};
use learn::pipeline::{
    Feature, Goal, Request, Verified, check_combination, constant, learnable_runs, refined,
    repaired, rivals_of_formula, verify,
};
use learn::task::{Answer, Options, Wanted, without_ignored};
use ltl::Specification;
use samples::{Sample, with_comparisons};

use crate::completion::{completed, translated};
use crate::miners::{MINERS, Miner, MinerTeam};
use crate::polishing::polished_rules;
use crate::property::Findings;

/// The properties that the positive lines of `sample` keep more often than chance would. No rule is about the
/// values of the `inputs`.
pub fn mine(
    sample: &Sample,
    inputs: &[String],
    options: &Options,
    wanted: Wanted,
) -> Result<(Verified, Findings)> {
    mine_with(&MINERS, sample, inputs, options, wanted)
}

pub(super) fn mine_with(
    miners: &[Miner],
    whole: &Sample,
    inputs: &[String],
    options: &Options,
    wanted: Wanted,
) -> Result<(Verified, Findings)> {
    check_combination(&[vec![Feature::Mining], Feature::of_options(options)].concat())?;
    let control = &options.search().control();
    on_threads(options.threads, || {
        let [kept, ignored] =
            without_ignored(&minable_lines(whole, options, wanted)?, &options.given, control)?;
        // The miners read the values of a table themselves.
        let spelled = match kept.is_tabular() {
            true => None,
            false => with_comparisons(&kept, options.noise.is_some(), control)?,
        };
        let sample = spelled.as_ref().unwrap_or(&kept);
        options.check_names_in(sample)?;
        check_inputs(inputs, sample)?;
        let request = Request::new(sample, options, wanted, None)?.for_formulas();
        let mut mining = Mining {
            team: MinerTeam::new(miners, inputs),
            given: &options.given,
            findings: Findings::default(),
            control,
        };
        let answer = mining.final_answer(&request.goal()?)?;
        let mut verified = verify(answer, &request, control)?;
        verified.context.ignored = ignored;
        // The exceptions of a rule refer to the lines that the caller knows.
        let is_shorter = sample.len() < whole.len() || !options.given.is_empty();
        verified.context.words = Some(if is_shorter { whole } else { sample }.clone());
        Ok((verified, mining.findings))
    })
}

/// No LTLf formula accepts the empty run, so it is left out if it is positive.
fn minable_lines(sample: &Sample, options: &Options, wanted: Wanted) -> Result<Sample> {
    let is_left_out = |line| sample.examples.is_positive(line) && sample.is_empty_run(line);
    let runs = sample.select((0..sample.len()).filter(|&line| !is_left_out(line)));
    Ok(learnable_runs(&runs, options, wanted)?.unwrap_or(runs))
}

struct Mining<'a> {
    team: MinerTeam<'a>,
    given: &'a [Specification],
    /// What the latest answer is made of.
    findings: Findings,
    control: &'a Control,
}

impl Mining<'_> {
    fn final_answer(&mut self, goal: &Goal) -> Result<Answer> {
        // A single priority leaves no property to be mined.
        if goal.restriction.levels() == 1 {
            return constant(goal);
        }
        let for_formula = &Goal { wanted: Wanted::Formula, ..goal.for_words(&goal.lines) };
        let answer = self.answer(for_formula)?;
        let answer = polished_rules(answer, &mut self.findings.properties, goal, self.control)?;
        match goal.wanted {
            Wanted::Formula => Ok(answer),
            Wanted::Automaton => translated(answer, goal, self.control),
        }
    }

    /// A formula that satisfies the `goal`.
    fn answer(&mut self, goal: &Goal) -> Result<Answer> {
        let control = self.control;
        if goal.lines.has_open_letters() {
            return repaired(
                refined(goal, |instances| self.answer(instances), control)?,
                goal,
                control,
            );
        }
        let (mined, rivals) = self.team.mine(goal, control)?;
        let answer;
        (answer, self.findings) = completed(mined, goal, self.given, control)?;
        let mut answer = repaired(answer, goal, control)?;
        if goal.top > 1 {
            // The answer may have comparisons that the lines lack.
            let is_respelled = answer.solution.names() != goal.lines.names();
            let words = is_respelled.then(|| goal.lines.spelled_with(answer.solution.names()));
            let goal = &goal.for_words(words.as_ref().unwrap_or(&goal.lines));
            let known = if is_respelled { Vec::new() } else { rivals };
            answer.rivals = rivals_of_formula(&answer, known, goal, &goal.task(), control)?;
        }
        Ok(answer)
    }
}

/// A misspelled input would silently get rules.
fn check_inputs(inputs: &[String], sample: &Sample) -> Result<()> {
    let declared = sample.alphabet.variables().iter().map(|declaration| &declaration.variable);
    let variables = sample.origins.variables().iter().chain(declared);
    let names = Numbering::from_iter(
        variables.map(|variable| &*variable.name).filter(|name| !name.is_empty()),
    );
    match inputs.iter().find(|input| !names.contains(input.as_str())) {
        None => Ok(()),
        Some(input) => Err(Error::Invalid(message![
            "the option `inputs` names `",
            format!(
                "{input}`, but there is no such variable; there are: {}",
                abridged(Vec::from_iter(names).join(", "), SHOWN_CHARACTERS)
            )
        ])),
    }
}

//! Writes rules files: one rule on each line, with its evidence in a comment above it.

use automata::Result;
use ltl::Role;
use ltl::text::Syntax;
use mine::{Coverage, Evidence};

use super::formula::Formula;
use super::results::{LearnedFormula, Part};

/// A rules file keeps the clock of the waveform that it was learned from, after these words.
pub(super) const CLOCK_COMMENT: &str = "# clock: ";

fn comment(text: &str, syntax: Syntax) -> String {
    let comment = |line: &str| match syntax {
        Syntax::Sva => format!("// {line}\n"),
        Syntax::NuSmv => format!("-- {line}\n"),
        // SPIN's preprocessor would join a line that ends in a backslash to the next.
        Syntax::Spin => format!("/* {} */\n", line.replace("*/", "* /")),
        _ => format!("# {line}\n"),
    };
    text.lines().map(comment).collect()
}

fn counted(count: usize, noun: &str) -> String {
    format!("{count} {noun}{}", if count == 1 { "" } else { "s" })
}

fn evidence_of(part: &Part) -> String {
    match part.evidence {
        Some(Evidence { tests, bits, runs, .. }) => {
            let subject = String::from_iter(
                part.variable.iter().chain(&part.description).map(|text| format!("{text}: ")),
            );
            let tested = match runs {
                Some(runs) if runs == tests => format!("in {}", counted(runs, "run")),
                Some(runs) => format!("{} in {}", counted(tests, "time"), counted(runs, "run")),
                None => counted(tests, "time"),
            };
            let exceptions = part.exceptions.iter().map(|it| format!("\nbroken at {}", it.place()));
            format!(
                "{subject}tested {tested}, saves {bits:.0} bits{}",
                String::from_iter(exceptions)
            )
        }
        None => format!("alone decides {}", counted(part.decides, "word")),
    }
}

/// Each rule below its comment, which may be empty.
fn listed(rules: Vec<(Formula, String)>, syntax: Syntax) -> Result<String> {
    let clock = rules.first().and_then(|(rule, _)| rule.clock()).filter(|_| syntax == Syntax::Spot);
    let mut text = clock
        .map(|clock| format!("{CLOCK_COMMENT}{}\n", clock.replace(['\n', '\r'], " ")))
        .unwrap_or_default();
    for (number, (rule, remark)) in rules.iter().enumerate() {
        text += &comment(remark, syntax);
        text += &rule.0.to_numbered_rule(syntax, number)?;
        text += "\n";
    }
    Ok(text)
}

impl LearnedFormula {
    /// Each of the formula's [rules](Formula::rules), with a few lines for a reader on what speaks for it.
    pub fn rules(&self) -> Vec<(Formula, String)> {
        let in_role = |role| self.parts.iter().filter(move |part| part.role == role);
        let of_assumption =
            |part: &Part| format!("the assumption {} {}\n", part.formula, evidence_of(part));
        let mut preface = Coverage::summary(&self.variables).unwrap_or_default();
        preface.extend(in_role(Role::Assumption).map(of_assumption));
        let mut guarantees = in_role(Role::Guarantee);
        let comment = |rule| {
            (
                rule,
                std::mem::take(&mut preface)
                    + &guarantees.next().map(evidence_of).unwrap_or_default(),
            )
        };
        self.formula.rules().into_iter().map(comment).collect()
    }

    /// A rules file for the formula, with the evidence for each rule in a comment. Rivals are comments too.
    ///
    /// # Errors
    /// As for [`Formula::to_syntax`].
    pub fn to_rules(&self, syntax: Syntax) -> Result<String> {
        let mut text = listed(self.rules(), syntax)?;
        for (rival, rank) in self.rivals.iter().zip(1..).skip(1) {
            text += &comment(&format!("rank {rank}: {}", rival.to_syntax(syntax)?), syntax);
        }
        Ok(text)
    }
}

impl Formula {
    /// A rules file with the same meaning: each of its [rules](Self::rules) on a line of its own.
    ///
    /// # Errors
    /// As for [`Self::to_syntax`].
    pub fn to_rules(&self, syntax: Syntax) -> Result<String> {
        listed(self.rules().into_iter().map(|rule| (rule, String::new())).collect(), syntax)
    }
}

//! The commands that answer with formulas: `learn --emit ltl` and `explain`.

use serde_json::{Value, json};

use super::args;
use super::args::Layout;
use super::console::{Console, Result};
use super::input::Automata;
use super::notes::{MEMORIZES, TIMED_OUT, tell_of_ignored, tell_of_outliers};
use super::parts::{parts_as_json, tell_of_parts};
use super::session::{Outcome, Session, merged, steps_as_json};
use super::specifications::assumption;
use super::teaching::Asked;
use crate::{
    Automaton, Counting, ExplainOptions, Explained, Formula, LearnedFormula, Options, Sample,
    Syntax,
};

fn tell_of(learned: &LearnedFormula, words: usize, console: &Console) {
    if learned.is_shortest {
        console.step("no formula with fewer nodes fits the sample");
    }
    if learned.timed_out {
        console.note(TIMED_OUT);
    }
    if let Some(automaton) = &learned.simpler_automaton {
        console.warning(format!(
            "an automaton with {} states explains the sample far better than this formula; \
             the language may count, which LTL cannot, so try without --emit ltl",
            automaton.states()
        ));
    } else if learned.memorizes {
        console.warning(MEMORIZES);
    }
    if learned.exceptions > 0 {
        let hint =
            if learned.doubts_signs { "; if their signs may be wrong, use --noise" } else { "" };
        console.note(format!(
            "the simplest formula found misses {} of {words} words, so the answer has extra parts for them{hint}",
            learned.exceptions
        ));
    }
}

/// Writes the answer, and returns the words that it gets wrong.
pub(super) fn present(
    sample: &Sample,
    learned: LearnedFormula,
    options: &Options,
    (layout, syntax): (Layout, Syntax),
    Asked { rounds, queries, batches }: Asked,
    session: &mut Session,
) -> Outcome<Sample> {
    tell_of_ignored(&learned.ignored, &session.console)?;
    tell_of_parts(&learned.parts, &learned.variables, options.mine, &session.console);
    tell_of(&learned, sample.len(), &session.console);
    if options.noise.is_some() {
        tell_of_outliers(&learned.outliers, &learned.parts, sample.len(), &session.console)?;
    }
    let LearnedFormula {
        formula,
        parts,
        rivals,
        exceptions,
        memorizes,
        timed_out,
        is_shortest,
        ..
    } = &learned;
    let first = json!({
        "shortest": is_shortest, "exceptions": exceptions,
        "memorizes": memorizes, "outliers": learned.outliers.len(), "timed_out": timed_out, "words": sample.len(),
        "ignored": learned.ignored.len(), "rounds": rounds, "queries": queries, "batches": batches,
        "steps": steps_as_json(&learned.steps),
    });
    let first = merged([parts_as_json(parts, &learned.variables), first]);
    let ranked = |rank: usize| if rivals.is_empty() { json!({}) } else { json!({"rank": rank}) };
    if layout == Layout::Rules {
        write(formula, learned.to_rules(syntax)?, first, session)?;
        return Ok(learned.outliers);
    }
    write(formula, line(formula, syntax)?, merged([ranked(1), first]), session)?;
    for (rival, rank) in rivals.iter().zip(1..).skip(1) {
        write(rival, line(rival, syntax)?, ranked(rank), session)?;
    }
    Ok(learned.outliers)
}

fn line(formula: &Formula, syntax: Syntax) -> Result<String> {
    Ok(formula.to_syntax(syntax)? + "\n")
}

fn write(formula: &Formula, text: String, figures: Value, session: &mut Session) -> Outcome {
    session.result(text, merged([json!({"nodes": formula.nodes()}), figures]))
}

fn why_no_formula_exists(Counting { repeated, accepted, rejected, .. }: &Counting) -> String {
    let repeated = repeated.to_string();
    let repeated = repeated.trim_end_matches(['.', ' ', ';']);
    format!(
        "no formula exists: the language counts repeats, and so is not expressible in LTL; \
         these words differ by one repeat of `{repeated}`, and with more repeats the verdict keeps \
                 changing\n  + {accepted}\n  - {rejected}"
    )
}

pub(super) fn explain(args: &args::Explain, session: &mut Session) -> Outcome {
    let given = assumption(&args.assumption, &args.automata.files, session)?;
    let mut has_written = false;
    let work = |automaton: Automaton, session: &Session| {
        let mut options = ExplainOptions::default().with_search(&session.search(args.effort));
        options.ltlf = session.common.ltlf;
        options.given.clone_from(&given);
        crate::explain(&automaton, &options)
    };
    Automata::new(&args.automata.files, session).for_each(session, work, |explained, session| {
        let Explained { formula, counting, timed_out, steps, .. } = explained;
        let figures = json!({"found": formula.is_some(), "counts": counting.is_some(), "timed_out": timed_out, "steps": steps_as_json(&steps)});
        let Some(formula) = formula else {
            session.console.note(match (counting, timed_out) {
                (Some(counting), _) => why_no_formula_exists(&counting),
                (None, true) => "no formula was found before the timeout".into(),
                (None, false) => "no formula was found; a higher --effort may help".into(),
            });
            session.answered_no = true;
            return session.result("\n", figures);
        };
        let text = match args.emit {
            Layout::OneLine => line(&formula, args.syntax)?,
            Layout::Rules => format!("{}{}", if has_written { "\n" } else { "" }, formula.to_rules(args.syntax)?),
        };
        has_written = true;
        write(&formula, text, figures, session)
    })
}

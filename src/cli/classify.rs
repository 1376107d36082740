//! The command `classify`.

use serde_json::json;

use super::args;
use super::input::{check_one_stdin, name_of, open, or_stdin};
use super::session::{Outcome, Session};
use super::specifications::{given_rules, only_specification};
use crate::{Classified, Classifier};

pub(super) fn classify(args: &args::Classify, session: &mut Session) -> Outcome {
    let mut files = Vec::from_iter(
        args.automaton.iter().chain(&args.words).chain(args.unsigned.paths()).cloned(),
    );
    let specification = match given_rules(&args.rules)? {
        Some(rules) => rules,
        None => {
            let file = files.remove(0);
            check_one_stdin(or_stdin(&files).iter().chain([&file]))?;
            only_specification(&file, session)?
        }
    };
    let specification = specification.about(session.common.ltlf)?;
    let files = or_stdin(&files);
    check_one_stdin(&files)?;
    let mut classifier = Classifier::new(&specification, session.sample_reader(&args.unsigned));
    for (place, path) in files.iter().enumerate() {
        let input = open(path, "words", &session.console)?;
        classifier.add(
            &name_of(path),
            input,
            place + 1 == files.len(),
            &mut |said| match said {
                Classified::Lines(lines) => session.write(lines),
                Classified::Remark(remark) => {
                    session.console.remark(&remark);
                    Ok(())
                }
            },
        )?;
    }
    let [negative, positive] = classifier.counts();
    session.result(
        "",
        json!({"words": negative + positive, "positive": positive, "negative": negative}),
    )
}

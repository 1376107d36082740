//! Shell completions and manual pages, made from the definitions of the arguments.

use std::path::Path;

use clap::{Args, CommandFactory};

use super::args::{Cli, Common};
use super::output::Output;
use super::session::{Outcome, Session};
use crate::Error;

/// The commands that are also programs of their own.
pub(super) const PROGRAMS: [(&str, &str); 5] = [
    ("dpa-learn", "learn"),
    ("dpa-normalize", "normalize"),
    ("dpa-precise", "precise"),
    ("dpa-reduce", "reduce"),
    ("forc2dpa", "forc2dpa"),
];

/// Makes a command's help speak of it as `program`.
pub(super) fn as_program(command: clap::Command, program: &'static str) -> clap::Command {
    let examples = command.get_after_help().map(ToString::to_string).unwrap_or_default();
    let examples = examples.replace(&format!("dpainf {}", command.get_name()), program);
    command
        .display_name(program)
        .override_usage(format!("{program} [OPTIONS] [FILE]..."))
        .after_help(examples)
}

pub(super) fn completions(shell: clap_complete::Shell, session: &mut Session) -> Outcome {
    let mut script = Vec::new();
    clap_complete::generate(shell, &mut Cli::command(), "dpainf", &mut script);
    session.write(String::from_utf8_lossy(&script))
}

fn page(command: clap::Command) -> String {
    let mut page = Vec::new();
    clap_mangen::Man::new(command).render(&mut page).expect("writing to memory does not fail");
    String::from_utf8_lossy(&page).into_owned()
}

pub(super) fn man_pages(folder: Option<&Path>, session: &mut Session) -> Outcome {
    let mut main = Cli::command().disable_help_subcommand(true);
    let Some(folder) = folder else { return session.write(page(main)) };
    let failed =
        |error| Error::Invalid(format!("cannot make {}: {error}", folder.display()).into());
    std::fs::create_dir_all(folder).map_err(failed)?;
    let mut commands = Vec::new();
    for (program, name) in PROGRAMS {
        let subcommand = main.find_subcommand(name).cloned().expect("each program is a command");
        let about = subcommand.get_about().cloned().unwrap_or_default();
        commands
            .push(Common::augment_args(as_program(subcommand, program).name(program)).about(about));
    }
    main.build();
    commands.extend(main.get_subcommands().cloned());
    commands.push(main);
    for command in commands {
        let name = command.get_display_name().unwrap_or(command.get_name());
        Output::new(&folder.join(format!("{name}.1")))?.write_whole(page(command.clone()))?;
    }
    Ok(())
}

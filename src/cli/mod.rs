//! The command line: arguments, files, messages and exit status. No algorithm lives here.

mod args;
mod checking;
mod classify;
mod console;
mod ending;
mod filters;
mod formulas;
mod input;
mod json;
mod judging;
mod last_hypothesis;
mod learning;
mod manual;
mod notes;
#[cfg(unix)]
mod oracles;
mod output;
mod overwriting;
mod parts;
mod reducing;
mod sampling;
mod saving;
mod session;
mod specifications;
mod teaching;
mod translating;

use std::ffi::OsString;
use std::process::ExitCode;

use clap::{CommandFactory, FromArgMatches};

use self::args::{Cli, Command};
use self::ending::Watchdog;
use self::overwriting::Files;
use self::session::{Failure, Outcome, Session};

/// Runs `dpainf`. A small program such as `forc2dpa` starts it with `--as=forc2dpa` as the first argument.
pub fn main() -> ExitCode {
    let mut arguments = std::env::args_os().skip(1).peekable();
    let small = arguments.next_if(|first| first.as_encoded_bytes().starts_with(b"--as="));
    let name = small.as_ref().and_then(|first| first.to_str()?.strip_prefix("--as="));
    run_program(name.unwrap_or("dpainf"), arguments.collect()).into()
}

/// Runs the program of this name, or else `dpainf`, and returns the exit status.
pub fn run_program(name: &str, arguments: Vec<OsString>) -> u8 {
    match manual::PROGRAMS.into_iter().find(|known| known.0 == name) {
        Some((program, command)) => run(program, Some(command), arguments),
        None => run("dpainf", None, arguments),
    }
}

fn run(program: &'static str, command: Option<&'static str>, arguments: Vec<OsString>) -> u8 {
    let mut parser = Cli::command();
    if let Some(command) = command {
        parser =
            parser.mut_subcommand(command, |subcommand| manual::as_program(subcommand, program));
    }
    let arguments = [program].into_iter().chain(command).map(OsString::from).chain(arguments);
    let matches = parser.get_matches_from(arguments);
    let cli = Cli::from_arg_matches(&matches).unwrap_or_else(|error| error.exit());
    let name = matches.subcommand_name().unwrap_or_default();
    let mut session = Session::new(cli.common, name, Files::of(&cli.command));
    ending::survive_file_limit();
    match dispatch(cli.command, &mut session).and_then(|()| session.finish()) {
        Ok(()) | Err(Failure::ClosedPipe) => u8::from(session.answered_no),
        Err(Failure::Error(error)) => {
            session.console.error(&error);
            2
        }
    }
}

fn dispatch(command: Command, session: &mut Session) -> Outcome {
    let watch = |deadline| Watchdog::start(deadline, command.searches(), &session.console);
    let _watchdog = session.deadline.map(watch).transpose()?;
    session.open_outputs()?;
    match command {
        Command::Learn(args) => learning::learn(&args, session),
        Command::Explain(args) => formulas::explain(&args, session),
        Command::Translate(args) => translating::translate(&args, session),
        Command::Sample(args) => sampling::sample(&args, session),
        Command::Convert(args) => sampling::convert(&args, session),
        Command::Normalize(args) => filters::normalize(&args, session),
        Command::Minimize(args) => filters::minimize(&args, session),
        Command::Reduce(args) => reducing::reduce(&args, session),
        Command::Precise(args) => filters::precise(&args, session),
        Command::Forc(args) => filters::forc(&args, session),
        Command::Forc2dpa(args) => filters::forc2dpa(&args, session),
        Command::Dot(args) => filters::dot(&args, session),
        Command::Check(args) => checking::check(&args, session),
        Command::Equiv(args) => judging::equiv(&args, session),
        Command::Classify(args) => classify::classify(&args, session),
        Command::Run(args) => judging::run(&args, session),
        Command::Completions { shell } => manual::completions(shell, session),
        Command::Man { dir } => manual::man_pages(dir.as_deref(), session),
    }
}

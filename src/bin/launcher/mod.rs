//! A small program only starts the `dpainf` beside it, so that the product is linked and stored once.

use std::env;
use std::io;
use std::process::{Command, ExitCode};

/// Runs `dpainf` under the name of this program, with its arguments.
pub fn run() -> ExitCode {
    let program = env!("CARGO_BIN_NAME");
    start(program).unwrap_or_else(|error| {
        eprintln!("error: {program} needs the program dpainf in the same folder: {error}");
        ExitCode::from(2)
    })
}

fn start(program: &str) -> io::Result<ExitCode> {
    let mut path = env::current_exe()?.canonicalize()?;
    path.set_file_name(format!("dpainf{}", env::consts::EXE_SUFFIX));
    hand_over(Command::new(path).arg(format!("--as={program}")).args(env::args_os().skip(1)))
}

/// `dpainf` takes the place of this process, so that signals reach it.
#[cfg(unix)]
fn hand_over(command: &mut Command) -> io::Result<ExitCode> {
    Err(std::os::unix::process::CommandExt::exec(command))
}

#[cfg(not(unix))]
fn hand_over(command: &mut Command) -> io::Result<ExitCode> {
    let status = command.status()?.code().and_then(|code| u8::try_from(code).ok());
    Ok(status.unwrap_or(2).into())
}

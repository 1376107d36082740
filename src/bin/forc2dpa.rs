//! `dpainf forc2dpa` as a program of its own.

mod launcher;

fn main() -> std::process::ExitCode {
    launcher::run()
}

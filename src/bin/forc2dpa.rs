//! `dpainf forc2dpa` as a program of its own.

fn main() -> std::process::ExitCode {
    dpainf::cli::main_as("forc2dpa", "forc2dpa")
}

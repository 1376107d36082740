//! `dpainf reduce` as a program of its own.

fn main() -> std::process::ExitCode {
    dpainf::cli::main_as("dpa-reduce", "reduce")
}

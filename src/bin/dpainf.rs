//! The `dpainf` program.

fn main() -> std::process::ExitCode {
    dpainf::cli::main()
}

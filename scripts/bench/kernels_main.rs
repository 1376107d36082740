//! Runs `kernels.rs`.

fn main() {
    dpainf::kernels::main();
}

//! Times a hot loop beside other code for the same job, and prints both speeds.

mod bit_sets;
mod oracles;

use learn::members::{formulas, gradient, guards};
use learn::task::Task;
use samples::Sample;

fn main() {
    let arguments = Vec::from_iter(std::env::args().skip(1));
    let [name, file] = &arguments[..] else { return bit_sets::print_speeds() };
    let text = std::fs::read_to_string(file).expect("the file can be read");
    if name == "oracles" {
        return oracles::print_seconds(&text);
    }
    let sample: Sample = text.parse().expect("the file is a sample");
    let task = Task::new(&sample, false);
    let [fast, plain] = match name.as_str() {
        "guards" => guards::kernel::speeds(&task),
        "formulas" => formulas::kernel::speeds(&task),
        "gradient" => gradient::kernel::speeds(&task),
        "conditions" => mine::stepwise::kernel::speeds(&sample),
        _ => panic!("no loop is called {name}"),
    };
    println!("{fast:.0} {plain:.0}");
}

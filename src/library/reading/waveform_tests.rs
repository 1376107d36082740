use automata::{Error, Result};
use samples::Sample;
use traces::Recording;

use super::sample_reader::SampleReader;

const HEAD: &str = "$timescale 1ns $end $scope module tb $end $var wire 1 ! clk $end";

fn read(text: &str, prepare: impl FnOnce(&mut SampleReader)) -> Result<Sample> {
    let mut reader = SampleReader::default();
    prepare(&mut reader);
    reader.add_unsigned("w.vcd", text.as_bytes(), true)?;
    Ok(reader.finish()?.0.0)
}

/// Each variable with its value in each step, such as `a: 0 1 x`.
fn columns(sample: &Sample) -> Vec<String> {
    let recording = Recording::of(sample.origins.runs());
    let run = &recording.runs[0];
    let column = |(place, variable): (usize, &automata::words::Variable)| {
        let values = (0..run.length())
            .map(|step| recording.text_of(run.column(place).cursor().value_at(step)));
        format!("{}: {}", variable.name, Vec::from_iter(values).join(" "))
    };
    recording.all_variables[..recording.listed].iter().enumerate().map(column).collect()
}

#[test]
fn a_step_has_the_values_just_before_a_rising_edge() {
    let text = format!(
        "{HEAD} $var reg 1 # a $end $var reg 4 $ n [3:0] $end $var integer 32 % i $end $var real 1 & r $end
        $var parameter 8 p WIDTH $end $upscope $end $enddefinitions $end
        #0 $dumpvars 0! x# b0 $ b{} % r0.5 & b1000 p $end
        #5 1# b11 $ 1!
        #10 0! $comment 1! $end
        #15 1! b1z $ r2 &
        #20 0! 0 #
        #25 1!",
        "1".repeat(32)
    );
    let sample = read(&text, |_| ()).unwrap();
    assert_eq!(columns(&sample), ["a: x 1 0", "n: 0 3 0b1x", "i: -1 -1 -1", "r: 0.5 0.5 2"]);
    assert_eq!(sample.origin_of_step(0, 1), Some(("w.vcd", 6)));
    let each_moment = read(&text, |reader| {
        reader.clock = Some("none".into());
        reader.variables = vec!["a".into()];
    });
    assert_eq!(columns(&each_moment.unwrap()), ["a: 1 0"]);
}

#[test]
fn scopes_aliases_and_vectors_in_pieces() {
    let text = format!(
        "{HEAD} $var wire 1 a go $end $scope module dut $end $var wire 1 ! clock $end $var wire 1 a start $end
        $var wire 1 b d [0] $end $var wire 1 c d [1] $end $var wire 2 e d[3:2] $end $var wire 2 f mem[1] [1:0] $end
        $upscope $end $upscope $end $enddefinitions $end #0 0! 1a 1b 0c b10 e b1 f #1 1!"
    );
    let whole = read(&text, |_| ()).unwrap();
    assert_eq!(columns(&whole), ["go: 1", "dut.d: 9", "dut.mem[1]: 1"]);
    let rules: crate::Rules = r#"G(dut.start & "dut.d[3]" & "dut.mem[1] = 1")"#.parse().unwrap();
    assert!(rules.check(crate::Sample::view(&whole)).unwrap().violations.is_empty());
    let inner = read(&text, |reader| reader.scope = Some("dut".into())).unwrap();
    assert_eq!(columns(&inner), ["start: 1", "d: 9", "mem[1]: 1"]);
    let chosen = read(&text, |reader| reader.variables = vec!["dut.d".into()]).unwrap();
    assert_eq!(columns(&chosen), ["d: 9"]);
}

#[test]
fn the_steps_of_a_pause_are_unknown() {
    let text = format!(
        "{HEAD} $var reg 1 a a $end $upscope $end $enddefinitions $end #0 0! 1a #5 1! #10 0! #15 1!
        #17 $dumpoff x! xa $end #40 $dumpon 0! 0a $end #45 1!"
    );
    assert_eq!(columns(&read(&text, |_| ()).unwrap()), ["a: 1 1 x x 0"]);
}

#[test]
fn faults_have_their_line_and_cause() {
    let many = String::from_iter((0..1500).map(|n| {
        format!("$scope module u{} $end $var reg 1 s{n} s{n} $end $upscope $end ", n % 3)
    }));
    let body = "$enddefinitions $end\n#0 0!\n#5 1!\n";
    for (text, line, said) in [
        (format!("{HEAD}\n$var reg a $end"), 2, "needs a type"),
        (format!("{HEAD}\n$comment"), 2, "has no `$end`"),
        (format!("{HEAD} $var reg 1 a clk2 $end {body}#6\n"), 4, "`tb.clk` and `tb.clk2`"),
        (format!("{HEAD} {body}1q\n"), 4, "no signal has the code `q`"),
        (format!("{HEAD} {body}b12 !\n"), 4, "`12` is no value"),
        (format!("{HEAD} {body}#3\n"), 4, "the time goes back"),
        (format!("{HEAD} $enddefinitions $end\n#0 0!"), 2, "never rises"),
        (format!("{HEAD} {many} {body}"), 1, "500  tb.u2"),
        (format!("{HEAD} {body}b1"), 4, "cut off"),
        (format!("{HEAD} $var reg 2 a a $end {body}b111 a\n"), 4, "`111` is no value"),
    ] {
        let Err(Error::Input(fault)) = read(&text, |_| ()) else { panic!("{said}") };
        let whole = format!("{} {}", fault.cause, fault.hint.unwrap_or_default());
        assert!(fault.line == line && whole.contains(said), "{}: {whole}", fault.line);
    }
}

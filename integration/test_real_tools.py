"""What the programs of Spot and SPIN really write, and what they make of our answers."""

import pytest

from harness import DPAINF, ROOT, dpainf, needs, run, tool

FORMULAS = ["GFa -> GFb", "FGa | GFb", "a U (b & Xc)", "G(a -> Fb) & FG!c", "1", "0"]


def translated(*options):
    return tool("ltl2tgba", *options, *(f"--formula={formula}" for formula in FORMULAS))


def replay(folder, model, *options):
    (folder / "m.pml").write_text(model)
    (folder / "m.pml.trail").unlink(missing_ok=True)
    report = tool("spin", "-run", "-a", "-O0", "m.pml", folder=folder, status=(0, 1))
    if not (folder / "m.pml.trail").exists():
        return report
    return tool("spin", "-t", "-p", *options, "m.pml", folder=folder, status=(0, 1))


@needs("ltl2tgba", "autcross")
@pytest.mark.parametrize("kind", [["-G"], ["-P", "-S"], ["--colored-parity=max odd", "-C"]])
def test_autcross_finds_no_fault_in_the_filters(kind):
    filters = [f"{DPAINF} {name} %H -o %O" for name in ("normalize", "reduce", "precise")]
    tool("autcross", "--language-preserved", *filters, text=translated("-D", *kind))


@needs("ltl2tgba", "autfilt")
@pytest.mark.parametrize(
    ("option", "name"), [("--spin", "never claim"), ("--lbtt", "LBTT"), ("--lbtt=t", "LBTT")]
)
def test_spots_other_formats_are_named_and_the_advice_works(option, name):
    text = tool("ltl2tgba", option, "G(p0 -> Fp1)")
    done = run("normalize", text=text)
    assert done.returncode == 2 and name in done.stderr and "autfilt -D -P" in done.stderr
    assert "--END--" in dpainf("normalize", text=tool("autfilt", "-D", "-P", text=text))


@needs("ltlsynt")
def test_the_verdicts_controllers_and_games_of_ltlsynt():
    def ltlsynt(*arguments):
        return tool("ltlsynt", "--ins=req", *arguments, status=(0, 1))

    good, bad = "--formula=G(req -> X ack)", "--formula=G(X req <-> ack)"
    done = run("reduce", text=ltlsynt(good, bad, good))
    assert done.stdout.count("controllable-AP") == 2 and "UNREALIZABLE comes" in done.stderr
    assert "UNREALIZABLE comes without" in run("normalize", text=ltlsynt(bad)).stderr
    assert "AIGER circuit" in run("normalize", text=ltlsynt(good, "--aiger")).stderr
    assert "--END--" in dpainf("normalize", text=ltlsynt(good, "--print-game-hoa"))


@needs("spin", "gcc", "ltl2tgba", "autfilt")
def test_a_specification_is_learned_from_the_cycle_that_spin_finds(tmp_path):
    model = (ROOT / "hoa-examples/lift.pml").read_text()
    (tmp_path / "bad").write_text(replay(tmp_path, model, "-g"))
    good = ["cycle{!called&!open}", "cycle{called&open}", "cycle{called&!open; called&open}"]
    (tmp_path / "good").write_text("\n".join(good))
    learned = dpainf("learn", "--negative", tmp_path / "bad", "--positive", tmp_path / "good")
    bad = dpainf("convert", "--negative", tmp_path / "bad").splitlines()[1][2:]
    accepting = (f"--accept-word={word}" for word in good)
    tool("autfilt", f"--reject-word={bad}", *accepting, text=learned)
    tool("autfilt", f"--reject-word={bad}", text=tool("ltl2tgba", "G(called -> F open)"))


MODEL = """
mtype = { idle, busy }; typedef Pair { bool up; byte n }
mtype mode = idle; bool seen[2]; byte kept = 5; Pair pair; chan line = [1] of { byte }
active proctype p() {
  byte own;
  seen[1] = true; printf("kept = 7\\n"); line!3;
  do :: mode = busy; pair.up = true; mode = idle; pair.up = false od
}
ltl calm { <>[] (mode == idle && !pair.up && kept == 5 && !seen[0]) }
"""


@needs("spin", "gcc")
def test_spins_arrays_constants_structures_and_prints(tmp_path):
    def words(text, variables):
        done = run("convert", "--negative", "-", "--variables", variables, text=text)
        return done.stdout or done.stderr

    plain = replay(tmp_path, MODEL, "-g")
    whole = tool("spin", "-t", "-p", "-g", "-w", "-l", "m.pml", folder=tmp_path)
    assert words(plain, "kept,seen") == words(whole, "kept,seen")
    assert words(plain, "kept,seen[1]").endswith('- cycle{"seen[1]"&"kept = 5"}\n')
    assert all(
        words(text, "mode").startswith('AP: "mode = busy" "mode = idle"') for text in (plain, whole)
    )
    assert "`-w`" in words(plain, "pair") and "; pair.up" in words(whole, "pair.up")


@needs("spin", "gcc")
def test_spins_failed_assertions_and_simulations_are_finite_traces(tmp_path):
    model = "bool a; byte n; active proctype p() { do :: a = !a; n++; assert(n < 2) od }"
    flags = ["--finite", "--variables", "a", "--negative", "-"]
    steps = "AP: a\n- a; a; a; !a; !a; !a; ...\n"
    assert dpainf("convert", *flags, text=replay(tmp_path, model, "-g")) == steps
    simulation = tool("spin", "-p", "-g", "-u2", "m.pml", folder=tmp_path)
    assert dpainf("convert", *flags, text=simulation) == "AP: a\n- a; a; ...\n"


@needs("spin")
def test_a_simulation_in_which_all_processes_end(tmp_path):
    (tmp_path / "m.pml").write_text("bool a, b; active proctype p() { a = 1; b = 1; a = 0 }")
    for options in (["-g"], ["-g", "-w"]):
        simulation = tool("spin", "-p", *options, "m.pml", folder=tmp_path)
        word = dpainf("convert", "--finite", "--positive", "-", text=simulation)
        first = "a&!b" if "-w" in options else "a"
        assert word == f"AP: a b\n+ {first}; a&b; !a&b; ...\n"


@needs("autfilt")
def test_spot_reads_the_aliases_for_hundreds_of_events(tmp_path):
    events = [f"e{number}" for number in range(100, 1110)]
    words = [f"+ {event} ({event})^w" for event in events[:400]] + ["- (e899)^w"]
    learned = dpainf(
        "learn", "--effort=0.01", text="\n".join([f"alphabet: {' '.join(events)}", *words])
    )
    assert "Alias: @letter" in learned
    sample = dpainf("convert", text="\n".join([f"alphabet: {' '.join(events)}", *words]))

    def only(*true):
        return "cycle{" + "&".join(("" if name in true else "!") + name for name in events) + "}"

    verdicts = [f"--accept-word={only('e100')}", f"--reject-word={only('e899')}"]
    tool("autfilt", "--quiet", *verdicts, f"--reject-word={only('e100', 'e101')}", text=learned)
    (tmp_path / "learned").write_text(learned)
    dpainf("check", "-", tmp_path / "learned", text=sample)


@needs("spin", "gcc")
def test_spins_other_outcomes(tmp_path):
    def error(model):
        return run("convert", "--negative", "-", text=replay(tmp_path, model, "-g")).stderr

    model = "bool x; active proctype p() { x = true; assert(%s) }"
    assert "all properties hold" in error(model % "x")
    assert "no loop" in error(model % "!x")
    halting = replay(tmp_path, model % "x" + " ltl l { []<> !x }", "-g")
    assert dpainf("convert", "--negative", "-", text=halting) == "AP: x\n- cycle{x}\n"

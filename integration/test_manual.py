"""The commands of the manual run as they stand."""

import os
import re
import shutil
import subprocess
import sys
from pathlib import Path

import pytest
import spot

from harness import DPAINF, ROOT, needs

# No registry has Owl, so Spot stands in for it. GNU parallel is only run where it is found.
STAND_INS = """
command -v owl >/dev/null || owl() { ltl2tgba -D -G "$3"; }
command -v parallel >/dev/null || parallel() { :; }
"""


def blocks(page, language):
    return re.findall(rf"^```{language}\n(.*?)^```", (ROOT / page).read_text(), re.M | re.S)


def run_page(page, folder, scratch, before=""):
    """Runs the commands of a page, but not those that build the program."""
    script = before + "\n".join(block for block in blocks(page, "sh") if "cargo " not in block)
    if not shutil.which("dot"):
        script = script.replace("| dot -Tsvg", "| cat")
    path = f"{Path(DPAINF).parent}:{Path(sys.executable).parent}:{os.environ['PATH']}"
    done = subprocess.run(
        ["bash", "-euo", "pipefail", "-c", script.replace("/tmp/", f"{scratch}/")],
        cwd=ROOT / folder,
        env={**os.environ, "PATH": path},
        capture_output=True,
        text=True,
        stdin=subprocess.DEVNULL,
    )
    assert done.returncode == 0, done.stderr
    return done


@needs("autfilt", "iverilog")
def test_the_readme(tmp_path):
    shutil.copytree(ROOT / "hoa-examples", tmp_path / "hoa-examples")
    before = "cp hoa-examples/response.txt s.txt; cp hoa-examples/response.hoa ref.hoa\n"
    said = run_page("README.md", tmp_path, tmp_path, before).stdout
    assert "--END--" in said
    assert all(shown in said for shown in blocks("README.md", "text"))


def test_the_tutorial(tmp_path):
    said = run_page("docs/tutorial.md", "hoa-examples", tmp_path).stdout
    first = "+ req&!ack; cycle{!req&!ack}\n" + 2 * "G(req -> F ack)\n" + "verified\n"
    orders = "".join(blocks("docs/tutorial.md", "text")).replace("/tmp/", f"{tmp_path}/")
    assert said == first + "another run keeps them\n" + orders
    rules = (tmp_path / "rules.ltl").read_text()
    assert "G!(holds0 & holds1)" in rules
    mined = " & ".join(line for line in rules.splitlines() if not line.startswith("#"))
    assert spot.contains("G(waits0 -> (waits0 W holds0)) & G!(holds1 & holds2)", mined)


@needs("iverilog", "verilator")
def test_the_tutorial_on_waveforms(tmp_path):
    said = run_page("docs/waveforms.md", "hoa-examples", tmp_path).stdout
    assert said == "".join(blocks("docs/waveforms.md", "text"))


@pytest.mark.parametrize(
    "page", ["commands", "learning", "mining-and-checking", "knowledge", "oracles", "filters"]
)
def test_the_commands_print_what_the_manual_shows(page, tmp_path):
    said = run_page(f"docs/{page}.md", "hoa-examples", tmp_path, "exec 2>&1\n").stdout
    # Notes may come between the lines of a result.
    lines = iter(said.replace(f"{tmp_path}/", "/tmp/").splitlines())
    for shown in "".join(blocks(f"docs/{page}.md", "text")).splitlines():
        assert shown in lines, (shown, said)


@needs("autfilt", "autcross", "ltl2tgba", "ltlsynt", "spin")
def test_the_other_tools(tmp_path):
    said = run_page("docs/tools.md", "hoa-examples", tmp_path, STAND_INS).stdout
    assert said.count("--END--") == 5 and "as specified" in said
    assert all(shown in said for shown in blocks("docs/tools.md", "text"))
    assert (tmp_path / "learned/response.verified").exists()


@pytest.mark.parametrize("code", blocks("docs/library.md", "python"))
def test_the_python_examples(code):
    assert "--END--" in subprocess.check_output([sys.executable, "-c", code], text=True)


@pytest.mark.parametrize("page", ["auto", "congruences", "formulas", "oracles", "reduction"])
def test_the_worked_examples(page, tmp_path):
    done = run_page(f"docs/algorithms/{page}.md", "hoa-examples", tmp_path)
    assert done.stdout
    for shown in blocks(f"docs/algorithms/{page}.md", "text"):
        assert shown.strip() in done.stdout + done.stderr


def test_every_link_leads_somewhere():
    def anchors(page):
        titles = re.findall(r"^#+ (.*)", page.read_text(), re.M)
        return {re.sub(r"[^\w -]", "", title.lower()).replace(" ", "-") for title in titles}

    for page in [*ROOT.glob("*.md"), *(ROOT / "docs").rglob("*.md")]:
        prose = re.sub(r"^```.*?^```", "", page.read_text(), flags=re.M | re.S)
        for path, anchor in re.findall(r"\]\((?!http)([^)#]*)#?([^)]*)\)", prose):
            target = page.parent / path if path else page
            assert target.exists() and (not anchor or anchor in anchors(target)), (page, path)

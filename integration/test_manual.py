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


def test_the_readme(tmp_path):
    done = run_page("README.md", ".", tmp_path)
    (shown,) = blocks("README.md", "text")
    assert done.stdout.startswith(shown) and "states 3" in done.stderr


def test_the_tutorial(tmp_path):
    said = run_page("docs/tutorial.md", "hoa-examples", tmp_path).stdout
    first = "+ req&!ack; cycle{!req&!ack}\n" + 2 * "G(req -> F ack)\n" + "verified\n"
    assert said == first + "another run keeps them\n"
    rules = (tmp_path / "rules.ltl").read_text()
    assert "G!(holds0 & holds1)" in rules
    assert spot.contains("G(waits0 -> (waits0 W holds0)) & G!(holds1 & holds2)", rules)


def test_the_commands(tmp_path):
    assert "--END--" in run_page("docs/commands.md", "hoa-examples", tmp_path).stdout


@needs("autfilt", "autcross", "ltl2tgba", "ltlsynt", "spin")
def test_the_other_tools(tmp_path):
    said = run_page("docs/tools.md", "hoa-examples", tmp_path, STAND_INS).stdout
    assert said.count("--END--") == 5 and "as specified" in said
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

    for page in [ROOT / "README.md", *(ROOT / "docs").rglob("*.md")]:
        for path, anchor in re.findall(r"\]\((?!http)([^)#]*)#?([^)]*)\)", page.read_text()):
            target = page.parent / path if path else page
            assert target.exists() and (not anchor or anchor in anchors(target)), (page, path)

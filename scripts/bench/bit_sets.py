"""Our own bit sets beside the crate `fixedbitset`."""

import subprocess
from pathlib import Path

from measure import RELEASE, table


def beside_the_crate(_: Path) -> None:
    def row(line: str) -> list[object]:
        job, ours, theirs = line.split("\t")
        return [job, f"{int(ours):,}", f"{int(theirs):,}", f"{int(ours) / int(theirs):.1f}×"]

    lines = subprocess.check_output([RELEASE / "kernels"], text=True).splitlines()
    table(["job", "ours", "`fixedbitset`", "speed-up"], map(row, lines))

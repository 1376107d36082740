"""A build of `dpainf` in which the environment can override constants."""

from __future__ import annotations

import os
import re
import subprocess
from collections.abc import Iterable
from dataclasses import dataclass
from pathlib import Path

ROOT = Path(__file__).resolve().parents[2]
COPY = ROOT / "target/tuning"
PROGRAM = COPY / "target/release/dpainf"


@dataclass(frozen=True)
class Constant:
    file: str
    name: str

    @property
    def variable(self) -> str:
        return re.sub(r"\W", "_", f"{self.file}_{self.name}")

    def declaration(self, source: str) -> re.Match[str]:
        """Its groups are the visibility, the type and the value."""
        found = re.search(rf"(pub\(\w+\) )?const {self.name}: (\w+) = ([\d_.e]+);", source)
        if not found:
            raise LookupError(f"{self.file} has no number {self.name}")
        return found

    def value(self) -> float:
        return float(self.declaration((ROOT / self.file).read_text())[3])


def dereferenced(source: str, name: str) -> str:
    """Imports and the declaration stay as they are."""
    kept_or_use = rf"(\buse [\w:]+[^;]*;|const {name}:)|\b(?:\w+::)*{name}\b"
    return re.sub(kept_or_use, lambda found: found[1] or f"(*{found[0]})", source)


def make_variable(sources: dict[str, str], constant: Constant) -> None:
    name, source = constant.name, dereferenced(sources[constant.file], constant.name)
    declaration = constant.declaration(source)
    visibility, kind, value = declaration.groups("")
    read = f'std::env::var("{constant.variable}")'
    parsed = f"{read}.map_or({value}, |text| text.parse::<f64>().unwrap() as {kind})"
    lazy = "std::sync::LazyLock"
    static = f"{visibility}static {name}: {lazy}<{kind}> = {lazy}::new(|| {parsed});"
    for file, other in sources.items():
        if visibility and file.endswith(".rs") and re.search(rf"(\buse [^;]*\b|::){name}\b", other):
            sources[file] = dereferenced(other, name)
    sources[constant.file] = source.replace(declaration[0], static)


def build(constants: Iterable[Constant]) -> None:
    patterns = ["Cargo.*", "README.md", "src/**/*.rs", "integration/*/main.rs", "python/**/lib.rs"]
    paths = [path for pattern in [*patterns, "python/Cargo.toml"] for path in ROOT.glob(pattern)]
    sources = {str(path.relative_to(ROOT)): path.read_text() for path in paths}
    for constant in dict.fromkeys(constants):
        make_variable(sources, constant)
    for file, source in sources.items():
        if not (COPY / file).exists() or (COPY / file).read_text() != source:
            (COPY / file).parent.mkdir(parents=True, exist_ok=True)
            (COPY / file).write_text(source)
    settings = {"CARGO_TARGET_DIR": str(COPY / "target"), "RUSTFLAGS": "-Aunused_parens"}
    command = ["cargo", "build", "--quiet", "--locked", "--release", "--bin", "dpainf"]
    subprocess.run(command, cwd=COPY, env={**os.environ, **settings}, check=True)

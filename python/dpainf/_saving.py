"""`save_sample` and `last_hypothesis`: what a run has found, kept safe from whatever ends it."""

from __future__ import annotations

import shutil
import tempfile
from pathlib import Path

from . import _native
from ._errors import InvalidError
from ._samples import File, Sample


def regular_file(file: File, content: str) -> Path:
    """The path of `file`, which need not exist yet."""
    path = Path(file)
    if path.exists() and not path.is_file():
        raise InvalidError(f"cannot keep {content} in {file}: it is no regular file")
    return path


def replace_file(path: Path, text: str) -> None:
    """Writes all of `text`, or leaves the file as it was."""
    target = path.resolve()
    with tempfile.TemporaryDirectory(prefix=".dpainf", dir=target.parent) as folder:
        draft = Path(folder, target.name)
        draft.write_text(text, encoding="utf-8")
        if target.exists():
            shutil.copymode(target, draft)
        draft.replace(target)


def begin_saving(
    file: File, sample: Sample, has_oracles: bool
) -> tuple[_native.SavedSample, Sample]:
    """Adds `sample` to the file. Also returns the words to learn from, which oracles resume."""
    path = regular_file(file, "a sample")
    # A path that cannot be written raises the usual `OSError`.
    path.open("ab").close()
    saved = _native.SavedSample.open(path)
    return saved, Sample._of(saved.resume(sample._handle, has_oracles))

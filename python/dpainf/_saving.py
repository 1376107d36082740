"""`save_sample`: the words collected so far, kept safe from whatever ends the run."""

from __future__ import annotations

from pathlib import Path

from . import _native
from ._errors import InvalidError
from ._samples import File, Sample


def begin_saving(
    file: File, sample: Sample, has_oracles: bool
) -> tuple[_native.SavedSample, Sample]:
    """Adds `sample` to the file. Also returns the words to learn from, which oracles resume."""
    path = Path(file)
    if path.exists() and not path.is_file():
        raise InvalidError(f"cannot keep a sample in {file}: it is no regular file")
    # A path that cannot be written raises the usual `OSError`.
    path.open("ab").close()
    saved = _native.SavedSample.open(path)
    earlier = Sample._of(saved.earlier_words())
    if has_oracles and len(earlier):
        sample += earlier
    elif not set(earlier) <= set(sample):
        # Without oracles the answer depends on the sample alone.
        raise InvalidError(f"{file} holds words that the sample lacks")
    saved.add(sample._handle)
    return saved, sample

"""`save_sample`: the words collected so far, kept safe from whatever ends the run."""

from __future__ import annotations

import os
import shutil
import time
import uuid
from pathlib import Path

from ._errors import InvalidError
from ._samples import File, Sample, read

# Added lines are synced at most this often, since a quick oracle would else wait for the disk.
SYNC_SECONDS = 1


class SavedSample:
    def __init__(self, file: File) -> None:
        self.name, self.path = str(file), Path(os.path.realpath(file))
        self.synced = time.monotonic()
        if self.path.exists() and not self.path.is_file():
            raise InvalidError(f"cannot keep a sample in {self.name}: it is no regular file")

    def earlier(self) -> Sample:
        """The words that the file holds."""
        if not self.path.exists():
            return Sample()
        return read([(self.name, self.path.read_bytes(), None)], may_be_empty=True)

    def replace(self, sample: Sample) -> None:
        """Makes the file hold `sample`, atomically and so that it survives a crash."""
        temporary = self.path.with_name(f".dpainf{uuid.uuid4().hex}")
        try:
            with open(temporary, "x", encoding="utf-8", newline="") as file:
                # An empty sample gets no header, since a teacher has yet to name the letters.
                file.write(str(sample) if sample.names or len(sample) else "")
                file.flush()
                os.fsync(file.fileno())
            if self.path.exists():
                shutil.copymode(self.path, temporary)
            temporary.replace(self.path)
        finally:
            temporary.unlink(missing_ok=True)
        if os.name == "posix" and os.access(self.path.parent, os.R_OK):
            folder = os.open(self.path.parent, os.O_RDONLY)
            try:
                os.fsync(folder)
            finally:
                os.close(folder)

    def append(self, lines: str) -> None:
        with open(self.path, "a", encoding="utf-8", newline="") as file:
            file.write(lines)
            if time.monotonic() - self.synced >= SYNC_SECONDS:
                file.flush()
                os.fsync(file.fileno())
                self.synced = time.monotonic()

"""Pictures for notebooks."""

from __future__ import annotations

import subprocess
from abc import ABC, abstractmethod

# Graphviz takes minutes for larger graphs, and nobody could read them.
MOST_LINES = 600
SECONDS = 20


class Drawable(ABC):
    """Shows as a picture in a notebook, or as a table of edges where Graphviz is missing."""

    @abstractmethod
    def to_dot(self) -> str:
        """A picture for Graphviz."""

    @abstractmethod
    def _rows(self) -> list[str]: ...

    def _repr_svg_(self) -> str | None:
        dot = self.to_dot()
        if dot.count("\n") > MOST_LINES:
            return None
        try:
            done = subprocess.run(
                ["dot", "-Tsvg"],
                input=dot.encode(),
                capture_output=True,
                check=True,
                timeout=SECONDS,
            )
        except (OSError, subprocess.SubprocessError):
            return None
        return done.stdout.decode()

    def _repr_mimebundle_(self, include: object = None, exclude: object = None) -> dict[str, str]:
        rows = self._rows()
        shown = rows[:MOST_LINES] + ["…"] * (len(rows) > MOST_LINES)
        return {"text/plain": "\n".join([repr(self), *shown])}

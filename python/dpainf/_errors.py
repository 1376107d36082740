"""The exceptions. The native half raises them by name."""

from __future__ import annotations


class Error(Exception):
    """Any error of dpainf."""


class InvalidError(Error, ValueError):
    """An argument makes no sense, or the sample rules out what was asked for."""


class InputError(Error, ValueError):
    """A fault in a sample or an automaton, with its place. Lines and columns count from 1."""

    def __init__(self, file: str, line: int, column: int, cause: str, hint: str | None) -> None:
        super().__init__(file, line, column, cause, hint)
        self.file, self.line, self.column, self.cause, self.hint = file, line, column, cause, hint

    def __str__(self) -> str:
        hint = f"\nhelp: {self.hint}" if self.hint else ""
        return f"{self.file}:{self.line}:{self.column}: {self.cause}{hint}"


class LimitError(Error):
    """A construction has outgrown its `Limits`."""


class OracleError(Error):
    """An oracle contradicts what is known, or the rounds have run out."""

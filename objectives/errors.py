"""The one error that users see."""

from collections.abc import Iterable
from copy import copy
from difflib import get_close_matches

_NAMES_LISTED = 12


class InputError(ValueError):
    """Bad input: where it is, what is wrong, and how to correct it."""

    def __init__(self, key: str, cause: str, fix: str = "", file: str = "") -> None:
        super().__init__(key, cause, fix, file)
        self.key, self.cause, self.fix, self.file = key, cause, fix, file

    def __str__(self) -> str:
        place = "".join(f"{part}: " for part in (self.file, self.key) if part)
        return f"{place}{self.cause.rstrip('.')}. {self.fix}".rstrip()

    def under(self, prefix: str) -> "InputError":
        """The same error, with its key below `prefix`."""
        return self._placed(join(prefix, self.key), self.file)

    def in_file(self, file: str) -> "InputError":
        """The same error, naming `file` unless it names one already."""
        return self._placed(self.key, self.file or file)

    def _placed(self, key: str, file: str) -> "InputError":
        error = copy(self)
        error.key, error.file = key, file
        error.args = (key, self.cause, self.fix, file)
        return error


class AmbiguousError(InputError):
    """A quantity that has two readings. A stored run that holds one was computed with the literal reading."""

    written = ""
    """The text as the user wrote it."""
    literal = ""
    """The literal reading, spelt beyond doubt: "5.5 in" for "11/2 in"."""

    @staticmethod
    def of(cause: str, fix: str, literal: str) -> "AmbiguousError":
        error = AmbiguousError("", cause, fix)
        error.literal = literal
        return error


def join(*parts: str | int) -> str:
    """A dotted path from its parts, leaving out empty ones."""
    return ".".join(str(part) for part in parts if part != "")


def suggest(name: str, valid: Iterable[str], least_similarity: float = 0.6) -> str:
    """Sentences that offer the nearest valid name, and all names of a short list, since the nearest may be wrong."""
    names = list(valid)
    close = get_close_matches(name.lower()[:80], names, n=1, cutoff=least_similarity)
    question = f'Did you mean "{close[0]}"? ' if close else ""
    if len(names) <= _NAMES_LISTED and names != close:
        return f"{question}Use one of: {', '.join(names)}."
    if close or not names:
        return question.rstrip() or "Remove it."
    return f"The nearest are: {', '.join(get_close_matches(name.lower()[:80], names, n=3, cutoff=0))}."

from __future__ import annotations

from typing import TYPE_CHECKING

if TYPE_CHECKING:
    from ._result import Result


class CritvalError(Exception):
    """The command failed. If it had its answer by then, as when a file cannot be written, that is in ``result``."""

    result: Result | None = None


class InputError(CritvalError, ValueError):
    """The data or the options were refused."""


class NodeNotFoundError(CritvalError):
    """There is no Node.js that is new enough."""


class CritvalWarning(UserWarning):
    """A doubt about the data or the result."""

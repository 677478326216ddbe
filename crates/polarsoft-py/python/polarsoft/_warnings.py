"""How a probable mistake is reported."""

import inspect
import warnings
from collections.abc import Iterable


class PolarsoftWarning(UserWarning):
    """An input was accepted but is probably a mistake; the message names the cure."""


def warn(messages: Iterable[str | None]) -> None:
    """Warns from the line that called into this package."""
    for message in filter(None, messages):
        frame, level = inspect.currentframe(), 1
        while frame and frame.f_globals.get("__package__") == __package__:
            frame, level = frame.f_back, level + 1
        warnings.warn(message, PolarsoftWarning, stacklevel=level)

"""What the package raises, warns of and logs. The texts are the command line's."""

import inspect
import logging
import warnings


class Error(ValueError):
    """The base of this package's errors."""


class InputError(Error):
    """An option or an array breaks a rule."""


class KeywordError(InputError, TypeError):
    """A keyword that the function does not have."""


class FileError(Error, OSError):
    """A file could not be read or written."""


class ToolError(Error):
    """An outside program, such as Verilator, is missing or failed."""


class InputWarning(UserWarning):
    """The input may not be what was meant."""


def tell(text: str) -> None:
    """Takes a line that the command would write to standard error."""
    if not text.startswith("warning: "):
        logging.getLogger("pcm_rtl").info("%s", text.removeprefix("note: "))
        return
    level, frame = 1, inspect.currentframe()
    while frame and frame.f_globals.get("__package__") == __package__:
        level, frame = level + 1, frame.f_back
    warnings.warn(text.removeprefix("warning: "), InputWarning, stacklevel=level)

"""Define the one error that users are meant to see, and give words for the others."""

import errno
import logging
import traceback
from collections.abc import Iterator
from contextlib import contextmanager

DISK_FULL = "The disk is full, so nothing could be saved. Free some space and try again."
NO_MEMORY = (
    "There was not enough memory. Close other programs, keep fewer proteins or samples, "
    "or use a larger machine."
)
# How Python's threads, the loader of libraries, pandas' parser and zlib say so.
_NO_MEMORY_SIGNS = (
    "can't start new thread",
    "failed to map segment",
    "C error: out of memory",
    "Error -4 ",
)


class InputError(ValueError):
    """The input cannot be used. The message names the cause and the next step."""


@contextmanager
def naming_file(file_name: str) -> Iterator[None]:
    """Put a file's name before any refusal, for when it is one of several files."""
    try:
        yield
    except InputError as error:
        raise InputError(f"{file_name}: {error}") from None


def is_out_of_memory(error: BaseException) -> bool:
    """Return whether an error, or any that caused it, means a lack of memory."""
    if isinstance(error, MemoryError) or getattr(error, "errno", None) == errno.ENOMEM:
        return True
    if any(sign in str(error) for sign in _NO_MEMORY_SIGNS):
        return True
    cause = error.__cause__ or error.__context__  # a library may have put it in other words
    return cause is not None and is_out_of_memory(cause)


def explain(error: BaseException) -> str:
    """Return a message for the user. Our own faults are logged, without text that may hold data."""
    if isinstance(error, InputError):
        return str(error)
    if isinstance(error, OSError) and error.errno in (errno.ENOSPC, errno.EDQUOT, errno.EFBIG):
        return DISK_FULL
    if is_out_of_memory(error):
        return NO_MEMORY
    where = "".join(traceback.format_tb(error.__traceback__))
    logging.getLogger("bngc_dash").error("%s\n%s", type(error).__name__, where)
    if isinstance(error, OSError) and error.errno in (errno.EACCES, errno.EROFS):
        return "The server may not write to its folder. Allow that, or set BNGC_DASH_HOME."
    return "Something went wrong on the server. Try again; if it recurs, the log says where."

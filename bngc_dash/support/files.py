"""Write files so that a crash or a full disk never leaves half of one."""

import json
import os
import pickle
import secrets
import time
from collections.abc import Callable, Iterator
from contextlib import contextmanager, suppress
from pathlib import Path
from typing import IO, Any, TypeVar

from filelock import BaseFileLock, Timeout

T = TypeVar("T")

# Two seconds in all, which outlasts a virus scanner's look at a new file.
_PAUSES = (0.001, 0.005, 0.02, 0.05, *[0.1] * 19)


def retry_while_locked(action: Callable[[], T]) -> T:
    """Do something to a file, and try again for two seconds while Windows has it locked."""
    for pause in _PAUSES:
        with suppress(PermissionError):
            return action()
        time.sleep(pause)
    return action()


def remove(path: Path) -> None:
    """Delete a file if it is there."""
    retry_while_locked(lambda: path.unlink(missing_ok=True))


def is_locked(lock: BaseFileLock) -> bool:
    """Return whether someone holds the lock now."""
    try:
        with lock.acquire(blocking=False):
            return False
    except Timeout:
        return True


@contextmanager
def atomic_write(path: Path, durable: bool = True) -> Iterator[IO[bytes]]:
    """Return a stream whose file appears whole when the block ends, or stays as it was."""
    partial = path.with_name(f".{secrets.token_hex(8)}.partial")
    try:
        with partial.open("xb") as stream:
            yield stream
            if durable:
                stream.flush()
                os.fsync(stream.fileno())
        retry_while_locked(lambda: partial.replace(path))
    finally:
        with suppress(OSError):
            partial.unlink()


def write_json(path: Path, content: Any, durable: bool = True) -> None:
    """Write JSON atomically. `durable` waits until it is on the disk."""
    with atomic_write(path, durable) as stream:
        stream.write(json.dumps(content).encode())


def write_pickle(path: Path, content: Any) -> None:
    """Cache an object in a folder that only this program writes."""
    with atomic_write(path, durable=False) as stream:
        pickle.dump(content, stream)


def read_pickle(path: Path) -> Any:
    """Return a cached object, or None if its file is missing or cut off."""
    try:
        with path.open("rb") as stream:
            return pickle.load(stream)
    except (OSError, EOFError, pickle.UnpicklingError):
        return None


def read_json(path: Path) -> Any:
    """Return the content, or None if the file is missing or damaged."""
    try:
        return json.loads(retry_while_locked(path.read_bytes))
    except (OSError, ValueError):
        return None

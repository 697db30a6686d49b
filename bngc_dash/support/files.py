"""Write files so that a crash or a full disk never leaves half of one."""

import json
import os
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


def patiently(action: Callable[[], T]) -> T:
    """Do something to a file, trying again for two seconds while Windows has it locked."""
    for pause in _PAUSES:
        with suppress(PermissionError):
            return action()
        time.sleep(pause)
    return action()


def remove(path: Path) -> None:
    """Delete a file if it is there."""
    patiently(lambda: path.unlink(missing_ok=True))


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
        patiently(lambda: partial.replace(path))
    finally:
        with suppress(OSError):
            partial.unlink()


def write_json(path: Path, content: Any, durable: bool = True) -> None:
    """Write JSON atomically. `durable` waits until it is on the disk."""
    with atomic_write(path, durable) as stream:
        stream.write(json.dumps(content).encode())


def read_json(path: Path) -> Any:
    """Return the content, or None if the file is missing or damaged."""
    try:
        return json.loads(patiently(path.read_bytes))
    except (OSError, ValueError):
        return None

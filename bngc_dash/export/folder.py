"""Write a result's files to a folder: all of them or none, and never over the user's own."""

import errno
import hashlib
import itertools
import json
import os
import secrets
from collections.abc import Callable, Iterable, Iterator, Mapping
from contextlib import ExitStack, contextmanager, suppress
from functools import partial
from pathlib import Path

from bngc_dash.support.errors import InputError
from bngc_dash.support.files import atomic_write, read_json, retry_while_locked

# The checksum of each file that this program wrote to the folder, by name.
LEDGER = ".bngc-dash.json"

Files = dict[str, Callable[[], bytes]]  # each file's name, with the function that makes it


def write_results(made: Files, folder: Path, inputs: Iterable[object] = ()) -> list[str]:
    """Write a result's files without losing anything of the user's, and return any warnings.

    A file in the way is replaced only if this program wrote it and it is unchanged. Otherwise a
    copy is kept. Raises InputError if it is among `inputs`, the run's arguments.
    """
    in_the_way = [folder / name for name in made if (folder / name).is_file()]
    for given in _existing_files(inputs):
        if any(map(given.samefile, in_the_way)):
            raise InputError(
                f"The results would overwrite their own input, {given}. Choose another folder "
                "for them. Nothing was changed."
            )
    ledger = saved if isinstance(saved := read_json(folder / LEDGER), dict) else {}
    foreign = [path for path in in_the_way if ledger.get(path.name) != _checksum(path.read_bytes())]
    copies = {_free_name(path): path for path in foreign}

    def recorded(name: str) -> bytes:
        ledger[name] = _checksum(content := made[name]())
        return content

    files: Files = {name: partial(recorded, name) for name in made}
    files |= {name: path.read_bytes for name, path in copies.items()}
    write_folder(files | {LEDGER: lambda: json.dumps(ledger, indent=1).encode()}, folder)
    return [
        f"{path} was not written by this program, or has been edited. It was kept as {name}."
        for name, path in copies.items()
    ]


def _existing_files(arguments: Iterable[object]) -> Iterator[Path]:
    for argument in arguments:
        if isinstance(argument, list | tuple):
            yield from _existing_files(argument)
        # Unlike Path.is_file, this accepts any text, however long.
        elif isinstance(argument, str | os.PathLike) and os.path.isfile(argument):  # noqa: PTH113
            yield Path(argument)


def _checksum(content: bytes) -> str:
    return hashlib.sha256(content).hexdigest()


def _free_name(path: Path) -> str:
    copies = (path.with_stem(f"{path.stem}.kept-{number}") for number in itertools.count(1))
    return next(copy for copy in copies if not copy.exists()).name


def write_folder(made: Files, folder: Path) -> None:
    """Write all of these files, or raise an OSError that names one and change nothing."""
    mark = secrets.token_hex(4)
    new = {name: folder / f".{mark}-{i}.new" for i, name in enumerate(made)}
    old = {name: path.with_suffix(".old") for name, path in new.items()}
    try:
        for name, make in made.items():
            content = make()
            with _naming(folder / name), atomic_write(new[name]) as stream:
                stream.write(content)
        with ExitStack() as undo:
            for name in made:
                with _naming(folder / name):
                    _swap(folder / name, new[name], old[name], undo)
            undo.pop_all()
        _discard(old)
    finally:
        _discard(new)


def _swap(path: Path, new: Path, old: Path, undo: ExitStack) -> None:
    if path.is_dir():
        raise IsADirectoryError(errno.EISDIR, "A folder has that name")
    if path.exists():
        retry_while_locked(partial(path.replace, old))
        undo.callback(retry_while_locked, partial(old.replace, path))
    else:
        undo.callback(path.unlink, missing_ok=True)
    retry_while_locked(partial(new.replace, path))


def _discard(paths: Mapping[str, Path]) -> None:
    for path in paths.values():
        with suppress(OSError):
            path.unlink()


@contextmanager
def _naming(path: Path) -> Iterator[None]:
    try:
        yield
    except OSError as error:
        text = f"Cannot write {path}: {error.strerror or error}. Nothing was changed"
        if isinstance(error, PermissionError):
            text += ". If it is open in Excel or another program, close it and try again"
        raise OSError(error.errno, text) from None

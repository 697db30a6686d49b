"""Keep uploaded files, and the matrices read from them, until they are analysed."""

import hashlib
import shutil
from dataclasses import dataclass
from pathlib import Path
from typing import IO

from bngc_dash.preparing.choices import Reading
from bngc_dash.reading import Matrix, read_matrix
from bngc_dash.storage.home import cache_folder, checked, new_id
from bngc_dash.support.errors import InputError
from bngc_dash.support.files import atomic_write, read_json, read_pickle, write_json, write_pickle
from bngc_dash.support.options import NamedFile
from bngc_dash.support.progress import Progress, silent
from bngc_dash.support.version import code_changed

# A file up to this size is read while the user waits; a larger one in a job, with progress.
_SMALL_BYTES = 2_000_000


@dataclass(frozen=True)
class Upload:
    """An upload is a user's file in the cache, beside the matrices that were read from it."""

    id: str
    name: str
    path: Path

    @property
    def file(self) -> NamedFile:
        return NamedFile(self.name, self.path)

    @property
    def is_small(self) -> bool:
        return self.path.stat().st_size <= _SMALL_BYTES

    def is_quick(self, reading: Reading) -> bool:
        return self.is_small or self._matrix_path(reading).exists()

    def matrix(self, reading: Reading = Reading(), progress: Progress = silent) -> Matrix:
        """Return the upload as a matrix. Each way of reading it is done only once."""
        path = self._matrix_path(reading)
        if (matrix := read_pickle(path)) is None:
            matrix = read_matrix(self.path, progress=progress, **reading.changed())
            write_pickle(path, matrix)
        return matrix

    def rough_proteins(self, reading: Reading) -> int:
        """Count the proteins: exactly, unless that would take parsing a large file."""
        if self.is_quick(reading):
            return self.matrix(reading).values.shape[1]
        return self.path.stat().st_size // 1000  # as if it had some hundred samples

    def _matrix_path(self, reading: Reading) -> Path:
        key = repr((reading, code_changed())).encode()
        return self.path.with_name(hashlib.sha256(key).hexdigest())


def receive(stream: IO[bytes], name: str) -> Upload:
    upload_id = new_id()
    folder = cache_folder("uploads") / upload_id
    try:
        folder.mkdir()
        with (folder / "file").open("wb") as copy:
            shutil.copyfileobj(stream, copy)
        write_json(folder / "name.json", name, durable=False)
    except BaseException:
        shutil.rmtree(folder, ignore_errors=True)
        raise
    return Upload(upload_id, name, folder / "file")


def keep_content(content: bytes, name: str) -> Upload:
    """Store a file that the server made. The same file always gets the same ID."""
    folder = cache_folder("uploads") / hashlib.sha256(name.encode() + content).hexdigest()[:32]
    folder.mkdir(exist_ok=True)
    with atomic_write(folder / "file", durable=False) as stream:
        stream.write(content)
    write_json(folder / "name.json", name, durable=False)
    return Upload(folder.name, name, folder / "file")


def find_upload(upload_id: object) -> Upload:
    folder = cache_folder("uploads") / checked(upload_id)
    name = read_json(folder / "name.json")
    if name is None or not (folder / "file").exists():
        raise InputError("This upload is no longer on the server. Upload the file again.")
    return Upload(folder.name, name, folder / "file")


def delete_upload(upload_id: str) -> None:
    shutil.rmtree(cache_folder("uploads") / checked(upload_id), ignore_errors=True)

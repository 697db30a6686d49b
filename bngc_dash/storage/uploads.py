"""Keep uploaded files, and the matrices read from them, until they are analysed."""

import contextlib
import hashlib
import shutil
from dataclasses import asdict, dataclass
from pathlib import Path
from typing import IO, Any

import pandas as pd

from bngc_dash.preparing.choices import Reading
from bngc_dash.reading import Block, Matrix, read_matrix
from bngc_dash.reading.model import GeneNotes
from bngc_dash.storage.home import cache_folder, checked, new_id
from bngc_dash.support import bundle
from bngc_dash.support.errors import InputError
from bngc_dash.support.files import atomic_write, read_json, write_json
from bngc_dash.support.options import NamedFile
from bngc_dash.support.progress import Progress, silent
from bngc_dash.support.version import installed_version
from bngc_dash.support.wording import Decision

# A file up to this size is read while the user waits; a larger one in a job, with progress.
_SMALL_BYTES = 2_000_000
_VERSION = installed_version()  # another may read the same file differently


@dataclass(frozen=True)
class Upload:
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
        with contextlib.suppress(bundle.DamagedError), bundle.as_damage():
            return _unpack(bundle.read_manifest(path), bundle.read_arrays(path))
        matrix = read_matrix(self.path, progress=progress, **reading.changed())
        with atomic_write(path, durable=False) as stream:
            bundle.write_bundle(stream, _facts(matrix), {"values": matrix.values.to_numpy()})
        return matrix

    def rough_proteins(self, reading: Reading) -> int:
        """Count the proteins: exactly, unless that would take reading a large file."""
        with contextlib.suppress(bundle.DamagedError):
            return len(bundle.read_manifest(self._matrix_path(reading))["proteins"])
        if self.is_small:
            return self.matrix(reading).values.shape[1]
        return self.path.stat().st_size // 1000  # as if it had some hundred samples

    def _matrix_path(self, reading: Reading) -> Path:
        key = repr((reading, _VERSION)).encode()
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


def _facts(matrix: Matrix) -> dict[str, Any]:
    plain = ("genes", "proteins_in", "orientation_sure", "sheets", "sheet", "descriptions", "aside")
    return {name: getattr(matrix, name) for name in plain} | {
        "accessions": matrix.accessions,
        "organisms": matrix.gene_notes.organisms,
        "samples": matrix.values.index.tolist(),
        "proteins": matrix.values.columns.tolist(),
        "annotations": matrix.annotations.to_dict("list"),
        "decisions": [asdict(decision) for decision in matrix.decisions],
        "blocks": [asdict(block) for block in matrix.blocks],
    }


def _unpack(facts: dict[str, Any], arrays: bundle.Arrays) -> Matrix:
    values = pd.DataFrame(arrays["values"], facts["samples"], facts["proteins"], copy=False)
    return Matrix(
        values,
        pd.DataFrame(facts["annotations"], values.index, dtype="str"),
        {protein: tuple(genes) for protein, genes in facts["genes"].items()},
        tuple(Decision(**decision) for decision in facts["decisions"]),
        facts["proteins_in"],
        facts["orientation_sure"],
        tuple(facts["sheets"]),
        facts["sheet"],
        facts["descriptions"],
        tuple(Block(**block) for block in facts["blocks"]),
        tuple(facts["aside"]),
        facts["accessions"],
        GeneNotes(facts.get("organisms", {})),
    )

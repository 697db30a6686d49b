"""Read and write bundles: the zips of manifest.json and .npy arrays that hold saved analyses."""

import json
import math
import zipfile
from collections.abc import Iterator, Mapping
from contextlib import contextmanager
from pathlib import Path
from typing import IO, Any

import numpy as np

from bngc_dash.support.errors import is_out_of_memory

MANIFEST = "manifest.json"
_MOST_UNPACKED_BYTES = 2_000_000_000
_MOST_MANIFEST_BYTES = 200_000_000

Arrays = dict[str, np.ndarray]


class DamagedError(Exception):
    """The file is not a whole bundle, or its parts do not fit together."""


def write_bundle(
    stream: IO[bytes], manifest: Mapping[str, Any], arrays: Mapping[str, np.ndarray | None]
) -> None:
    """Write a manifest and the arrays that are not None."""
    with zipfile.ZipFile(stream, "w", compresslevel=1) as bundle:
        bundle.writestr(zipfile.ZipInfo(MANIFEST), json.dumps(manifest))
        for name, array in arrays.items():
            if array is not None:
                # Floats hardly compress, and trying takes far longer than writing them.
                many_labels = array.dtype.kind == "i" and array.nbytes > 2**20
                bundle.compression = zipfile.ZIP_DEFLATED if many_labels else zipfile.ZIP_STORED
                with bundle.open(f"{name}.npy", "w", force_zip64=True) as part:
                    np.lib.format.write_array(part, array, allow_pickle=False)


def read_manifest(path: Path) -> dict[str, Any]:
    """Read a bundle's manifest, or raise DamagedError."""
    with as_damage(), zipfile.ZipFile(path) as bundle:
        require(bundle.getinfo(MANIFEST).file_size <= _MOST_MANIFEST_BYTES)
        return dict(json.loads(bundle.read(MANIFEST)))


def read_arrays(path: Path) -> Arrays:
    """Return every array, checked against its checksum."""
    with as_damage(), zipfile.ZipFile(path) as bundle:
        require(sum(part.file_size for part in bundle.infolist()) <= _MOST_UNPACKED_BYTES)
        arrays = {}
        for name in set(bundle.namelist()) - {MANIFEST}:
            with bundle.open(name) as part:
                # Or a damaged header would pass for a lack of memory.
                require(_declared_bytes(part) <= bundle.getinfo(name).file_size)
                part.seek(0)
                arrays[name.removesuffix(".npy")] = np.lib.format.read_array(
                    part, allow_pickle=False
                )
                require(not part.read(1))  # the checksum is only compared at the end
        return arrays


def _declared_bytes(part: IO[bytes]) -> int:
    npy = np.lib.format
    read = npy.read_array_header_1_0 if npy.read_magic(part)[0] == 1 else npy.read_array_header_2_0
    shape, _, dtype = read(part)
    return math.prod(shape) * dtype.itemsize


def require(condition: object) -> None:
    """Raise DamagedError unless the condition holds."""
    if not condition:
        raise DamagedError


@contextmanager
def as_damage() -> Iterator[None]:
    """Raise DamagedError in place of any error in the block, except a lack of memory."""
    try:
        yield
    except Exception as error:  # zipfile, NumPy and a wrong manifest raise almost any kind
        if is_out_of_memory(error):
            raise MemoryError from error
        raise DamagedError from error

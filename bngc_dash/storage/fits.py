"""Cache the fitted networks."""

import contextlib
import hashlib
import inspect
from functools import cache
from pathlib import Path

from bngc_dash import method
from bngc_dash.method.fit import Fit
from bngc_dash.preparing.dataset import Dataset
from bngc_dash.reference.atlas import atlas_version
from bngc_dash.results.atlas import may_borrow
from bngc_dash.results.pipeline import fit_dataset
from bngc_dash.results.settings import Settings
from bngc_dash.storage.archive import pack_fit, unpack_fit
from bngc_dash.storage.home import cache_folder
from bngc_dash.support import bundle
from bngc_dash.support.files import atomic_write
from bngc_dash.support.progress import Progress


def is_cached(dataset: Dataset, settings: Settings) -> bool:
    return _path(dataset, settings).exists()


def cached_fit(dataset: Dataset, settings: Settings, progress: Progress) -> Fit:
    """Return the cached fit, or fit and cache it.

    A damaged entry is fitted again, and one that cannot be written is skipped.
    """
    path = _path(dataset, settings)
    with contextlib.suppress(bundle.DamagedError), bundle.as_damage():
        fit = unpack_fit(bundle.read_manifest(path), bundle.read_arrays(path))
        path.touch()  # eviction takes the least recently used
        return fit
    fit = fit_dataset(dataset, settings, progress)
    with contextlib.suppress(OSError), atomic_write(path, durable=False) as stream:
        bundle.write_bundle(stream, *pack_fit(fit))
    return fit


def _path(dataset: Dataset, settings: Settings) -> Path:
    digest = hashlib.sha256(_method_source())
    digest.update(repr((dataset.effective_n, len(dataset.proteins), settings.for_fit)).encode())
    for array in dataset.correlations if dataset.samples is None else [dataset.samples]:
        digest.update(array.tobytes())
    if dataset.gaps is not None:
        digest.update(dataset.gaps.tobytes())
    # Whether the atlas is used, or why not, also rests on which genes the proteins are.
    digest.update(repr((dataset.n, dataset.proteins, dataset.genes, dataset.accessions)).encode())
    digest.update(repr((dataset.preparation.organism, dataset.gene_notes.organisms)).encode())
    if may_borrow(dataset, settings):
        digest.update(atlas_version().encode())
    return cache_folder("fits") / digest.hexdigest()


@cache
def _method_source() -> bytes:
    """Return the method's source code. It is in every key, so a changed method meets no old fit."""
    callers = [Path(inspect.getfile(caller)) for caller in (fit_dataset, may_borrow)]
    paths = [*sorted(Path(method.__path__[0]).rglob("*.py")), *callers]
    return b"".join(path.read_bytes() for path in paths)

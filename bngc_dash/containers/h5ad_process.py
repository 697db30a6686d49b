"""Read an .h5ad file from standard input, and pickle one layer of it to standard output.

It follows AnnData's on-disk format. HDF5's parser can hang or abort on a damaged file, which must
not take the caller with it. This imports nothing from the package, so that it starts fast.
"""

import io
import pickle
import sys
from typing import Any

import h5py
import numpy as np


def member(group: Any, name: str, most_bytes: float = 1e9) -> Any:
    """Return a group's child, refusing links and external storage, which would read other files."""
    if "/" in name or not isinstance(group.get(name, getlink=True), h5py.HardLink):
        raise ValueError(name)
    item = group[name]
    is_array = isinstance(item, h5py.Dataset)
    if is_array and (item.external or item.is_virtual or item.nbytes > most_bytes):
        raise ValueError(name)
    return item


def cells(item: Any) -> list[str]:
    """Return a column as text, whether it is plain, categorical or masked."""
    if isinstance(item, h5py.Dataset):
        values = item.asstr(errors="replace") if h5py.check_string_dtype(item.dtype) else item
        return [
            "" if v != v else f"{v:.15g}" if type(v) is float else str(v)
            for v in values[:].tolist()
        ]
    if "codes" in item:
        categories = [*cells(member(item, "categories")), ""]
        return [categories[code] for code in member(item, "codes")[:]]
    gaps = member(item, "mask")[:]
    return ["" if gap else c for c, gap in zip(cells(member(item, "values")), gaps, strict=True)]


def numbered_children(group: Any, titles: str, prefix: str) -> list[tuple[str, str]]:
    """List the title and key of each child of a group that AnnData 0.14 numbers them in."""
    return [(title, f"{prefix}_{k}") for k, title in enumerate(cells(member(group, titles)))]


def frame(group: Any, n_rows: int) -> tuple[list[str], list[tuple[str, list[str]]]]:
    """Read a data frame's row names, and its columns as text."""
    version = str(group.attrs.get("encoding-version", "0.2.0"))
    if version == "0.3.0":
        children = numbered_children(group, "columns", "column")
        index = children.pop(int(group.attrs["df:index"]))[1] if "df:index" in group.attrs else ""
    elif version in ("0.1.0", "0.2.0"):
        children = [(str(t), str(t)) for t in group.attrs["column-order"] if "/" not in t]
        index = group.attrs["_index"]
    else:
        raise NotImplementedError(version)
    names = cells(member(group, index)) if index else list(map(str, range(n_rows)))
    columns = [(title, cells(member(group, key))) for title, key in children[:500]]
    return names, [column for column in columns if len(column[1]) == len(names)]


def main() -> Any:
    """Return the layers' names, the shape, and the wanted layer unless it is too large."""
    wanted, most = sys.argv[1], int(sys.argv[2])
    file = h5py.File(io.BytesIO(sys.stdin.buffer.read()), "r")
    # A layer's size is judged by its shape, so that the refusal can state it.
    layers = {"X": member(file, "X", np.inf)} if "X" in file else {}
    if "layers" in file:
        group = member(file, "layers")
        numbered = group.attrs.get("encoding-version") == "0.2.0"
        children = numbered_children(group, "keys", "item") if numbered else [(k, k) for k in group]
        layers |= {f"layers/{name}": member(group, key, np.inf) for name, key in children}
    item = layers[wanted or next(iter(layers))]
    dense = isinstance(item, h5py.Dataset)
    n, p = map(int, item.shape if dense else item.attrs["shape"])
    if max(n * p, n, p) > most:
        return list(layers), (n, p), None
    if dense:
        values = item.astype(float)[:]
    else:
        from scipy import sparse

        kind = sparse.csc_array if item.attrs["encoding-type"] == "csc_matrix" else sparse.csr_array
        packed = kind(
            tuple(member(item, part)[:] for part in ("data", "indices", "indptr")), (n, p)
        )
        packed.check_format()
        values = np.asarray(packed.toarray(), dtype=float)
    obs, var = frame(member(file, "obs"), n), frame(member(file, "var"), p)
    if (len(obs[0]), len(var[0])) != (n, p):
        raise ValueError("shape")
    return list(layers), (n, p), (values, obs, var)


if __name__ == "__main__":
    try:
        pickle.dump(main(), sys.stdout.buffer)
    except NotImplementedError as version:
        pickle.dump(str(version), sys.stdout.buffer)

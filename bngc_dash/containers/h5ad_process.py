"""Run as a script: an .h5ad file on standard input, one layer of it pickled on standard output.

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
    """Links and external storage would read other files on this computer."""
    if "/" in name or not isinstance(group.get(name, getlink=True), h5py.HardLink):
        raise ValueError(name)
    item = group[name]
    is_array = isinstance(item, h5py.Dataset)
    if is_array and (item.external or item.is_virtual or item.nbytes > most_bytes):
        raise ValueError(name)
    return item


def cells(item: Any) -> list[str]:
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


def frame(group: Any) -> tuple[list[str], list[tuple[str, list[str]]]]:
    names = cells(member(group, group.attrs["_index"]))
    titles = [str(title) for title in group.attrs["column-order"] if "/" not in title][:500]
    columns = [(title, cells(member(group, title))) for title in titles]
    return names, [column for column in columns if len(column[1]) == len(names)]


def main() -> Any:
    wanted, most = sys.argv[1], int(sys.argv[2])
    file = h5py.File(io.BytesIO(sys.stdin.buffer.read()), "r")
    # A layer's size is judged by its shape, so that the refusal can state it.
    layers = {"X": member(file, "X", np.inf)} if "X" in file else {}
    if "layers" in file:
        group = member(file, "layers")
        layers |= {f"layers/{name}": member(group, name, np.inf) for name in group}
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
    obs, var = frame(member(file, "obs")), frame(member(file, "var"))
    if (len(obs[0]), len(var[0])) != (n, p):
        raise ValueError("shape")
    return list(layers), (n, p), (values, obs, var)


if __name__ == "__main__":
    pickle.dump(main(), sys.stdout.buffer)

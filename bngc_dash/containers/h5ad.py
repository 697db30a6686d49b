"""Read an .h5ad file, which is samples × proteins already, with facts about both."""

from importlib.util import find_spec
from typing import IO, NamedTuple

import numpy as np

from bngc_dash.containers import limits
from bngc_dash.containers.isolation import parse_in_subprocess
from bngc_dash.support.errors import InputError
from bngc_dash.support.wording import quote

_UNREADABLE = (
    "This HDF5 file is damaged, or is not an .h5ad file of AnnData 0.8 or later. Write it again "
    "with write_h5ad, or save the table as CSV."
)
Facts = tuple[list[str], list[tuple[str, list[str]]]]  # the names, and the columns beside them


class Layer(NamedTuple):
    """A layer is one matrix of an AnnData, with the facts about its samples and its proteins."""

    values: np.ndarray
    obs: Facts
    var: Facts


def read_layer(stream: IO[bytes], layer: str = "") -> tuple[list[str], Layer]:
    """Return the names of all layers, and the one asked for, or else the first."""
    if not find_spec("h5py"):
        raise InputError(
            "Reading .h5ad files needs the h5py package, which is not installed with Python 3.15 "
            "or later. Install it, or save the table as CSV."
        )
    most = str(limits.MAX_CELLS)
    answer = parse_in_subprocess(
        "h5ad_process.py", stream, layer, most, seconds=60, refusal=_UNREADABLE
    )
    if isinstance(answer, str):
        raise InputError(
            f"This .h5ad file holds its tables in encoding {quote(answer)}, and versions up to "
            "0.3.0 can be read. Write it for an older AnnData, or save the table as CSV."
        )
    layers, shape, content = answer
    limits.check_shape(*shape)
    return layers, Layer(*content)

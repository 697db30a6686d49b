"""AnnData, as a file or an object: samples × proteins already, with facts about both."""

import pickle
import subprocess
import sys
from importlib.util import find_spec
from pathlib import Path
from typing import IO, Any

import numpy as np

from bngc_dash.reading import labels, limits
from bngc_dash.reading.model import Draft
from bngc_dash.reading.vocabulary import is_accession
from bngc_dash.support.errors import InputError
from bngc_dash.support.wording import Decision

Facts = tuple[list[str], list[tuple[str, list[str]]]]  # the names, and the columns beside them


def read_layer(stream: IO[bytes], layer: str = "") -> tuple[list[str], Draft]:
    """The names of all layers, and the one asked for, or else the first."""
    if not find_spec("h5py"):
        raise InputError(
            "Reading .h5ad files needs the h5py package, which is not installed with Python 3.15 "
            "or later. Install it, or save the table as CSV."
        )
    stream.seek(0)
    script = str(Path(__file__).with_name("h5ad_process.py"))
    command = [sys.executable, "-P", script, layer, str(limits.MAX_CELLS)]
    try:
        done = subprocess.run(
            command, input=stream.read(), capture_output=True, check=True, timeout=60
        )
    except subprocess.SubprocessError:
        raise InputError(
            "This HDF5 file is damaged, or is not an .h5ad file of AnnData 0.8 or later. Write it "
            "again with write_h5ad, or save the table as CSV."
        ) from None
    layers: list[str]
    content: Any
    layers, shape, content = pickle.loads(done.stdout)
    limits.check_shape(*shape)
    return layers, annotated_draft(*content)


def annotated_draft(values: np.ndarray, obs: Facts, var: Facts) -> Draft:
    names, about = var
    genes = labels.gene_cells(about)
    if genes and sum(is_accession(name) or name.isdigit() for name in names) > len(names) / 2:
        names = labels.readable_names(names, genes)
    draft = Draft(values, obs[0], names, obs[1], genes, proteins_in="columns", screened=True)
    draft.descriptions, draft.details = labels.descriptions(about), about
    draft.decisions.append(Decision("format", "Read as AnnData, with “obs” as sample annotations."))
    return draft

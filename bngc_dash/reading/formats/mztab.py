"""Read the protein section of mzTab 1.0, and of its drafts."""

import numpy as np

from bngc_dash.reading.declarations import Caution, Program
from bngc_dash.reading.model import Facts, RawMatrix
from bngc_dash.reading.tables.blocks.program_blocks import find_groups
from bngc_dash.reading.tables.programs import read_groups
from bngc_dash.reading.tables.table import Table
from bngc_dash.support.errors import InputError

_MEANS = "These are study variables, each usually the mean of a group, and not single samples."
_PROGRAM = Program(
    "mzTab",
    [],
    [
        r"protein abundance (assay\W\d+\W)",
        r"protein abundance (sub\W\d+\W)",
        r"protein abundance (study variable\W\d+\W)",
    ],
    marks={
        "opt global cv pride 0000303 decoy hit": "1|true",
        "opt global cv ms 1002217 decoy peptide": "1|true",
    },
    zero_is_missing=False,
    cautions=[Caution(_MEANS, used=".*study variable.*")],
)


def read(sheet: Table) -> RawMatrix | None:
    """Read an mzTab file's protein abundances, or return None for any other file."""
    grid, rows, starts = sheet.grid, sheet.rows, sheet.starts
    if not {"MTD", "PRH"} & set(starts) or not {"MTD", "PRH", "COM"} & set(starts[:3]):
        return None
    kinds = np.array([cell[:3].upper() for cell in sheet.cells(0)])
    headers, body = rows[kinds == "PRH"], rows[kinds == "PRT"]
    if len(headers) != 1 and (kinds == "MTD").sum() < 2:
        return None  # MTD is also a gene
    table = sheet.under(["", *grid.row(headers[0])[1:]] if len(headers) else [], body)
    # A group's members can each follow it in a row that has no values.
    table = table.only(~table.rows_matching({"opt global result type": "protein_details"}))
    if not (table.names and len(table.rows) and (blocks := find_groups(table, _PROGRAM))):
        raise InputError(
            "This mzTab file has no protein abundances: it only identifies, or lists peptides or "
            "small molecules. Export it with protein quantification."
        )
    raw = read_groups(table, _PROGRAM, blocks)
    metadata = dict(zip(*grid.columns([1, 2], rows[kinds == "MTD"]), strict=True))
    raw.annotations += _annotations(metadata, raw.samples)
    return raw


def _annotations(facts: dict[str, str], samples: list[str]) -> Facts:
    """Return what the metadata section says of each assay: its group, file and plex."""
    groups = {
        assay.strip(): facts.get(key.replace("assay_refs", "description"), key.split("-")[0])
        for key, assays in facts.items()
        if key.endswith("-assay_refs")
        for assay in assays.split(",")
    }
    runs = {name: facts.get(f"{name}-ms_run_ref", "") for name in samples}
    described = {
        key.split("-")[-2]: text for key, text in facts.items() if key.endswith("]-description")
    }
    files = {name: facts.get(f"{run}-location", "") for name, run in runs.items()}
    shared = runs if 1 < len(set(runs.values())) <= len(runs) / 4 else {}
    about = {"Group": groups, "Description": described, "File": files, "Plex": shared}
    columns = [(t, [cells.get(name, "") for name in samples]) for t, cells in about.items()]
    return [(title, cells) for title, cells in columns if any(cells)]

"""The protein section of mzTab 1.0, and of its drafts."""

import numpy as np

from bngc_dash.containers.grid import Grid
from bngc_dash.reading.choices import Choices
from bngc_dash.reading.model import Draft
from bngc_dash.reading.tables.declarations import Program
from bngc_dash.reading.tables.programs import read_table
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
    check=lambda headings, used: [_MEANS] if "study variable" in used[0] else [],
)


def read(grid: Grid, rows: np.ndarray, starts: list[str], choices: Choices) -> Draft | None:
    if not {"MTD", "PRH"} & set(starts) or not {"MTD", "PRH", "COM"} & set(starts[:3]):
        return None
    kinds = np.array([cell[:3].upper() for cell in grid.column(0, rows)])
    headers, body = rows[kinds == "PRH"], rows[kinds == "PRT"]
    if len(headers) != 1 and (kinds == "MTD").sum() < 2:
        return None  # MTD is also a gene
    draft = None
    if len(headers) and len(body):
        names = ["", *grid.row(headers[0])[1:]]
        # A group's members can each follow it in a row that has no values.
        if "opt_global_result_type" in names:
            types = grid.column(names.index("opt_global_result_type"), body)
            body = body[np.array(types) != "protein_details"]
        draft = read_table(grid, names, body, _PROGRAM, choices) if len(body) else None
    if draft is None:
        raise InputError(
            "This mzTab file has no protein abundances: it only identifies, or lists peptides or "
            "small molecules. Export it with protein quantification."
        )
    facts = dict(zip(*grid.columns([1, 2], rows[kinds == "MTD"]), strict=True))
    groups = {
        assay.strip(): facts.get(key.replace("assay_refs", "description"), key.split("-")[0])
        for key, assays in facts.items()
        if key.endswith("-assay_refs")
        for assay in assays.split(",")
    }
    runs = {name: facts.get(f"{name}-ms_run_ref", "") for name in draft.samples}
    described = {
        key.split("-")[-2]: text for key, text in facts.items() if key.endswith("]-description")
    }
    files = {name: facts.get(f"{run}-location", "") for name, run in runs.items()}
    shared = runs if 1 < len(set(runs.values())) <= len(runs) / 4 else {}
    for title, cells in (
        ("Group", groups),
        ("Description", described),
        ("File", files),
        ("Plex", shared),
    ):
        if any(column := [cells.get(name, "") for name in draft.samples]):
            draft.annotations.append((title, column))
    return draft

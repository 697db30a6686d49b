"""Olink's NPX exports: long, as text or Parquet, and wide."""

import re

import numpy as np

from bngc_dash.containers.grid import Grid
from bngc_dash.reading.choices import Choices
from bngc_dash.reading.model import Draft
from bngc_dash.reading.tables import flags
from bngc_dash.reading.tables.declarations import Report
from bngc_dash.reading.tables.row_lengths import check_rows
from bngc_dash.reading.vocabulary import heading
from bngc_dash.support.wording import Decision

_CONTROL_SAMPLE = r"(control_sample|(neg|negative|plate|sample)[ _](ctrl|control)|ipc)([\W_\d].*)?"
_CONTROL_ASSAY = r"(inc|ext|det|amp)[a-z]*[ _](ctrl|control).*"
_FOOTER = re.compile(
    r"(?:plate |max )?lod|missing (?:data )?freq|normali[sz]ation|[lu]loq|assay warning"
    r"|.*lowest quantifiable level|plate lql"
)

REPORT = Report(
    "Olink",
    ["npx|quantified value", "olink id|assay"],
    samples=["sample id"],
    proteins=["assay", "olink id"],
    values=["npx", "quantified value"],
    control_samples={"sample type": ".*control", "sample id": _CONTROL_SAMPLE},
    control_assays={"assay type": ".*ctrl", "assay": _CONTROL_ASSAY},
    zero_is_missing=False,
)


def read(grid: Grid, rows: np.ndarray, starts: list[str], choices: Choices) -> Draft | None:
    titles = [heading(cell) for cell in starts[:12]]
    if "assay" not in titles or not {"olink id", "olinkid", "uniprot id"} & set(titles):
        return None
    known = ("panel", "assay", "uniprot id", "olink id", "olinkid", "unit", "panel version")
    over = {t: grid.row(row) for t, row in zip(titles, rows, strict=False) if t in known}
    body = rows[max(k for k, title in enumerate(titles) if title in known) + 1 :]
    assays = over["assay"]
    ids = over.get("olink id") or over.get("olinkid") or over["uniprot id"]
    decisions = [Decision("format", "Read as a wide Olink export.")]
    decisions += check_rows(grid, assays, body, trims=True)

    numeric = np.flatnonzero(grid.is_text[body].sum(axis=0) <= len(body) / 2).tolist()
    columns = [
        j for j in numeric if j and assays[j] and (ids[j] or _fits(_CONTROL_ASSAY, assays[j]))
    ]
    others = [j for j in range(1, grid.width) if assays[j] and j not in columns]
    controls = np.array([_fits(_CONTROL_ASSAY, assays[j]) for j in columns], dtype=bool)
    kept = flags.remove(
        [assays[j] for j in columns], {"used as controls": controls}, choices, decisions, "assay"
    )
    columns = [j for j, keep in zip(columns, kept, strict=True) if keep]

    body = body[grid.filled()[body][:, [0, *columns]].any(axis=1)]
    samples = grid.column(0, body)
    footer = np.array([bool(_FOOTER.fullmatch(heading(name))) for name in samples], dtype=bool)
    footer = np.logical_or.accumulate(footer & (np.arange(len(body)) > 0)) | footer
    controls = np.array([_fits(_CONTROL_SAMPLE, name) for name in samples], dtype=bool)
    reasons = {"about the assays": footer, "for control samples": controls}
    body = body[flags.remove(samples, reasons, choices, decisions)]
    return Draft(
        grid.block(body, columns),
        grid.column(0, body),
        [assays[j] for j in columns],
        [(assays[j], grid.column(j, body)) for j in others],
        decisions=decisions,
        proteins_in="columns",
        details=[("ID", [ids[j] for j in columns])],
        screened=True,
    )


def _fits(pattern: str, cell: str) -> bool:
    return bool(re.fullmatch(pattern, cell, re.I))

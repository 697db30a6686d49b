"""Olink's NPX exports: long, as text or Parquet, and wide."""

import re
from itertools import compress

import numpy as np

from bngc_dash.reading.declarations import Report
from bngc_dash.reading.model import Draft
from bngc_dash.reading.tables.table import Table
from bngc_dash.reading.vocabulary import heading

_CONTROL_SAMPLE = r"(control_sample|(neg|negative|plate|sample)[ _](ctrl|control)|ipc)([\W_\d].*)?"
_CONTROL_ASSAY = r"(inc|ext|det|amp)[a-z]*[ _](ctrl|control).*"
_FOOTER = (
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


def read(page: Table) -> Draft | None:
    # The samples' names may have been moved, or had row numbers put before them.
    texts = page.grid.is_text[page.rows[:200]].sum(axis=0)
    for side in dict.fromkeys([0, *np.argsort(-texts, kind="stable")[:5].tolist()]):
        titles = [heading(cell) for cell in page.grid.column(side, page.rows[:12])]
        # A long export has these headings too, but in its first row.
        below = set(titles[1:] if side else titles)
        if "assay" in below and {"olink id", "olinkid", "uniprot id"} & below:
            return _read_wide(page, side, titles)
    return None


def _read_wide(page: Table, side: int, titles: list[str]) -> Draft:
    grid, rows, record = page.grid, page.rows, page.record
    known = ("panel", "assay", "uniprot id", "olink id", "olinkid", "unit", "panel version")
    over = {t: grid.row(row) for t, row in zip(titles, rows, strict=False) if t in known}
    body = rows[max(k for k, title in enumerate(titles) if title in known) + 1 :]
    assays = over["assay"]
    ids = over.get("olink id") or over.get("olinkid") or over["uniprot id"]
    table = page.under(assays, body)
    record.read_as("a wide Olink export")
    table.check_lengths()

    numeric = grid.is_text[body].sum(axis=0) <= len(body) / 2
    controls = _fit(_CONTROL_ASSAY, assays)
    skipped = {side, *(j for j in range(side) if ids[j].isdigit())}  # and any row numbers
    named = [j for j in range(grid.width) if assays[j] and j not in skipped]
    columns = [j for j in named if numeric[j] and (ids[j] or controls[j])]
    others = sorted(set(named) - set(columns))
    kept = record.remove(
        [assays[j] for j in columns], {"used as controls": controls[columns]}, "assay"
    )
    columns = list(compress(columns, kept))

    table = table.only(grid.filled()[body][:, [side, *columns]].any(axis=1))
    samples = table.cells(side)
    footer = _fit(_FOOTER, list(map(heading, samples)))
    footer[1:] = np.logical_or.accumulate(footer[1:])
    reasons = {"about the assays": footer, "for control samples": _fit(_CONTROL_SAMPLE, samples)}
    table = table.only(record.remove(samples, reasons))
    draft = Draft(table.values(columns), table.cells(side), [assays[j] for j in columns])
    draft.annotations = table.facts(others)
    about = {"ID": ids, "UniProt": over.get("uniprot id", ids)}
    draft.details = [(title, [cells[j] for j in columns]) for title, cells in about.items()]
    draft.proteins_in = "columns"
    return draft


def _fit(pattern: str, cells: list[str]) -> np.ndarray:
    return np.array([re.fullmatch(pattern, cell, re.I) for cell in cells], dtype=bool)

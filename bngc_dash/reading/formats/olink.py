"""Declare Olink's long NPX export, and read its wide one."""

from itertools import compress

import numpy as np

from bngc_dash.reading.declarations import LongFormat
from bngc_dash.reading.model import RawMatrix
from bngc_dash.reading.tables import flags
from bngc_dash.reading.tables.table import Table, matching
from bngc_dash.reading.vocabulary import heading

_CONTROL_SAMPLE = r"(control_sample|(neg|negative|plate|sample)[ _](ctrl|control)|ipc)([\W_\d].*)?"
_CONTROL_ASSAY = r"(inc|ext|det|amp)[a-z]*[ _](ctrl|control).*"
_WARNING = r"(manual_)?warn.*"
_TITLES = ("panel", "assay", "uniprot id", "olink id", "olinkid", "unit", "panel version")
_FOOTER = (
    r"(?:plate |max )?lod|missing (?:data )?freq|normali[sz]ation|[lu]loq|assay warning"
    r"|.*lowest quantifiable level|plate lql"
)

REPORT = LongFormat(
    "Olink",
    ["npx|quantified value", "olink id|assay"],
    samples=["sample id"],
    proteins=["assay", "olink id"],
    values=["npx", "quantified value"],
    control_samples={"sample type": ".*control", "sample id": _CONTROL_SAMPLE},
    control_assays={"assay type": ".*ctrl", "assay": _CONTROL_ASSAY},
    # As the maker's clean_npx has them.
    failed_samples={"sample qc": "fail.*", "qc warning": "fail.*"},
    failed_assays={"assay qc": _WARNING, "assay warning": _WARNING},
    warned_samples={"sample qc": _WARNING, "qc warning": _WARNING},
    project="project",
    adjustment="adj factor",
    zero_is_missing=False,
)


def read(sheet: Table) -> RawMatrix | None:
    """Read a wide export, whose samples stand under the titles Assay and OlinkID in any column."""
    top = sheet.rows[:12]
    texts = np.flatnonzero(sheet.grid.is_text[top].sum(axis=0) >= 2).tolist()
    for side, cells in zip(texts, sheet.grid.columns(texts, top), strict=True):
        titles = [heading(cell) for cell in cells]
        if "assay" in titles and {"olink id", "olinkid", "uniprot id"} & set(titles):
            return _read_wide(sheet, side, titles)
    return None


def _read_wide(sheet: Table, side: int, titles: list[str]) -> RawMatrix:
    grid, rows, record = sheet.grid, sheet.rows, sheet.record
    over = {t: grid.row(row) for t, row in zip(titles, rows, strict=False) if t in _TITLES}
    body = rows[max(k for k, title in enumerate(titles) if title in _TITLES) + 1 :]
    assays = over["assay"]
    ids = over.get("olink id") or over.get("olinkid") or over["uniprot id"]
    table = sheet.under(assays, body)
    record.read_as("a wide Olink export")
    table.check_lengths()

    columns, others = _assay_columns(table, side, ids)
    table = table.only(grid.filled()[body][:, [side, *columns]].any(axis=1))
    samples = table.cells(side)
    footer = matching(_FOOTER, list(map(heading, samples)))
    footer[1:] = np.logical_or.accumulate(footer[1:])
    reasons = {
        "about the assays": footer,
        "for control samples": matching(_CONTROL_SAMPLE, samples),
        flags.FAILED: table.rows_matching(REPORT.failed_samples),
    }
    table = table.only(record.remove(samples, reasons))
    samples = table.cells(side)
    flags.warn_of_samples(
        list(compress(samples, table.rows_matching(REPORT.warned_samples))), record
    )
    raw = RawMatrix(
        table.values(columns), samples, [assays[j] for j in columns], table.facts(others)
    )
    about = {"ID": ids, "UniProt": over.get("uniprot id", ids)}
    raw.details = [(title, [cells[j] for j in columns]) for title, cells in about.items()]
    raw.proteins_in = "columns"
    return raw


def _assay_columns(table: Table, side: int, ids: list[str]) -> tuple[list[int], list[int]]:
    """Return the columns of the assays to keep, and those that describe the samples."""
    grid, assays = table.grid, table.names
    numeric = grid.is_text[table.rows].sum(axis=0) <= len(table.rows) / 2
    controls, warned = matching(_CONTROL_ASSAY, assays), np.zeros(grid.width, dtype=bool)
    for row in table.rows[matching("assay[ _]?warning", table.cells(side))]:
        warned |= matching(_WARNING, grid.row(row))
    skipped = {side, *(j for j in range(side) if ids[j].isdigit())}  # and any row numbers
    named = [j for j in range(grid.width) if assays[j] and j not in skipped]
    columns = [j for j in named if numeric[j] and (ids[j] or controls[j])]
    reasons = {flags.CONTROLS: controls[columns], flags.FAILED: warned[columns]}
    kept = table.record.remove([assays[j] for j in columns], reasons, "assay")
    return list(compress(columns, kept)), sorted(set(named) - set(columns))

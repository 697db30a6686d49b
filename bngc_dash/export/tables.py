"""A result's tables, as CSV and as one workbook."""

import io
from typing import Any

import pandas as pd
import xlsxwriter

from bngc_dash.analysis import Analysis
from bngc_dash.comparison import Comparison
from bngc_dash.export.view import View

_FORMULA_STARTS = ("=", "+", "-", "@", "\t", "\r")
_EXCEL_ROWS = 1_048_576


def tables(view: View) -> dict[str, pd.DataFrame]:
    result = view.result
    if isinstance(result, Comparison):
        named = {n: m.clusters for n, m in zip(result.names, result.members, strict=True)}
        return {
            "cluster_counts": result.counts,
            "clusters": pd.concat(named, names=["dataset"]).reset_index("dataset"),
            "best_enrichment": result.best,
            "enriched": result.enriched,
            "against_paper": result.against_paper,
            "pairs": result.pairs,
        }
    findings = result.findings
    found = {
        "clusters": findings.clusters,
        "cluster_summary": findings.overview,
        "edges": findings.edges,
        "enrichment": findings.enrichment,
        "pathway_matches": findings.matching,
    }
    if not isinstance(result, Analysis):
        own = {"local_clusters": result.local_clusters, "left_out": result.left_out}
        return found | {"adherence": result.adherence} | own
    found["eigenvalues"] = result.eigenvalues
    if view.sample_tables:
        scores, associations = view.sample_tables
        found["sample_scores"] = scores.add_prefix("cluster_").reset_index()
        found["associations"] = associations
    return found


def to_csv(table: pd.DataFrame) -> bytes:
    """UTF-8. Text that a spreadsheet would run as a formula gets an apostrophe in front."""
    safe = table.copy()
    for column in table.select_dtypes(exclude="number"):
        safe[column] = table[column].map(_defused)
    content = safe.to_csv(index=False, lineterminator="\r\n")
    # Without the mark, Excel garbles Greek letters. Plain ASCII does without it.
    return content.encode("utf-8" if content.isascii() else "utf-8-sig")


def to_workbook(sheets: dict[str, pd.DataFrame]) -> bytes:
    """Text is written as text, so a name never turns into a date, a link or a formula."""
    stream = io.BytesIO()
    with xlsxwriter.Workbook(stream, {"constant_memory": True}) as book:
        bold, as_text = book.add_format({"bold": True}), book.add_format({"num_format": "@"})
        for name, table in sheets.items():
            sheet = book.add_worksheet(name)
            sheet.freeze_panes(1, 0)
            sheet.set_column(0, table.shape[1], 18)
            for column, heading in enumerate(table.columns):
                sheet.write_string(0, column, heading, bold)
            for row, cells in enumerate(table.head(_EXCEL_ROWS - 2).itertuples(index=False), 1):
                for column, cell in enumerate(cells):
                    if isinstance(cell, str):
                        sheet.write_string(row, column, cell, as_text)
                    elif pd.notna(cell):
                        sheet.write_number(row, column, cell)
            if len(table) > _EXCEL_ROWS - 2:
                sheet.write_string(_EXCEL_ROWS - 1, 0, f"Cut off: {name}.csv has every row.", bold)
    return stream.getvalue()


def _defused(cell: Any) -> Any:
    return f"'{cell}" if isinstance(cell, str) and cell.startswith(_FORMULA_STARTS) else cell

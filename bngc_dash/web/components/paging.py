"""Sort, filter and page a table on the server. assets/tables.js asks for the pages."""

import operator
import re
from typing import Any

import numpy as np
import pandas as pd

from bngc_dash.support.errors import InputError
from bngc_dash.support.wording import written, written_p

MOST_ROWS = 100  # in one page
_LONGEST_CELL, _MOST_TERMS = 2_000, 8
_P_OR_Q = re.compile(r"(^|[ _])[pq][ _]value")  # anywhere in a heading
# The kinds of filter, by AG Grid's names for them.
NUMBER_FILTERS = {"greaterThan": operator.gt, "lessThan": operator.lt, "equals": operator.eq}
TEXT_FILTERS = {
    "contains": lambda cells, text: cells.str.contains(text, regex=False),
    "notContains": lambda cells, text: ~cells.str.contains(text, regex=False),
    "equals": operator.eq,
}


def field_of(position: int) -> str:
    """Return a column's field. These are numbered, as AG Grid reads a dot in one as a path."""
    return f"c{position}"


def is_number(column: pd.Series) -> bool:
    return column.dtype.kind in "iuf"


def page_of(table: pd.DataFrame, asked: dict[str, Any]) -> dict[str, Any]:
    """Return the rows that were `asked` for as text, with the counts of all and of matching rows.

    `asked` has the `start` of the page, the typed `search`, and AG Grid's `sort` and `filters`.
    """
    names = {field_of(position): name for position, name in enumerate(table.columns)}
    rows = table.set_axis(list(names), axis=1)
    try:
        rows = _sorted(_filtered(rows, asked), asked.get("sort", []))
        start = max(int(asked.get("start", 0)), 0)
    except (KeyError, TypeError, ValueError, AttributeError):
        raise InputError("This table cannot be sorted or filtered in that way.") from None
    page = rows.iloc[start : start + MOST_ROWS]
    cells = {field: _cells(page[field], name) for field, name in names.items()}
    records = pd.DataFrame(cells | {"key": list(map(str, page.index))}).to_dict("records")
    return {"rows": records, "matching": len(rows), "all": len(table)}


def _filtered(rows: pd.DataFrame, asked: dict[str, Any]) -> pd.DataFrame:
    for field, rule in asked.get("filters", {}).items():
        if is_number(rows[field]):
            passed = NUMBER_FILTERS[rule["type"]](rows[field], float(rule["filter"]))
        else:
            passed = TEXT_FILTERS[rule["type"]](_folded(rows[field]), rule["filter"].lower())
        rows = rows[passed.to_numpy(bool, na_value=False)]
    for term in asked.get("search", "").lower().split()[:_MOST_TERMS]:
        found = np.zeros(len(rows), bool)
        for _, column in rows.items():
            if not is_number(column):
                found |= TEXT_FILTERS["contains"](_folded(column), term).to_numpy(bool)
        rows = rows[found]
    return rows


def _sorted(rows: pd.DataFrame, order: list[dict[str, str]]) -> pd.DataFrame:
    for rule in reversed(order):
        rows = rows.sort_values(
            rule["colId"],
            ascending=rule["sort"] == "asc",
            kind="stable",
            key=lambda column: column if is_number(column) else _folded(column),
        )
    return rows


def _folded(column: pd.Series) -> pd.Series:
    return column.astype("str").fillna("").str.lower()


def _cells(column: pd.Series, name: str) -> list[str]:
    def cell(value: Any) -> str:
        if isinstance(value, float):
            return written_p(value) if _P_OR_Q.search(name) else written(value)
        if isinstance(value, bool):
            return "yes" if value else "no"
        text = str(value)
        return text if len(text) <= _LONGEST_CELL else f"{text[:_LONGEST_CELL]}…"

    return ["" if pd.isna(value) else cell(value) for value in column.astype(object)]

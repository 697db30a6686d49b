"""List every file that a result can be downloaded as, and zip them."""

import io
import json
import zipfile
from collections.abc import Callable, Mapping
from functools import partial
from pathlib import Path

import pandas as pd

from bngc_dash.export import networks
from bngc_dash.export.explorer import explorer
from bngc_dash.export.folder import Files, write_folder
from bngc_dash.export.report import report
from bngc_dash.export.spreadsheets import to_csv, to_workbook
from bngc_dash.export.summary import summary_of
from bngc_dash.export.tables import made_tables, tables_of
from bngc_dash.figures.view import View
from bngc_dash.results.result import Result
from bngc_dash.storage.archive import write_analysis


def files(view: View, with_explorer: bool = False) -> Files:
    """Return each file's name, with the function that makes it.

    The explorer takes seconds to make and shows a single analysis, so it has to be asked for.
    """
    result = view.result
    wanted = with_explorer and result.is_single
    return {
        "report.html": partial(report, view),
        **({"explorer.html": partial(explorer, view)} if wanted else {}),
        "tables.xlsx": lambda: to_workbook(made_tables(result)),
        "analysis.bngc": partial(_archive, result),
        **(_network_files(view) if result.has_network else {}),
        "summary.json": lambda: json.dumps(summary_of(result), indent=2).encode(),
        **{f"{name}.csv": partial(_csv, make) for name, make in tables_of(result).items()},
    }


def save(result: Result, path: Path) -> None:
    """Write the one file that reopens a result."""
    write_folder({path.name: partial(_archive, result)}, path.parent)


def to_zip(view: View, images: Mapping[str, bytes]) -> bytes:
    """Zip all the files, and the figures that the browser has drawn."""
    stream = io.BytesIO()
    with zipfile.ZipFile(stream, "w", zipfile.ZIP_DEFLATED, compresslevel=1) as archive:
        for name, make in files(view).items():
            archive.writestr(name, make())
        for name, image in images.items():
            archive.writestr(f"figures/{name}", image)
    return stream.getvalue()


def _network_files(view: View) -> Files:
    partition = view.partition
    return {
        "network.graphml": lambda: networks.to_graphml(partition, view.placement),
        "network.cyjs": lambda: networks.to_cytoscape(partition, view.placement),
        "clusters.gmt": partial(networks.to_gmt, partition),
    }


def _archive(result: Result) -> bytes:
    stream = io.BytesIO()
    write_analysis(result, stream)
    return stream.getvalue()


def _csv(make: Callable[[], pd.DataFrame]) -> bytes:
    return to_csv(make())

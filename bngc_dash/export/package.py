"""List every file that a result can be downloaded as, and zip them."""

import io
import json
import zipfile
from collections.abc import Callable, Mapping
from functools import partial

import pandas as pd

from bngc_dash.export.explorer import explorer
from bngc_dash.export.kinds import exports
from bngc_dash.export.kinds.base import Files
from bngc_dash.export.report import report
from bngc_dash.export.tables import tables, to_csv, to_workbook
from bngc_dash.figures.view import View


def files(view: View, with_explorer: bool = False) -> Files:
    """Return each file's name, with the function that makes it.

    The explorer takes seconds to make and shows a single analysis, so it has to be asked for.
    """
    own = exports(view)
    wanted = with_explorer and view.result.is_single
    return {
        "report.html": partial(report, view),
        **({"explorer.html": partial(explorer, view)} if wanted else {}),
        "tables.xlsx": lambda: to_workbook(tables(view)),
        **own.files(),
        "summary.json": lambda: json.dumps(own.summary(), indent=2).encode(),
        **{f"{name}.csv": partial(_csv, make) for name, make in own.tables().items()},
    }


def to_zip(view: View, images: Mapping[str, bytes]) -> bytes:
    """Zip all the files, and the figures that the browser has drawn."""
    stream = io.BytesIO()
    with zipfile.ZipFile(stream, "w", zipfile.ZIP_DEFLATED, compresslevel=1) as archive:
        for name, make in files(view).items():
            archive.writestr(name, make())
        for name, image in images.items():
            archive.writestr(f"figures/{name}", image)
    return stream.getvalue()


def _csv(make: Callable[[], pd.DataFrame]) -> bytes:
    return to_csv(make())

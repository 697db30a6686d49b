"""Write explorer.html: one file that shows an analysis at every λ, with no server and no Python."""

import base64
import gzip
from pathlib import Path

import jinja2
from plotly.io.json import to_json_plotly
from plotly.offline import get_plotlyjs, get_plotlyjs_version

from bngc_dash.export.explorer import contents, words
from bngc_dash.figures.view import View
from bngc_dash.results.analysis import Analysis
from bngc_dash.support.locations import ASSETS, DATA
from bngc_dash.support.version import installed_version

_STYLES = ("style.css", "result.css", "slider.css", "explorer/explorer.css")


def explorer(view: View[Analysis]) -> bytes:
    """Return the page. It opens at the view's λ, on its comparison, with its proteins marked."""
    analysis = view.result
    # A line of JSON each, so that the browser need only read the one that it is about to show.
    parts = [contents.study(view), contents.values(analysis)]
    lines = [*map(to_json_plotly, parts)]
    lines += [to_json_plotly(contents.stop(view, step)) for step in analysis.stops]
    packed = gzip.compress("\n".join(lines).encode(), compresslevel=6, mtime=0)
    scripts = [DATA / "cytoscape.min.js"]
    scripts += [*sorted(ASSETS.glob("drawing/*.js")), *sorted(ASSETS.glob("explorer/*.js"))]
    page = jinja2.Template(_text(Path(__file__).with_name("page.html")), autoescape=True)
    return page.render(
        title=analysis.title,
        facts=words.facts(analysis),
        holds=words.what_it_holds(analysis),
        about=words.about(view),
        has_findings=analysis.answer is not None,
        version=installed_version(),
        styles=[_text(ASSETS / name) for name in _STYLES],
        packed=base64.b64encode(packed).decode(),
        scripts=map(_text, scripts),
        plotly=get_plotlyjs(),
        plotly_version=get_plotlyjs_version(),
    ).encode()


def _text(path: Path) -> str:
    return path.read_text(encoding="utf-8")

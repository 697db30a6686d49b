"""Measure explorer.html: its size, the time to write it, and the time to open it in Chromium.

The study is the built-in breast proteome, with every protein kept and a question asked.

    uv run python benchmarks/explorer.py FOLDER   # which keeps the fit and the file
"""

import statistics
import sys
import time
import warnings
from pathlib import Path

import common  # noqa: F401

from bngc_dash import analyze, load_analysis
from bngc_dash.export.explorer import explorer
from bngc_dash.figures.view import View
from bngc_dash.preparing.breast_example import breast_matrix
from tests.web.harness import chromium

SHOWN = """async () => {
    const when = async (ready) => {
        while (!ready()) await new Promise(requestAnimationFrame);
        return performance.now() / 1000;
    };
    const map = await when(() => window.explorer?.network?.scene()?.painted);
    return [map, await when(() => document.querySelectorAll('.js-plotly-plot').length === 2)];
}"""


def main(folder):
    warnings.simplefilter("ignore")
    fit, file = Path(folder, "breast.bngc"), Path(folder, "explorer.html").resolve()
    if not fit.exists():
        analyze(breast_matrix(), max_missing=0.9, test="PAM50").save(fit)
    analysis, start = load_analysis(fit), time.perf_counter()
    file.write_bytes(explorer(View(analysis)))
    print(f"{len(analysis.dataset.proteins):,} × {analysis.dataset.n}", end=": ")
    print(f"{file.stat().st_size / 1e6:.1f} MB, written in {time.perf_counter() - start:.0f} s")
    times = []
    with chromium() as browser:
        for _ in range(5):
            page = browser.new_page(viewport={"width": 1440, "height": 900}, offline=True)
            page.goto(file.as_uri(), wait_until="commit")
            times.append(page.evaluate(SHOWN))
            page.close()
    to_map, to_plots = map(statistics.median, zip(*times, strict=True))
    print(f"The map shows after {to_map:.1f} s, and the plots after {to_plots:.1f} s.")


if __name__ == "__main__":
    main(*sys.argv[1:])

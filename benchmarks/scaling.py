"""Time and peak memory of `bngc-dash run` against p, with 200 samples, plotted to scaling.html."""

import argparse
import subprocess
import sys
import tempfile
import time
from pathlib import Path

import numpy as np
import pandas as pd
import plotly.express as px
import psutil
from common import PeakMemory

from bngc_dash.pipeline import estimate_seconds
from bngc_dash.settings import Settings


def overlapping(p, n=200):
    """Every protein follows a few of 30 hidden factors: the slower case, with three fits."""
    rng = np.random.default_rng(0)
    loadings = rng.normal(size=(30, p)) * (rng.random((30, p)) < 0.15)
    values = rng.normal(size=(n, 30)) @ loadings + rng.normal(size=(n, p))
    return pd.DataFrame(values).add_prefix("GENE").rename(index="Sample_{}".format)


def measure(p, folder):
    overlapping(p).to_csv(folder / "data.csv", float_format="%.4f")
    options = ["run", folder / "data.csv", "--max-proteins", str(p), "--out", folder / "out"]
    start = time.perf_counter()
    process = psutil.Popen(
        [sys.executable, "-m", "bngc_dash", *options],
        stdout=subprocess.DEVNULL,
        stderr=subprocess.DEVNULL,
    )
    with PeakMemory(process) as memory:
        assert process.wait() == 0
    return p, time.perf_counter() - start, estimate_seconds(p, Settings()), memory.megabytes


if __name__ == "__main__":
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("p", type=int, nargs="*", default=[200, 500, 1000, 2000, 5000])
    with tempfile.TemporaryDirectory() as scratch:
        rows = [measure(p, Path(scratch)) for p in parser.parse_args().p]
    table = pd.DataFrame(rows, columns=["proteins", "seconds", "estimate", "megabytes"])
    print(table.round(1).to_string(index=False))
    plot = px.line(
        table,
        "proteins",
        ["seconds", "megabytes"],
        facet_col="variable",
        log_x=True,
        log_y=True,
        markers=True,
    )
    plot.update_yaxes(matches=None, showticklabels=True).update_layout(
        showlegend=False, template="plotly_white"
    )
    plot.write_html("scaling.html", config={"showSendToCloud": False})

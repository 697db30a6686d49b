"""Makes release-2-files.tar.xz: one saved analysis for each recipe that release a2e5293 had.

    git worktree add ../release a2e5293
    cd ../release && PYTHONPATH=. python ../bngc-dash/tests/data/make_release_files.py

Beside each file go the clusters at every λ, the edges and the stability that the release gave.
"""

import io
import tarfile
from pathlib import Path

import numpy as np

from bngc_dash import analyze
from bngc_dash.results import pipeline
from tests.made_up import modules, tissue

SMALL = modules(seed=2, n=60, k=5, size=8, noise=1.5)[0]
RUNS = {
    "sharpened": (modules(n=80, size=30, noise=0.8)[0], {}),
    "dense overlapping": (SMALL.add(SMALL.mean(axis=1) * 1.5, axis=0), {"stability": True}),
    "overlapping": (tissue(n=40, k=64, size=8, loose=0)[0], {"stability": True}),
    "plain blocks": (modules(n=40, k=64, size=8, noise=0.4)[0], {}),
}


def add(archive, name, content):
    entry = tarfile.TarInfo(name)
    entry.size = len(content)
    archive.addfile(entry, io.BytesIO(content))


if __name__ == "__main__":
    pipeline.resample_count = lambda p: 3  # keeps the files small
    with tarfile.open(Path(__file__).with_name("release-2-files.tar.xz"), "w:xz") as archive:
        for name, (frame, settings) in RUNS.items():
            analysis = analyze(frame.round(1), **settings)
            analysis.save(saved := Path("saved.bngc"))
            add(archive, f"{name}.bngc", saved.read_bytes())
            saved.unlink()
            add(archive, f"{name}.edges.csv", analysis.edges.to_csv(index=False).encode())
            stops = [analysis.at(lam) for lam in analysis.lambdas]
            figures = [stop.clusters.filter(["cluster", "stability"]) for stop in stops]
            aside = [stop.set_aside for stop in stops]
            np.savez(stream := io.BytesIO(), clusters=np.array(figures, float), aside=aside)
            add(archive, f"{name}.npz", stream.getvalue())
            print(name, analysis.fit.graph.kind, analysis.partition.n_major)

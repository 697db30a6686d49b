"""Makes release-3-files.tar.xz: saved analyses with questions, as release fa6f364 wrote them.

    git worktree add ../release fa6f364
    cd ../release && PYTHONPATH=. python ../bngc-dash/tests/data/make_release_3_files.py

Beside each file go the effects and the first sentence that the release gave.
"""

import tarfile
from pathlib import Path

import numpy as np
import pandas as pd
from make_release_files import add

from bngc_dash import analyze
from tests.made_up import modules

rng, order = np.random.default_rng(0), np.arange(36)
VALUES = 20 + modules(n=36, k=4, size=6, noise=0.5)[0]
VALUES.iloc[:, :6] += 2.0 * (order % 2)[:, None]
VALUES = VALUES.mask(rng.random(VALUES.shape) < 0.03).round(2)
VALUES.iloc[::2, -1] = np.nan
SHEET = pd.DataFrame(index=VALUES.index).assign(
    Arm=["control", "drug"] * 18,
    Patient=[f"p{i // 4}" for i in order],
    Site=[("north", "south", "west")[i // 12] for i in order],
    Dose=10.0 ** (order % 6),
    Days=rng.integers(10, 900, 36),
    Dead=(order % 3 > 0).astype(int),
)
QUESTIONS = {
    "groups": {"test": "Arm", "by": "Site"},
    "blocked": {"test": "Arm", "subject": "Patient"},
    "mixed": {"test": "Site", "subject": "Patient"},
    "dose": {"test": "Dose", "column_types": ["Dose=numbers"]},
    "survival": {"survival": ["Days", "Dead"]},
}

if __name__ == "__main__":
    with tarfile.open(Path(__file__).with_name("release-3-files.tar.xz"), "w:xz") as archive:
        for name, question in QUESTIONS.items():
            analysis = analyze(VALUES, samples=SHEET, **question)
            analysis.save(saved := Path("saved.bngc"))
            add(archive, f"{name}.bngc", saved.read_bytes())
            saved.unlink()
            add(archive, f"{name}.csv", analysis.effects.to_csv(index=False).encode())
            add(archive, f"{name}.txt", analysis.headline.encode())

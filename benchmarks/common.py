"""What the benchmarks share."""

import subprocess
import sys
import tempfile
from pathlib import Path

import numpy as np

ROOT = Path(__file__).resolve().parents[1]
TCGA = ROOT.parent / "shared" / "tcga"
sys.path.insert(0, str(ROOT))


def cohort_values(code):
    from data.rebuild import read_cohort

    return read_cohort(TCGA, code).values


def wgcna(frames, *options):
    """Signed WGCNA's labels for each frame, unassigned proteins alone, and its seconds for each."""
    with tempfile.TemporaryDirectory() as folder:
        paths = [Path(folder) / f"{i}.csv" for i in range(len(frames))]
        for frame, path in zip(frames, paths, strict=True):
            frame.to_csv(path)
        command = ["Rscript", ROOT / "benchmarks" / "wgcna.R", *options, *paths]
        lines = subprocess.run(command, check=True, capture_output=True, text=True).stdout
        modules = [np.loadtxt(f"{path}.modules", dtype=int) for path in paths]
    labels = [np.where(found, found, found.max() + 1 + np.arange(len(found))) for found in modules]
    seconds = [float(line.split()[1]) for line in lines.splitlines() if line.startswith("seconds")]
    return labels, seconds

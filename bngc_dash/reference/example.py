"""Simulate a matrix to try the tool on, and to copy the format from."""

import numpy as np
import pandas as pd

_SAMPLES = 160
# Real gene symbols, so that the pathway heatmap has something to show. The values are made up.
_GROUPS = (
    "CDK1 CCNB1 CCNE1 CCNE2 PCNA FOXM1 MKI67 PLK1 AURKA TOP2A MCM2 BUB1",
    "TP53BP1 ATM BRCA2 CHEK1 CHEK2 XRCC5 TP53 RAD50 RAD51 XRCC1 PARP1",
    "ARAF JUN RAF1 MAPK8 MAPK1 MAP2K1 MAPK14 RPS6KA1 YBX1 DUSP6",
    "FN1 CDH2 COL6A1 CLDN7 CDH1 SERPINE1 VIM ZEB1 SNAI1",
    "BAK1 BAX BID BCL2L11 CASP7 BAD BCL2L1 BIRC2",
    "AKT1 AKT2 GSK3A GSK3B AKT1S1 TSC2 PTEN",
    "EGFR ERBB2 ERBB3 SHC1 SRC GRB2",
    "RPL5 RPL11 RPS3 RPS14 RPS19",
)


def example_frame() -> pd.DataFrame:
    """Simulate eight planted groups, the first of which is raised in the treated samples."""
    rng = np.random.default_rng(0)
    treated = np.arange(_SAMPLES) % 2 == 1
    columns = {}
    for index, group in enumerate(_GROUPS):
        activity = rng.standard_normal(_SAMPLES) + (treated if index == 0 else 0)
        neighbour = np.zeros(_SAMPLES)
        for gene in group.split():
            own = rng.standard_normal(_SAMPLES)
            sign = -1 if gene in ("CDH1", "CLDN7", "PTEN") else 1
            columns[gene] = sign * (activity + 0.55 * own + 0.35 * neighbour)
            neighbour = own
    names = pd.Index([f"Sample_{i + 1:03}" for i in range(_SAMPLES)], name="Sample")
    frame = pd.DataFrame(columns, names).sort_index(axis=1).round(3)
    frame.insert(0, "Group", np.where(treated, "treated", "control"))
    return frame

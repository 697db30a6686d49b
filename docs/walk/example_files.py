"""Write the manual's two example files here: proteinGroups.txt and samples.csv.

They hold the first twelve tumours of two subtypes in the shipped CPTAC breast study (Krug et al.
2020, CC BY 4.0), which was measured by TMT. MaxQuant's layout, the intensities' scale, the uneven
loading, the contaminants and the decoys are made up.
"""

from pathlib import Path

import numpy as np
import pandas as pd

from bngc_dash.reference.breast_study import load_study

SUBTYPES, TUMOURS_EACH = {"Basal": "Basal", "LumA": "Luminal"}, 12


def write(folder: Path, proteins: int | None = None) -> None:
    study, rng = load_study(), np.random.default_rng(0)
    subtypes = study.annotations["PAM50"].map(SUBTYPES).dropna()
    sheet = subtypes.groupby(subtypes).head(TUMOURS_EACH).sort_index().to_frame("Subtype")
    sheet["Age"] = pd.to_numeric(study.annotations["Age.in.Month"], errors="coerce") // 12
    sheet.rename_axis("Sample").to_csv(folder / "samples.csv")

    ratios = study.values.loc[sheet.index].iloc[:, :proteins].T
    levels = rng.normal(26, 2, (len(ratios), 1))
    loading = rng.normal(0, 0.8, ratios.shape[1])
    intensities = 2 ** (ratios + levels + loading)
    table = intensities.where(intensities > 1000, 0).round().astype("int64")
    table = table.add_prefix("LFQ intensity ")
    table.insert(0, "Gene names", [";".join(study.genes[name]) for name in table.index])
    for column, prefix in (("Potential contaminant", "CON__"), ("Reverse", "REV__")):
        rows = table.sample(5, random_state=rng).assign(**{"Gene names": "", column: "+"})
        table = pd.concat([table, rows.add_prefix(prefix, axis=0)])
    table.rename_axis("Majority protein IDs").to_csv(folder / "proteinGroups.txt", sep="\t")


if __name__ == "__main__":
    write(Path())

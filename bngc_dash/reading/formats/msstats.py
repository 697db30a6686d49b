"""Declare the ProteinLevelData of MSstats and MSstatsTMT, and refuse their tables of peptides."""

from bngc_dash.reading.declarations import LongFormat

TMT = LongFormat(
    "MSstatsTMT",
    ["mixture", "channel"],
    samples=["run"],
    proteins=["protein", "protein name"],
    values=["abundance"],
    sample_names=["bio replicate"],
    plex="mixture",
    control_samples={"condition": "norm|empty"},
    zero_is_missing=False,
    protein_file="the ProteinLevelData that proteinSummarization returns",
)
LABEL_FREE = LongFormat(
    "MSstats",
    ["log intensities|fragment ion|original run"],
    samples=["original run", "run"],
    proteins=["protein", "protein name"],
    values=["log intensities"],
    zero_is_missing=False,
    protein_file="the ProteinLevelData that dataProcess returns",
)

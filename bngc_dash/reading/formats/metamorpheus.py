"""Declare MetaMorpheus' AllQuantifiedProteinGroups.tsv and FlashLFQ's QuantifiedProteins.tsv."""

from bngc_dash.reading.declarations import Program

PROGRAM = Program(
    "MetaMorpheus",
    ["protein decoy contaminant target|protein groups", "organism|protein qvalue", "intensity .+"],
    [r"Intensity (?!Occupancy)(.+)"],
    ids=["protein accession", "protein groups"],
    marks={"protein decoy contaminant target": "[CD]|E[DT]"},  # E is for entrapment
    q_values={"protein qvalue": 0.01},
    protein_file="AllQuantifiedProteinGroups.tsv, or FlashLFQ's QuantifiedProteins.tsv",
    sheet=r"AllQuantifiedProteinGroups(\.tsv)?",
    priority=1,
)

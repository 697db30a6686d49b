"""Declare Progenesis QI's protein table, whose quantity stands two rows over the samples."""

from bngc_dash.reading.declarations import Program

PROGRAM = Program(
    "Progenesis",
    ["accession", "confidence score|highest mean condition"],
    [r"Normali[sz]ed abundance (.+)", r"Raw abundance (.+)"],
    own="power|max(imum)? (cv|fold change)|confidence score|mass",
    protein_file="“Export protein measurements”",
)

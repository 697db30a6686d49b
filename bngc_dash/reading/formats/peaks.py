"""Declare PEAKS' proteins.csv, from a database search or a quantification."""

from bngc_dash.reading.declarations import Program

PROGRAM = Program(
    "PEAKS",
    ["(protein )?accession", r"10 ?lg ?p|x 10 ?lg ?p|(sample|group) profile ratio|avg mass"],
    [r"Area (.+)", r"(?!Avg\W|Group \d+ )(.+?)(?: Normalized)? Area", r"Intensity (.+)"],
    before="sample profile ratio",  # the groups' areas follow it
    ids=["accession"],
    group="protein group",
    protein_file="proteins.csv",
)

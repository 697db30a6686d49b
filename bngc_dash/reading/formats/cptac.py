"""Declare the protein reports of CPTAC's common data analysis pipeline."""

from bngc_dash.reading.declarations import Program

PROGRAM = Program(
    "CPTAC",
    [r".+ unshared log ratio"],
    [r"(?!.* Unshared )(.+) Log Ratio", r"(.+) Unshared Log Ratio"],
    zero_is_missing=False,
)

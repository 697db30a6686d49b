"""Declare Spectronaut's pivot and long reports."""

from bngc_dash.reading.declarations import LongFormat, Program

_QUANTITIES = ("Quantity", "MS2Quantity", "MS1Quantity", "Log2Quantity", "IBAQ")
_PROTEIN_FILE = "a report with the column PG.Quantity"

PROGRAM = Program(
    "Spectronaut",
    [r"pg (protein groups|protein accessions|genes)|.+ pg quantity"],
    [rf"(?:\[\d+\] |X\.\d+\.\.)?(.+) PG {name}" for name in _QUANTITIES],
    of_proteins=True,
    q_values={"pg qvalue": 0.01},
    protein_file=_PROTEIN_FILE,
)
REPORT = LongFormat(
    "Spectronaut",
    [r"pg .+", r"r .+"],
    samples=["r file name", "r raw file name", "r label"],
    proteins=["pg protein groups", "pg protein accessions", "pg genes"],
    values=[f"pg {name.lower()}" for name in _QUANTITIES],
    q_values={"pg qvalue": 0.01},
    protein_file=_PROTEIN_FILE,
)

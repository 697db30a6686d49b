"""Declare Spectronaut's pivot and long reports, of proteins or of modified sites."""

from dataclasses import replace

from bngc_dash.reading.declarations import LongFormat, Program

_QUANTITIES = ("Quantity", "MS2Quantity", "MS1Quantity", "Log2Quantity", "IBAQ")
_RUN = r"(?:\[\d+\] |X\.\d+\.\.)?(.+)"
_SITES = ["ptm collapse key", "ptm protein id"]
_PROTEIN_FILE = "a report with the column PG.Quantity"

PROGRAM = Program(
    "Spectronaut",
    [r"pg (protein groups|protein accessions|genes)|.+ pg quantity"],
    [f"{_RUN} PG {name}" for name in _QUANTITIES],
    of_proteins=True,
    q_values={"pg qvalue": 0.01},
    protein_file=_PROTEIN_FILE,
)
SITES = replace(
    PROGRAM, signs=[".+ ptm quantity"], quantities=[f"{_RUN} PTM Quantity"], ids=_SITES, priority=1
)
# A report of sites may have their proteins' quantities too, so it comes first.
SITE_REPORT = LongFormat(
    "Spectronaut",
    ["ptm quantity", r"r .+"],
    samples=["r file name", "r raw file name", "r label"],
    proteins=_SITES,
    values=["ptm quantity"],
    q_values={"pg qvalue": 0.01},
    protein_file=_PROTEIN_FILE,
)
REPORT = replace(
    SITE_REPORT,
    signs=[r"pg .+", r"r .+"],
    proteins=["pg protein groups", "pg protein accessions", "pg genes"],
    values=[f"pg {name.lower()}" for name in _QUANTITIES],
)

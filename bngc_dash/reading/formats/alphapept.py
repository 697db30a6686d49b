"""Declare AlphaPept's results_proteins.csv, whose first column has no heading."""

from bngc_dash.reading.declarations import Program

PROGRAM = Program("AlphaPept", ["|unnamed 0", ".+ lfq"], [r"(.+) LFQ", r"(.+)"], priority=-3)

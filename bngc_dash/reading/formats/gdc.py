"""Recognise the GDC's RPPA files, and refuse them, as each holds one sample."""

from bngc_dash.reading.declarations import Caution, Program

_SINGLE = (
    "This GDC file holds a single sample. Join the samples' files into one table, with a column "
    "for each sample."
)

PROGRAM = Program("GDC", ["agid", "protein expression"], cautions=[Caution(_SINGLE, refuses=True)])

"""Bytes to a samples × proteins matrix, with a record of each decision. See docs/formats.md.

containers/ (bytes to a grid of cells) → formats/ (what each program writes) and tables/ (long,
declared or plain; one block of samples) → assembly (names, repeats).
"""

from bngc_dash.reading.files import read_matrix
from bngc_dash.reading.frames import matrix_from_frame
from bngc_dash.reading.limits import MAX_FILE_BYTES
from bngc_dash.reading.model import Block, Matrix
from bngc_dash.reading.sheets import Cells, read_cells

__all__ = [
    "MAX_FILE_BYTES",
    "Block",
    "Cells",
    "Matrix",
    "matrix_from_frame",
    "read_cells",
    "read_matrix",
]

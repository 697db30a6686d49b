"""Turn a file's cells into a samples × proteins matrix, and record each decision.

formats/ (what each program writes) → tables/ (long, declared or plain; one block of samples) →
assembly (names, repeats). What the user is told is in words.py. The rules are in docs/formats.md.
"""

from bngc_dash.reading.files import read_matrix
from bngc_dash.reading.frames import matrix_from_frame
from bngc_dash.reading.model import Block, Matrix

__all__ = ["Block", "Matrix", "matrix_from_frame", "read_matrix"]

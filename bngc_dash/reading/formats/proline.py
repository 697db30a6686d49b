"""Declare Proline's sheet of protein sets."""

from bngc_dash.reading.declarations import Program

PROGRAM = Program(
    "Proline",
    ["protein set (id|score)"],
    [r"abundance (.+)", r"raw abundance (.+)"],
    marks={"is validated": "false"},
    protein_file="the sheet “Protein sets”",
    sheet="Protein sets",
)

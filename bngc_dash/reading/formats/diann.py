"""Declare DIA-NN's matrices and its main report."""

from bngc_dash.reading.declarations import LongFormat, Program

_PROTEIN_FILE = "report.pg_matrix.tsv"

PROGRAM = Program(
    "DIA-NN",
    [
        "protein group|first protein description|n proteotypic sequences",
        "protein (ids|names)|genes|first protein description|.* (raw|d|mz ?ml|wiff|dia)",
    ],
    own="protein (group|names)|first protein description|(n )?proteotypic( sequences)?",
    ids=["protein group"],
    protein_file=_PROTEIN_FILE,
    sheet=r".*pg_matrix(\.tsv)?",
    priority=-2,
)
SITES = Program(
    "DIA-NN", ["protein", "residue", "site", "sequence"], own="residue|site|sequence", priority=-2
)
REPORT = LongFormat(
    "DIA-NN",
    ["protein group", "pg (max lfq|quantity|normalised)|precursor id"],
    samples=["run", "file name"],
    proteins=["protein group"],
    values=["pg max lfq", "pg normalised", "pg quantity"],
    # The loosest that its manual recommends, under "Filtering the main report".
    q_values={
        "q value": 0.05,
        "global q value": 0.01,
        "pg q value": 0.05,
        "global pg q value": 0.01,
        "channel q value": 0.5,
    },
    protein_file=_PROTEIN_FILE,
)

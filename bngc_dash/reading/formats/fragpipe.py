"""Declare FragPipe's combined_protein.tsv, one plex's protein.tsv and TMT-Integrator's reports."""

from bngc_dash.reading.declarations import NO_SAMPLES, Caution, Program

_NOT_OVERALL = r"(?!(?:Combined |Summarized )?(?:Unique |Total |Razor )?(?:Intensity|Spectral C))"
_SUMMED = f"{NO_SAMPLES}, and use combined_protein.tsv."

COMBINED = Program(
    "FragPipe",
    [r"protein probability|combined total peptides|entry name|.+ max lfq intensity"],
    [
        r"(.+) Max LFQ Intensity",
        r"(.+?)(?: Max LFQ)? Razor Intensity",
        rf"{_NOT_OVERALL}(?!.* Max LFQ )(.+) Intensity",
        rf"{_NOT_OVERALL}(.+) Spectral Count",
    ],
    ids=["protein id"],
    protein_file="combined_protein.tsv",
    sheet=r"combined_protein(\.tsv)?",
    cautions=[Caution(_SUMMED, ["protein probability", "protein id"], refuses=True)],
)
TMT_INTEGRATOR = Program(
    "FragPipe TMT-Integrator",
    ["reference intensity"],
    own=r"ref ?d? ?int .*",  # each plex's reference can follow the samples
    after="reference intensity",
    zero_is_missing=False,
    protein_file="abundance_gene_MD.tsv or abundance_protein_MD.tsv",
    sheet=r"abundance_gene_MD(\.tsv)?",
    priority=-1,
)
PLEX = Program(
    "FragPipe",
    ["protein probability", "indistinguishable proteins"],
    own="indistinguishable proteins",
    after="indistinguishable proteins",
    ids=["protein id"],
    priority=-1,
)

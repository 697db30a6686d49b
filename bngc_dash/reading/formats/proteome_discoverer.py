"""Declare Proteome Discoverer's table of proteins, with its usual or its R-friendly headings."""

from bngc_dash.reading.declarations import Program

# The file's number comes first, then for TMT the channel.
_SAMPLE = r"[\W_]+((?:(?P<plex>F\d+)(?=[\W_]+1[1-3]\d[NC]?\b)|F\d+).*)"

PROGRAM = Program(
    "Proteome Discoverer",
    [r"abundances? (normalized |scaled )?f\d+( .*)?|master protein accessions"],
    [
        rf"Abundances[\W_]+Normalized{_SAMPLE}",
        rf"Abundances?{_SAMPLE}",
        rf"Abundances[\W_]+Scaled{_SAMPLE}",
    ],
    marks={"master": r"(is ?)?master ?protein ?(candidate|rejected)|none"},
    # The limits behind its ratings are the user's own, and it exports all three on purpose.
    doubts={"protein fdr confidence combined": "low", "protein fdr confidence": "low"},
    protein_file="the export of the Proteins tab",
    sheet=r"(.*_)?Proteins(\.txt)?",
)

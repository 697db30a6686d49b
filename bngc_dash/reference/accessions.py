"""Recognise the identifiers of proteins and genes by their form."""

import re

# The form that UniProt documents, with any isoform number.
ACCESSION = re.compile(
    r"(?<![A-Za-z\d])([OPQ]\d[A-Z\d]{3}\d|[A-NR-Z]\d(?:[A-Z][A-Z\d]{2}\d){1,2})(?:-\d+)?(?![A-Za-z\d])"
)
ENSEMBL = re.compile(r"ENS([A-Z]*)([GTP])\d{11}")
GENE_TAG = re.compile(r"\bGN=([^\s;]+)")  # in a FASTA header
REFSEQ = re.compile(r"\b[ANXYW][PM]_\d{5,}")
# UniProt's name for an entry, such as THRB_HUMAN. Group 1 or 2 is the organism's code. Outside
# sp|…|… only common organisms count, or any two words joined by an underscore would.
ENTRY_NAME = re.compile(
    r"(?:sp|tr)\|[^|]+\|[A-Z\d]{1,10}_([A-Z\d]{3,5})(?![A-Za-z\d])"
    r"|(?<![A-Za-z\d])[A-Z\d]{1,10}_(HUMAN|MOUSE|RAT|YEAST|BOVIN|PIG|CHICK|DANRE|DROME|CAEEL|ARATH"
    r"|ECOLI|SCHPO|RABIT|SHEEP|HORSE|CANLF|MACMU|MACFA|CRIGR|XENLA)(?![A-Za-z\d])"
)

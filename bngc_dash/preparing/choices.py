"""Declare the user's choices on the way from a file to what the method is given."""

from dataclasses import dataclass
from typing import Any

from bngc_dash.reference.organisms import ORGANISMS, organism_called
from bngc_dash.support.errors import InputError
from bngc_dash.support.options import NamedFile, Options, option
from bngc_dash.support.sizes import MAX_PROTEINS, MIN_PROTEINS

COLUMN_TYPES = ("groups", "numbers")


@dataclass(frozen=True)
class Reading(Options):
    """A reading says how to read a file. Each choice is a keyword of `read_matrix`."""

    heading = "reading the file (worked out if not given)"

    proteins: str | None = option(
        None,
        "Where the file has the proteins.",
        choices={"rows": "Rows", "columns": "Columns"},
        noun="place of the proteins",
    )
    sheet: str | None = option(None, "A workbook's sheet, or a file in a zip.", metavar="NAME")
    columns: tuple[str, ...] | None = option(
        None,
        "The columns of measurements, such as “iBAQ *”. Add also:NAME to put one row or column "
        "in, and not:NAME to leave one out.",
        count="+",
        metavar="PATTERN",
    )

    def __post_init__(self) -> None:
        super().__post_init__()
        # A link holds them as one text, with one on each line.
        lines = tuple(line for text in self.columns or () for line in text.splitlines() if line)
        object.__setattr__(self, "columns", lines or None)


@dataclass(frozen=True)
class Preparation(Options):
    """A preparation says how to prepare a matrix. None leaves a choice to the values."""

    heading = "preparing the matrix"

    log: bool | None = option(
        None,
        "Take logarithms. By default raw intensities are logged.",
        type=bool,
        noun="logs",
        label="Take logarithms",
        topic="log",
    )
    zeros_missing: bool | None = option(
        None,
        "Take 0 to mean not measured. By default the values decide.",
        type=bool,
        noun="zeros",
        label="Zero means not measured",
        topic="zeros",
    )
    max_missing: float = option(
        0.2,
        "Drop proteins that are missing in a larger share of the samples.",
        type=float,
        range=(0, 1),
        noun="share of missing values allowed",
        metavar="SHARE",
        label="Drop proteins missing in over (%)",
        percent=True,
        topic="missing",
    )
    fill: str = option(
        "median",
        "Which of a protein's values fills its gaps.",
        choices={"median": "Median", "minimum": "Minimum"},
        noun="filler of gaps",
        label="Fill gaps with the protein's",
        topic="fill",
    )
    max_proteins: int = option(
        MAX_PROTEINS,
        "Keep only this many of the most variable proteins. By default all are kept.",
        type=int,
        range=(MIN_PROTEINS, MAX_PROTEINS),
        noun="number of proteins to keep",
        label="Keep at most this many proteins",
        topic="max_proteins",
    )
    subset_column: str | None = option(
        None, "A sample annotation to choose samples by.", metavar="NAME"
    )
    subset_value: str | None = option(
        None, "Its value in the samples to keep, or a range such as >=60.", metavar="TEXT"
    )
    exclude: tuple[str, ...] = option(
        (), "Samples to leave out.", count="+", noun="samples to exclude", metavar="SAMPLE"
    )
    normalize: bool = option(False, "Even out the samples' medians.", type=bool)
    replicates: str | None = option(
        None,
        "Average the samples that share a value of this column, or those found to be near-copies "
        "if it is “near-copies”.",
        noun="column of replicates",
        metavar="COLUMN",
    )
    adjust: tuple[str, ...] = option(
        (),
        "Sample columns, such as a batch, to regress out of every protein.",
        count="+",
        noun="columns to adjust for",
        metavar="COLUMN",
    )
    survival: tuple[str, ...] = option(
        (),
        "The columns of the follow-up time and of the event, for a Cox model of each cluster.",
        count=2,
        noun="columns for survival",
        metavar="TIME EVENT",
        redoes="nothing",
    )
    event: str | None = option(
        None,
        "The value in survival's second column that means the event. By default its words decide.",
        metavar="VALUE",
        redoes="nothing",
    )
    column_types: tuple[str, ...] = option(
        (),
        "Take a sample column as groups or as numbers, as in Dose=numbers. By default its values "
        "decide.",
        count="+",
        metavar="COLUMN=TYPE",
    )
    organism: str | None = option(
        None,
        "Whose genes and gene sets to use. By default the accessions, loci and symbols decide.",
        choices={key: own.name[0].upper() + own.name[1:] for key, own in ORGANISMS.items()},
        metavar="NAME",
        label="Organism",
    )

    def __post_init__(self) -> None:
        if isinstance(self.organism, str) and (known := organism_called(self.organism)):
            object.__setattr__(self, "organism", known.key)
        super().__post_init__()
        if (self.subset_column is None) != (self.subset_value is None):
            raise InputError("A subset needs both an annotation and one of its values, as text.")
        if not all(name and kind in COLUMN_TYPES for name, kind in self.types.items()):
            raise InputError("Give a column's type as in Dose=numbers or Site=groups.")

    @property
    def types(self) -> dict[str, str]:
        return {name: kind for name, _, kind in (t.rpartition("=") for t in self.column_types)}


@dataclass(frozen=True)
class Files(Options):
    """Other files may come with the matrix, each as a NamedFile or, in Python, as its content."""

    heading = "other files"

    samples: Any = option(
        None,
        "A sample sheet: a table of the samples' names and what is known of them.",
        type=NamedFile,
    )
    gene_sets: Any = option(
        None,
        "A GMT file or table of sets to score in place of the built-in ones.",
        type=NamedFile,
        redoes="nothing",
    )
    annotation: Any = option(
        None,
        "The search's FASTA file, a table from UniProt or a GAF, for symbols, descriptions and GO "
        "terms that are not built in.",
        type=NamedFile,
    )

    def for_dataset(self) -> dict[str, Any]:
        """Return the files that were given and that change what the method is given."""
        declared = self.declared()
        return {n: file for n, file in self.changed().items() if declared[n].redoes == "network"}

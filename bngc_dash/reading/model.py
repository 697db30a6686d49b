"""Define what reading produces: a format's raw matrix, and the finished one."""

from collections.abc import Sequence
from dataclasses import KW_ONLY, dataclass, field
from typing import Literal

import numpy as np
import pandas as pd

from bngc_dash.support.wording import Decision

Axis = Literal["rows", "columns"]
Facts = list[tuple[str, list[str]]]  # each a title, and a cell for each sample or protein
RAW_ABOVE = 100  # no logged measurement is this large
ZEROS_BLANKED = "zeros_blanked"  # the topic of a format's own rule that 0 means not measured


@dataclass(frozen=True)
class Block:
    """A block is a group of columns that could be taken for the measurements."""

    label: str  # given as `columns`, it picks the block
    size: int
    used: bool


@dataclass(frozen=True)
class GeneNotes:
    """Gene notes are what a matrix's file or an annotation file says of organisms and terms."""

    organisms: dict[str, str] = field(default_factory=dict)  # in Latin, or as UniProt's code
    file_name: str = ""  # of the annotation
    terms: dict[str, list[int]] = field(default_factory=dict)  # of each protein that it lists
    # What those numbers stand for: a library's key, the term's name, and how many genes have it.
    term_list: list[tuple[str, str, int]] = field(default_factory=list)


@dataclass(frozen=True)
class Matrix:
    """A matrix holds a file's values without annotations or repeats, not yet logged or filled."""

    values: pd.DataFrame  # samples × proteins; gaps are NaN
    annotations: pd.DataFrame  # text about each sample; "" where there is none
    genes: dict[str, tuple[str, ...]]  # only where the file gives symbols apart from the names
    decisions: tuple[Decision, ...]
    proteins_in: Axis
    orientation_sure: bool
    sheets: tuple[str, ...] = ()
    sheet: str | None = None
    descriptions: dict[str, str] = field(default_factory=dict)  # of proteins, if the file has any
    blocks: tuple[Block, ...] = ()  # where there are several
    aside: tuple[str, ...] = ()  # rows and columns of numbers that the user can put in
    accessions: dict[str, str] = field(default_factory=dict)  # UniProt's, if the file has any
    gene_notes: GeneNotes = GeneNotes()

    @property
    def notes(self) -> list[str]:
        return [decision.text for decision in self.decisions]


@dataclass
class RawMatrix:
    """A raw matrix comes from a format's reader. Its names may be blank, repeated or damaged."""

    values: np.ndarray  # samples × proteins
    samples: list[str]
    proteins: list[str]
    annotations: Facts = field(default_factory=list)
    _: KW_ONLY
    # Facts about each protein, which describe it and tell apart those that share a name.
    details: Facts = field(default_factory=list)
    genes: list[str] | None = None  # each protein's gene cell, such as "AKT1;AKT2"
    proteins_in: Axis = "rows"
    orientation_sure: bool = True
    screened: bool = True  # whether annotations are out from among the proteins already

    def keep_samples(self, kept: Sequence[int]) -> None:
        """Keep only the samples at these places, with their annotations."""
        self.values, self.samples = self.values[kept], [self.samples[i] for i in kept]
        self.annotations = [(name, [cells[i] for i in kept]) for name, cells in self.annotations]

    def keep_proteins(self, kept: Sequence[int]) -> None:
        """Keep only the proteins at these places, with their genes and details."""
        self.values, self.proteins = self.values[:, kept], [self.proteins[j] for j in kept]
        self.genes = self.genes and [self.genes[j] for j in kept]
        self.details = [(name, [cells[j] for j in kept]) for name, cells in self.details]

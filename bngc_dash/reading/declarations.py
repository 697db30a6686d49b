"""Declare a program's layout, with headings written as `vocabulary.heading` gives them."""

import re
from collections.abc import Mapping, Sequence
from dataclasses import KW_ONLY, dataclass, field

NO_SAMPLES = (
    "This protein table has no intensity column for each sample. Give each sample its own "
    "experiment name in the search"
)


def shows(signs: Sequence[str], headings: Sequence[str]) -> bool:
    """Return whether a table shows a program's signs: each pattern fits one of its headings."""
    lines = "\n".join(headings)
    signs = [re.sub(r"(?<=[a-z]) (?=[a-z])", " ?", sign) for sign in signs]
    return all(re.search(f"^(?:{sign})$", lines, re.M) for sign in signs)


@dataclass(frozen=True)
class Caution:
    """A caution warns of, or refuses, those of a program's tables that have certain headings."""

    text: str
    signs: Sequence[str] = ()
    used: str = ""  # a pattern for the heading of the first values; empty where there are none
    refuses: bool = False


@dataclass(frozen=True)
class Declaration:
    """A declaration says how to recognise a program's table, and which rows to drop."""

    name: str
    signs: Sequence[str]  # patterns for the headings that together give the program away
    _: KW_ONLY
    protein_file: str = ""  # to use in place of a peptide table
    zero_is_missing: bool = True
    # Rows go when a cell under one of these headings fits the pattern, or is over the q-value.
    marks: Mapping[str, str] = field(default_factory=dict)
    q_values: Mapping[str, float] = field(default_factory=dict)


@dataclass(frozen=True)
class Program(Declaration):
    """A program writes a table with a row for each protein, and many other columns too."""

    # Patterns for the columns of each quantity, best first. Group 1 is the sample, and a group
    # "plex" its TMT plex. A space also matches the dot or underscore that a script leaves, or none.
    quantities: Sequence[str] = ()
    channels: str = ""  # a pattern for those that split a run into samples, which outrank the rest
    own: str = ""  # where samples have bare names instead: a pattern for the other headings
    after: str = ""  # the samples' columns lie after this heading,
    before: str = ""  # and before this one
    ids: Sequence[str] = ()  # headings that name a row, where the usual order is wrong
    doubts: Mapping[str, str] = field(default_factory=dict)  # ratings that get a warning
    group: str = ""  # a heading whose rows repeat one measurement; the first of each is kept
    of_proteins: bool = False  # the quantities are a protein's even on a peptide's row
    sheet: str = ""  # a pattern for the sheet or file to take from a workbook or archive
    cautions: Sequence[Caution] = ()
    priority: int = 0  # the highest wins a table that several programs could have written


@dataclass(frozen=True)
class LongFormat(Declaration):
    """A long format has a row for each measurement. Its headings are listed best first."""

    samples: Sequence[str] = ()
    proteins: Sequence[str] = ()
    values: Sequence[str] = ()
    sample_names: Sequence[str] = ()  # used where they tell the samples apart as well
    plex: str = ""
    # Patterns for the cells that mark a control, by heading.
    control_samples: Mapping[str, str] = field(default_factory=dict)
    control_assays: Mapping[str, str] = field(default_factory=dict)
    # And for those that quality control fails, which go, or only warns of, which stay.
    failed_samples: Mapping[str, str] = field(default_factory=dict)
    failed_assays: Mapping[str, str] = field(default_factory=dict)
    warned_samples: Mapping[str, str] = field(default_factory=dict)
    # In a bridged study, the headings of each row's project and of the shift that aligned it.
    project: str = ""
    adjustment: str = ""

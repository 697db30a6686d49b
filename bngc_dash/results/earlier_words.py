"""Write the notes on a result of an earlier release, for what is now worked out anew."""

from bngc_dash.method.tuning import RETIRED_WEIGHTS, Tuning
from bngc_dash.preparing.dataset import Dataset
from bngc_dash.results.partition import Partition

_THEMES = (
    "An earlier release made this result. Its clusters and edges are as they were, but its themes "
    "are now found by a newer rule, so their numbers, members and names may differ."
)
_STABILITY = (
    "An earlier release made this result, and scored stability as the share of a protein's "
    "companions that it keeps. The same refits are now scored by the Jaccard index, which is "
    "never higher, and 0.6 is called stable, not 0.7."
)
_RETIRED = (
    "This network was weighed by the recipe of an earlier release. A new check of stability refits "
    "it by today's, which lowers the scores. Analyse the data afresh for a fair check."
)
_NAMES = (
    "An earlier release made this result. Genes and clusters' names now follow stricter rules, so "
    "some may differ."
)
_TRAITS = (
    "An earlier release made this result. Its tests against traits are now corrected within each "
    "column, are exact for few samples, and put a control first, so their values may differ."
)
_SURVIVAL = "Its survival columns would bias the test as they are, so survival is no longer tested."


def earlier_notes(
    first_format: int, tuning: Tuning, partition: Partition, dataset: Dataset
) -> list[str]:
    """Return what a reader should know of a result that was first saved in this format."""
    notes = {
        _THEMES: first_format == 2 and partition.has_themes,
        _STABILITY: first_format == 1 and partition.stability is not None,
        _RETIRED: tuning.weights in RETIRED_WEIGHTS,
        _NAMES: first_format < 3 and partition.n_major > 0,
        _TRAITS: first_format == 2 and bool(dataset.columns),
        _SURVIVAL: first_format == 2 and dataset.preparation.survival and not dataset.outcome,
    }
    return [note for note, applies in notes.items() if applies]

"""Join the halves of an antibody that the batches of one table spell differently."""

from collections import defaultdict
from dataclasses import replace

from bngc_dash.reading.model import Matrix
from bngc_dash.reference.names import antibody_key, is_antibody
from bngc_dash.support.wording import Decision, listing


def merge_spellings(matrix: Matrix) -> tuple[Matrix, list[Decision]]:
    """Join each antibody under its commonest spelling, unless a sample has both."""
    spellings = defaultdict(list)
    gappy = matrix.values.columns[matrix.values.isna().any()]
    for name in filter(is_antibody, gappy.tolist()):
        spellings[antibody_key(name)].append(name)
    values, joined = matrix.values, []
    for names in spellings.values():
        if len(names) > 1 and (halves := values[names]).count(axis=1).max() == 1:
            kept = halves.count().idxmax()
            values = values.drop(columns=[name for name in names if name != kept])
            values[kept] = halves.max(axis=1)
            joined.append(" = ".join(names))
    if not joined:
        return matrix, []
    text = f"Joined antibodies that different samples have under two spellings: {listing(joined)}."
    method = f"Antibodies split over two spellings were joined ({len(joined):,})."
    return replace(matrix, values=values), [Decision("names", text, method=method)]

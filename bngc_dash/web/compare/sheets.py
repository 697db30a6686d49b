"""Give a sample sheet to whichever of the compared data sets it describes."""

from collections.abc import Mapping
from typing import TypeVar

from bngc_dash.preparing.annotations.sheets import read_sheet
from bngc_dash.preparing.revision import scaled_matrix
from bngc_dash.reading import Matrix
from bngc_dash.results.several.comparison import Comparison
from bngc_dash.storage.results import member_ids
from bngc_dash.storage.uploads import Upload
from bngc_dash.support.errors import InputError
from bngc_dash.web.jobs.several import ComparisonRequest
from bngc_dash.web.jobs.sources import RevisedSource, SavedSource
from bngc_dash.web.loading.address import Address, view_of
from bngc_dash.web.loading.recognising import describes

Key = TypeVar("Key")


def described_by(sheet: Upload, matrices: Mapping[Key, Matrix]) -> list[Key]:
    """List the matrices whose samples the sheet names. Raises InputError if that is in doubt."""
    found = [key for key, matrix in matrices.items() if describes(sheet, matrix)]
    if not found:
        raise InputError(
            f"{sheet.name} looks like a sample sheet, but names no sample of these data sets. "
            "Add each sheet together with its matrix."
        )
    # Names match through added text too, so one study's sheet may seem to fit another's samples.
    cells = {cell for _, table in read_sheet(sheet.file).tables for cell in table.flat}
    exact = [key for key in found if cells.intersection(matrices[key].values.index)]
    found = exact or found
    names = [name for key in found for name in matrices[key].values.index]
    if len(set(names)) < len(names) or (len(found) > 1 and not exact):
        raise InputError(
            f"{sheet.name} could be the sheet of several of these data sets, as their samples have "
            "like names. Add one matrix at a time, together with its sheet."
        )
    return found


def with_sheet(comparison: Comparison, address: Address, sheet: Upload) -> ComparisonRequest:
    """Make the request for the same comparison, with this sheet. It refits nothing."""
    members = dict(zip(member_ids(address["id"]), comparison.members, strict=True))
    own = {key: m.dataset for key, m in members.items() if m.dataset.values is not None}
    chosen = described_by(sheet, {key: scaled_matrix(dataset) for key, dataset in own.items()})
    sources = (RevisedSource(k, sheet=sheet.id) if k in chosen else SavedSource(k) for k in members)
    return ComparisonRequest(tuple(sources)).following(view_of(address).result)

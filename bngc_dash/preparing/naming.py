"""Check the samples and columns that a user's choices name, and spell them as the data do."""

from dataclasses import replace

from bngc_dash.preparing.annotations.headings import find_column
from bngc_dash.preparing.annotations.sample_names import find_samples
from bngc_dash.preparing.choices import Preparation
from bngc_dash.preparing.near_copies import NEAR_COPIES
from bngc_dash.reading.model import Matrix
from bngc_dash.support.errors import InputError
from bngc_dash.support.wording import listing


def spelled_as_in(matrix: Matrix, chosen: Preparation) -> Preparation:
    """Return the choices with their names spelled as in the matrix, or raise InputError."""

    def column(name: str) -> str:
        return find_column(name, matrix.annotations)

    samples = [str(sample) for sample in matrix.values.index]
    exclude = []
    for name in chosen.exclude:
        places = find_samples([name], samples).get(0, [])
        if len(places) != 1:
            cause = "Several samples match" if places else "There is no sample called"
            raise InputError(
                f"{cause} {listing([name])}, which was to be excluded. "
                f"Choose from {listing([samples[k] for k in places] or samples)}."
            )
        exclude.append(samples[places[0]])
    replicates = chosen.replicates
    return replace(
        chosen,
        exclude=tuple(dict.fromkeys(exclude)),
        adjust=tuple(dict.fromkeys(map(column, chosen.adjust))),
        replicates=replicates if replicates in (None, NEAR_COPIES) else column(str(replicates)),
        survival=tuple(map(column, chosen.survival)),
        column_types=tuple(f"{column(name)}={kind}" for name, kind in chosen.types.items()),
    )

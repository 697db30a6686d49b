"""Say what adjusting or earlier centring did to the values, for the page and for the methods."""

from collections.abc import Mapping, Sequence

from bngc_dash.preparing.annotations.columns import Column
from bngc_dash.support.wording import Decision, count, listing, quote

_MOST_NAMED = 6


def adjusted_for(columns: Sequence[Column], degrees: int) -> Decision:
    names, used = listing((column.name for column in columns), 20), count(degrees, "degree")
    text = f"Adjusted for {names}, as you chose, by linear regression. That uses {used} of freedom."
    method = (
        f"Each protein was adjusted for {names} by least squares on its measured values, which "
        f"took {used} of freedom."
    )
    for column in columns:
        if column.type == "numbers":
            text += f" {quote(column.name)} was taken as numbers, with one slope."
            method += f" {quote(column.name)} entered as a linear term."
        if unknown := int((~column.known).sum()):
            text += f" {count(unknown, 'sample')} with no {quote(column.name)} counted as a group."
            method += f" Samples with no {quote(column.name)} ({unknown:,}) counted as a group."
    return Decision("adjust", text, method=method)


def confounded_with(adjusted: Sequence[Column], shares: Mapping[str, float]) -> Decision:
    worst = sorted(shares, key=shares.__getitem__, reverse=True)
    named = ", ".join(f"{quote(name)} ({shares[name]:.0%})" for name in worst[:_MOST_NAMED])
    named += f" and {len(worst) - _MOST_NAMED} more" if len(worst) > _MOST_NAMED else ""
    text = (
        f"The adjustment for {listing(column.name for column in adjusted)} is confounded with "
        f"{named}. It removes that share of their differences too, so real biology may be lost."
    )
    return Decision("samples", text, warning=True)


def already_centred(columns: Sequence[Column], degrees: int, samples_left: int) -> Decision:
    within = listing(column.name for column in columns) or "groups of samples"
    used = f"{count(degrees, 'degree')} of freedom"
    text = (
        f"The values were already centred within {within}, as batch correction leaves them. That "
        f"used {used}, so the samples count as {samples_left}."
    )
    method = f"The values had been centred within {within}, which took {used}."
    return Decision("centring", text, method=method)

"""Say what the figures of an answer show."""

from bngc_dash.figures.answer.panels import MOST_PANELS
from bngc_dash.samples.design import Design

VOLCANO = (
    "Each protein's effect against its p-value; those above the dotted line have q < 0.05. "
    "Proteins that a group lacks are in the strips marked on/off. Of grey points that would hide "
    "each other, one is drawn."
)
_GROUPS = "A dot for each sample, as it was tested, and a bar at each mean."
PANELS = f"{_GROUPS} × marks a group with no value. At most {MOST_PANELS} are drawn."
PROFILES = f"The leading findings over the groups, each as the mean of its members. {_GROUPS}"
HEATMAP = "The leading members, each scaled over the samples. Grey was not measured."
MAP = (
    "The network, coloured where q < 0.05 by the direction and size of the effect. Each leading "
    "finding points to the cluster that holds most of it."
)
_CURVES = (
    "The samples above and below the median. Ticks mark censored samples. The test is a Cox "
    "model of the values themselves, not of these halves."
)


def by_group(design: Design) -> str:
    if design.outcome:
        return _CURVES
    return _GROUPS + (" Faint lines join a subject's samples." if design.model == "blocked" else "")


def ranking(design: Design, level: str, responding: int) -> tuple[str, str]:
    """Return the title and the caption of the clusters or themes that respond most clearly."""
    title = f"{level.title()}s that respond" if responding else f"No {level} responds: the nearest"
    size = "members' mean change and their middle half"
    return title, (
        f"The {level}s with the strongest evidence, each with its "
        f"{'effect and 95% interval' if design.outcome else size}. A hollow point has q ≥ 0.05."
    )

"""Write the methods text on the atlas, and on where each cluster's evidence lies."""

from collections.abc import Sequence

from bngc_dash.method.borrowing import OWN_GRAPH_SHARE
from bngc_dash.method.chance.tightness import FALSE_ALARM
from bngc_dash.reference.atlas import STUDIES
from bngc_dash.results.analysis import Analysis
from bngc_dash.support.wording import joined


def use(analysis: Analysis) -> str:
    """Name the atlas, its version, its studies and its share, or say why it was not used."""
    borrowing = analysis.fit.borrowing
    if not borrowing.share:
        return analysis.caveats.atlas_note
    atlas = (
        f"the bngc-dash atlas, version {borrowing.version}, which holds low-rank profiles of genes "
        f"from proteomes of {joined(list(borrowing.studies))}"
    )
    if borrowing.share == 1:
        return f"These weights were fitted to {atlas}. Its share of the correlations was 100%."
    return (
        f"Strength was borrowed from {atlas}. The weights were fitted again to correlations of "
        f"which its share was {borrowing.share:.0%}, multiplied by the study's own positive "
        f"correlations to the power {borrowing.share:g}, and mixed with the study's own weights as "
        f"{1 - OWN_GRAPH_SHARE:g} to {OWN_GRAPH_SHARE}. Edges' probabilities and correlations, "
        "memberships and all tests came from the study's samples alone."
    )


def support(analysis: Analysis) -> str:
    """Say how clusters were told to be the study's own, and counted in the reference studies."""
    sentences = []
    if 0 < analysis.fit.borrowing.share < 1:
        sentences.append(
            "A cluster was called the study's own if, in its samples, it was tighter than 95% of "
            "random sets, and too tight to have been picked from independent proteins (at "
            f"{FALSE_ALARM}, by a union bound over all sets, weighted by how close their members "
            "are in the atlas); otherwise it was called borrowed."
        )
    if analysis.partition.seen_in is not None:
        sentences.append(
            "A cluster was counted as seen in a reference study of the atlas if it was tighter "
            "there than 95% of random sets of its size."
        )
    return " ".join(sentences)


def citations(members: Sequence[Analysis]) -> list[str]:
    """Cite the reference studies that any of these analyses borrowed from."""
    used = (study for member in members for study in member.fit.borrowing.studies)
    return [STUDIES[study] for study in used if study in STUDIES]

"""Put the warnings about an analysis in order, and tell those about its network from the rest."""

import re

from bngc_dash.preparing.dataset import Dataset
from bngc_dash.results.trust_words import Caveats
from bngc_dash.support.sizes import MIN_SAMPLES, VERY_FEW_SAMPLES

# Saved analyses hold their warnings as text, so each kind is known by its words.
_FEW_SAMPLES = re.compile(r"\bonly \d+ (independent )?samples\b", re.IGNORECASE)
_UNSET = " was unset."
LOST_QUESTION = "The earlier question was unset."
_OF_NETWORK = ("There are only ", "The network leaves out ")


def is_about_few_samples(warning: str) -> bool:
    """Return whether this is the plain warning that there are few samples."""
    return warning.startswith("There are only ")


def about_the_network(warnings: list[str], dataset: Dataset) -> list[str]:
    """Leave out the warnings about the data, which bear on the tests of proteins too."""
    of_data = [text for text in dataset.warnings if not text.startswith(_OF_NETWORK)]
    return [text for text in warnings if text not in of_data]


def ranked(caveats: Caveats, artefacts: list[str]) -> list[str]:
    """Put the warnings in order, the gravest first.

    First come the user's choices that a new sheet has undone. Then follows what leaves nothing to
    conclude, what makes false clusters, and what only blurs them. The warning about the atlas
    takes the place of the plain one about few samples.
    """
    dataset, borrowed = caveats.dataset, caveats.atlas_warning
    told = [text for text in dataset.warnings if not (borrowed and is_about_few_samples(text))]
    if caveats.has_question:
        told = [text for text in told if not text.startswith(LOST_QUESTION)]
    few = [borrowed, *filter(_FEW_SAMPLES.search, told)]
    # Borrowing makes up for few samples, but not for having no network of the study's own.
    is_hopeless = dataset.n < MIN_SAMPLES if borrowed else dataset.effective_n <= VERY_FEW_SAMPLES
    hopeless = few if is_hopeless else []
    rest = [text for text in told if text not in dataset.remedies]
    unset = [text for text in told if _UNSET in text]
    gravest = [*unset, *hopeless, caveats.noise, *artefacts]
    order = [*gravest, caveats.unstable, *few, caveats.unsettled, *rest]
    return list(dict.fromkeys(filter(None, order)))

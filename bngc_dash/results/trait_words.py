"""Word the test of a cluster's score against a trait."""

from typing import Any

import numpy as np

from bngc_dash.samples.answer import RESPONDS
from bngc_dash.support.wording import written_p


def trait_verdict(test: Any) -> str:
    """Put one row of the table of associations into words."""
    if test["test"].startswith("Cox"):
        size = hazard_words(test)
    else:
        size = f"{test['direction']}, effect {test['effect']:.2f}"
    evidence = f"p = {written_p(test['p_value'])}, q = {written_p(test['q_value'])}"
    evidence += "" if test["q_value"] < RESPONDS else ", not significant"
    return f"{test['test']}, {test['samples']:,} samples: {size}; {evidence}"


def hazard_words(test: Any) -> str:
    if np.isnan(test["hazard_ratio"]):
        return f"{test['direction']} for every event, so there is no finite hazard ratio"
    return (
        f"hazard ratio {test['hazard_ratio']:.2f} for each SD (95% interval "
        f"{test['hazard_low']:.2f} to {test['hazard_high']:.2f})"
    )

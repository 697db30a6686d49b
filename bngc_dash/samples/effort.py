"""Estimate how long a question will take to answer, from the size of its model."""

from bngc_dash.preparing.dataset import Dataset
from bngc_dash.samples.design import Design, design_of
from bngc_dash.samples.question import Question
from bngc_dash.support.errors import InputError

SLOW_SECONDS = 2
# For one protein or gene set on one core, in microseconds: for each sample, for each sample and
# squared coefficient, and for each squared comparison. They only sort quick from slow.
_COSTS = {
    "linear": (0.3, 0.0003, 0.4),
    "blocked": (0.3, 0.0003, 0.4),
    "mixed": (1.0, 0.01, 0.4),
    "cox": (0.3, 0.075, 0.4),
}


def seconds_to_answer(design: Design, dataset: Dataset) -> float:
    """Count on about as many gene sets to test as there are proteins."""
    samples, tested = len(design.rows), len(design.comparisons)
    each, fitting, testing = _COSTS[design.model]
    columns = tested + design.nuisance.shape[1]
    microseconds = samples * (each + fitting * columns**2) + testing * tested**2
    return 2e-6 * len(dataset.roster.names) * microseconds


def is_slow(question: Question, dataset: Dataset) -> bool:
    try:
        design = design_of(question, dataset)
    except InputError:  # a refusal takes no time
        return False
    return design is not None and seconds_to_answer(design, dataset) > SLOW_SECONDS

"""Offer `read_matrix` apart from the rest, so that reading a file does not load the method."""

import warnings
from collections.abc import Callable
from functools import wraps
from typing import ParamSpec

from bngc_dash import reading

P = ParamSpec("P")


def _with_warnings(read: Callable[P, reading.Matrix]) -> Callable[P, reading.Matrix]:
    @wraps(read)
    def read_and_warn(*arguments: P.args, **keywords: P.kwargs) -> reading.Matrix:
        matrix = read(*arguments, **keywords)
        for decision in matrix.decisions:
            if decision.warning:
                warnings.warn(decision.text, stacklevel=2)
        return matrix

    return read_and_warn


read_matrix = _with_warnings(reading.read_matrix)

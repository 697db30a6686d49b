"""Pool the proteins' variances by empirical Bayes, which is the moderation of limma.

The method is that of Smyth (2004), Statistical Applications in Genetics and Molecular Biology 3:3.
"""

import numpy as np
from scipy import optimize, special


def moderated_variances(
    variances: np.ndarray, freedom: np.ndarray
) -> tuple[np.ndarray, np.ndarray]:
    """Shrink each variance towards the common one, and give it the freedom that it gains.

    A variance with no freedom of its own is NaN, and becomes the common one.
    """
    known = freedom > 0
    if known.sum() < 2 or not np.median(variances[known]) > 0:
        return variances, freedom
    common, gained = _prior(variances[known], freedom[known])
    total = np.minimum(freedom + gained, freedom.sum())
    own = freedom / (freedom + gained)
    return own * np.where(known, variances, 0) + (1 - own) * common, total


def _prior(variances: np.ndarray, freedom: np.ndarray) -> tuple[float, float]:
    """Fit a scaled F distribution by the moments of the logs, and give its scale and freedom."""
    variances = np.maximum(variances, 1e-5 * np.median(variances))  # a zero has no logarithm
    distinct, which = np.unique(freedom / 2, return_inverse=True)
    logs = np.log(variances) - (special.digamma(distinct) - np.log(distinct))[which]
    excess = logs.var(ddof=1) - special.polygamma(1, distinct)[which].mean()
    if excess <= 1e-9:  # they differ no more than chance would make them
        return float(variances.mean()), np.inf
    half = np.exp(optimize.brentq(lambda u: special.zeta(2, np.exp(u)) - excess, -20, 25))
    return float(np.exp(logs.mean() + special.digamma(half) - np.log(half))), float(2 * half)

"""Gibbs sample one spike-and-slab regression, from n and the correlation matrix.

beta_j is 0 with probability 1 - u, else N(0, sigma² tau_j² / n); 1 / tau_j² is Gamma(5, rate 50);
u is uniform; sigma² has a vague prior. Each (inclusion, beta_j) pair is drawn together.

A sweep has three passes. Only the middle one is sequential, and it holds no random draw, logarithm
or division; the other two compile to vector instructions. numba does not notice when a cached
kernel's helper changes in another file, so the helpers stay in this one.
"""

import numpy as np
from numba import njit
from scipy.special import gammaincinv, logit, ndtri

SLAB_SHAPE = 5.0
SLAB_RATE = 50.0

# Draws are read from shuffled tables of quantiles. A sweep reads a run of each, from a random
# start, which is many times faster than a draw for every candidate. The second gamma table is for
# included candidates.
_RUN = 64
_TABLE_SIZE = 2**13
_LEVELS = (np.arange(_TABLE_SIZE) + 0.5) / _TABLE_SIZE
_QUANTILES = [
    *gammaincinv([[SLAB_SHAPE], [SLAB_SHAPE + 0.5]], _LEVELS),
    ndtri(_LEVELS),
    logit(_LEVELS),
]
_GAMMA_OUT, _GAMMA_IN, _NORMAL, _LOGISTIC = (
    np.resize(table, _TABLE_SIZE + _RUN).astype(np.float32)
    for table in np.random.default_rng(0).permuted(_QUANTILES, axis=1)
)

# Keeps sigma² above the rounding error of float32 when a protein is a sum of others.
_SMALLEST_RESIDUAL = 1e-4

_f32 = np.float32
_u64 = np.uint64
_LAST = _u64(_TABLE_SIZE - 1)
_LN2 = _f32(np.log(2))


@njit(inline="always")
def _random_word(counter: np.uint64) -> np.uint64:
    """Hash a counter to 64 random bits, by SplitMix64 (Steele, Lea and Flood 2014)."""
    z = counter * _u64(0x9E3779B97F4A7C15)
    z = (z ^ (z >> _u64(30))) * _u64(0xBF58476D1CE4E5B9)
    z = (z ^ (z >> _u64(27))) * _u64(0x94D049BB133111EB)
    return z ^ (z >> _u64(31))


@njit(error_model="numpy")
def gamma_draw(shape: float, counter: np.uint64) -> float:
    """Draw from Gamma(shape, 1), for a shape of 1 or more (Marsaglia and Tsang 2000)."""
    d = shape - 1 / 3
    while True:
        counter = _random_word(counter)
        x = float(_NORMAL[counter & _LAST])
        uniform = (float(np.int64(counter >> _u64(32))) + 0.5) * 2.0**-32
        root = 1 + x / np.sqrt(9 * d)
        cube = root * root * root
        if cube > 0 and (
            uniform < 1 - 0.0331 * (x * x) * (x * x)
            or np.log(uniform) < x * x / 2 + d * (1 - cube + np.log(cube))
        ):
            return d * cube


@njit(inline="always")
def vector_log(x: np.float32) -> np.float32:
    """Return log(x) to within 3e-5, by a series, as libm's would not vectorise."""
    bits = _f32(x).view(np.int32)
    mantissa = np.int32((bits & 0x7FFFFF) | 0x3F800000).view(_f32)
    s = (mantissa - _f32(1)) / (mantissa + _f32(1))
    q = s * s
    series = s * (_f32(2) + q * (_f32(2 / 3) + q * (_f32(2 / 5) + q * _f32(2 / 7))))
    return _f32(np.int32((bits >> 23) - 127)) * _LN2 + series


@njit(inline="always")
def vector_exp(x: np.float32) -> np.float32:
    """Return exp(x) for x from -80 to 80, to a relative error of 1e-5."""
    whole = np.floor(x / _LN2 + _f32(0.5))
    r = x - whole * _LN2
    tail = _f32(1 / 6) + r * (_f32(1 / 24) + r * _f32(1 / 120))
    series = _f32(1) + r * (_f32(1) + r * (_f32(0.5) + r * tail))
    return series * np.int32((np.int32(whole) + 127) << 23).view(_f32)


@njit(nogil=True, cache=True, error_model="numpy", fastmath={"contract", "reassoc"})
def run_chains(
    correlations: np.ndarray,
    targets: np.ndarray,
    n: int,
    population: int,
    burn_in: int,
    sweeps: int,
    seeds: np.ndarray,
    means: np.ndarray,
    inclusions: np.ndarray,
) -> None:
    """Regress each target on the rest of its own correlation matrix, or of one that all share.

    A row of `means` and of `inclusions`, which start at zero, is filled for each. They average
    conditional means and probabilities, not draws. u is the share included of `population` - 1
    proteins. All matrices are float32, and may be padded on the right to a whole number of vectors.
    """
    p, width = correlations.shape[1:]
    residual = np.empty(width, _f32)  # R[:, target] - R @ beta, kept current
    beta = np.empty(width, _f32)
    beta_hat = np.zeros(width, _f32)  # the least-squares coefficient, given the others
    gamma = np.empty(width, _f32)  # the three standard draws that a candidate takes in a sweep
    normal = np.empty(width, _f32)
    logistic = np.empty(width, _f32)
    shrinkage = np.empty(width, _f32)  # tau² / (1 + tau²)
    spike_odds = np.empty(width, _f32)  # against inclusion, before the data speak
    threshold = np.empty(width, _f32)  # the beta_hat² above which the candidate is included
    deviation = np.empty(width, _f32)  # of an included beta from its conditional mean

    for row, target in enumerate(targets):
        correlation, seed = correlations[row % len(correlations)], seeds[row]
        mean, inclusion = means[row], inclusions[row]
        for j in range(width):
            residual[j], beta[j] = correlation[target, j], 0
        sigma2, u = 1.0, 1.0 / population

        for sweep in range(burn_in + sweeps):
            half_precision = _f32(0.5 * n / sigma2)
            prior_odds = _f32((1.0 - u) / u)
            sampling_variance = _f32(sigma2 / n)
            counter = seed + _u64(sweep * width)
            for first in range(0, width, _RUN):
                word = _random_word(counter + _u64(first))
                a, b, c = word & _LAST, (word >> _u64(16)) & _LAST, (word >> _u64(32)) & _LAST
                for i in range(_u64(min(_RUN, width - first))):
                    k = _u64(first) + i
                    if_in, if_out = _GAMMA_IN[a + i], _GAMMA_OUT[a + i]
                    gamma[k] = if_in if beta[k] != 0 else if_out
                    normal[k], logistic[k] = _NORMAL[b + i], _LOGISTIC[c + i]
            for j in range(width):
                tau2 = (_f32(SLAB_RATE) + half_precision * beta[j] * beta[j]) / gamma[j]
                shrinkage[j] = tau2 / (_f32(1) + tau2)
                spike_odds[j] = prior_odds * np.sqrt(_f32(1) + tau2)
                deviation[j] = normal[j] * np.sqrt(shrinkage[j] * sampling_variance)
                # "uniform < chance of inclusion", solved for beta_hat².
                log_odds = vector_log(spike_odds[j]) + logistic[j]
                threshold[j] = log_odds / (half_precision * shrinkage[j])
            threshold[target] = np.inf

            for j in range(p):
                estimate = residual[j] + beta[j]
                beta_hat[j] = estimate
                included = estimate * estimate > threshold[j]
                if included or beta[j] != 0:
                    drawn = shrinkage[j] * estimate + deviation[j] if included else _f32(0)
                    step = drawn - beta[j]
                    beta[j] = drawn
                    for i in range(width):
                        residual[i] -= step * correlation[j, i]

            if sweep >= burn_in:
                for j in range(width):
                    centre = shrinkage[j] * beta_hat[j]
                    evidence = min(half_precision * centre * beta_hat[j], _f32(60))
                    chance = _f32(1) / (_f32(1) + spike_odds[j] * vector_exp(-evidence))
                    inclusion[j] += chance
                    mean[j] += chance * centre

            size, explained, penalty = _f32(0), _f32(0), _f32(0)
            for j in range(width):
                size += _f32(1) if beta[j] != 0 else _f32(0)
                explained += beta[j] * (correlation[target, j] + residual[j])
                penalty += beta[j] * beta[j] * (_f32(1) - shrinkage[j]) / shrinkage[j]
            count = float(size)
            rate = 0.5 * n * (max(1.0 - float(explained), _SMALLEST_RESIDUAL) + float(penalty))
            sigma2 = rate / gamma_draw(0.5 * (n + count), counter + _u64(1))
            inside = gamma_draw(1.0 + count, counter + _u64(2))
            u = inside / (inside + gamma_draw(population - count, counter + _u64(3)))

        for j in range(width):
            scale = 0.0 if j == target else 1.0 / sweeps
            mean[j] *= scale
            inclusion[j] *= scale

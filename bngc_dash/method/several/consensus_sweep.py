"""Make one Gibbs sweep of the consensus model, which consensus.py describes."""

import numpy as np
from numba import njit

# The prior of a component's mean is centred on the data's, and is worth this many proteins.
MEAN_WEIGHT = 0.3


@njit(cache=True, nogil=True, fastmath=True)
def relabel(
    points: np.ndarray,
    bounds: np.ndarray,
    placed: np.ndarray,
    dimensions: np.ndarray,
    candidates: np.ndarray,
    adherence: np.ndarray,
    sums: np.ndarray,
    overall: np.ndarray,
    local: np.ndarray,
    rng: np.random.Generator,
) -> None:
    """Draw each protein's global and local labels together, given those of all the others."""
    sets, p = local.shape
    k, count = len(sums), candidates.shape[1]
    shares, sizes = np.ones(k), np.full((sets, k), MEAN_WEIGHT)
    for i in range(p):
        shares[overall[i]] += 1
        for j in range(sets):
            sizes[j, local[j, i]] += placed[j, i]
    stray = (1 - adherence) / (k - 1)
    fit, joint = np.empty((sets, count)), np.empty(count)

    for i in range(p):
        shares[overall[i]] -= 1
        for c in range(count):
            joint[c] = shares[candidates[i, c]]
        for j in range(sets):
            if placed[j, i]:
                a, b = bounds[j], bounds[j + 1]
                _add(sums[local[j, i], a:b], points[i, a:b], -1)
                sizes[j, local[j, i]] -= 1
                for c in range(count):
                    size = sizes[j, candidates[i, c]]
                    distance = _distance(points[i, a:b], sums[candidates[i, c], a:b], 1 / size)
                    wider = 1 + 1 / size
                    fit[j, c] = -dimensions[j] * (distance / wider + np.log(wider)) / 2
                _to_shares(fit[j])
                for c in range(count):
                    joint[c] *= 1 + (adherence[j] / stray[j] - 1) * fit[j, c]
                joint /= joint.max()
        chosen = _draw(joint, rng)
        overall[i] = candidates[i, chosen]
        shares[overall[i]] += 1
        for j in range(sets):
            local[j, i] = overall[i]
            if placed[j, i]:
                a, b = bounds[j], bounds[j + 1]
                fit[j, chosen] *= adherence[j] / stray[j]
                local[j, i] = candidates[i, _draw(fit[j], rng)]
                _add(sums[local[j, i], a:b], points[i, a:b], 1)
                sizes[j, local[j, i]] += 1


@njit(fastmath=True)
def _add(total: np.ndarray, point: np.ndarray, sign: int) -> None:
    for d in range(len(point)):
        total[d] += np.float32(sign) * point[d]


@njit(fastmath=True)
def _distance(point: np.ndarray, total: np.ndarray, weight: float) -> np.float32:
    found, scale = np.float32(0), np.float32(weight)
    for d in range(len(point)):
        gap = point[d] - scale * total[d]
        found += gap * gap
    return found


@njit(fastmath=True)
def _to_shares(logs: np.ndarray) -> None:
    top = logs.max()
    for c in range(len(logs)):
        logs[c] = np.exp(logs[c] - top)
    logs /= logs.sum()


@njit
def _draw(weights: np.ndarray, rng: np.random.Generator) -> int:
    left = rng.random() * weights.sum()
    for c in range(len(weights) - 1):
        left -= weights[c]
        if left < 0:
            return c
    return len(weights) - 1

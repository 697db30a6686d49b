"""Simulated data with a known answer."""

import numpy as np
import pandas as pd

from bngc_dash.method.correlation import root_profiles
from bngc_dash.results.settings import Settings

LAPLACIANS = list(Settings.declared()["laplacian"].choices)

AWKWARD_NAMES = [
    "<img src=x onerror=window.ran=1>",
    "<b>bold</b> & co",
    "</script><i>x",
    '=HYPERLINK("x")',
    "+plus",
    "-minus",
    "@at",
    'say "hi", twice',
    "β-catenin",
    "SEPT2",
    "a.b",
    "%{x}",
]


def modules(seed=0, n=120, k=4, size=8, noise=0.6, names=()):
    """k independent groups that each follow one hidden factor; protein i is in group i // size."""
    rng = np.random.default_rng(seed)
    labels = np.repeat(np.arange(k), size)
    values = rng.normal(size=(n, k))[:, labels] + noise * rng.normal(size=(n, k * size))
    columns = [*names, *(f"PROT{i}" for i in range(len(names), k * size))]
    samples = pd.Index([f"Sample_{i}" for i in range(n)], name="Sample")
    return pd.DataFrame(values, samples, columns).round(4), labels


def tissue(seed=0, n=80, k=60, size=10, loose=300):
    """Groups that overlap through a few broad programmes, and `loose` proteins, labelled -1."""
    rng = np.random.default_rng(seed)
    labels = np.append(np.repeat(np.arange(k), size), np.full(loose, -1))
    factors = rng.normal(size=(n, k)) + rng.normal(size=(n, 4)) @ rng.normal(size=(4, k)) / 2
    values = factors[:, labels] * (labels >= 0) + 0.8 * rng.normal(size=(n, len(labels)))
    return pd.DataFrame(values).add_prefix("PROT").rename(index="Sample_{}".format), labels


def noise(seed=0, n=60, p=40):
    values = np.random.default_rng(seed).normal(size=(n, p))
    return pd.DataFrame(values).add_prefix("PROT").rename(index="Sample_{}".format)


def partitions(count):
    """Every partition of `count` items, each labelled in order of first appearance."""
    found = [(0,)]
    for _ in range(count - 1):
        found = [(*start, label) for start in found for label in range(max(start) + 2)]
    return found


def canonical(labels):
    seen = {}
    return tuple(seen.setdefault(label, len(seen)) for label in labels)


def draw_samples(correlation, n, rng):
    """Draw n Gaussian samples with this correlation matrix, which may be singular."""
    return rng.standard_normal((n, len(correlation))) @ root_profiles(correlation)

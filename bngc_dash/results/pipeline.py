"""Turn settings and data into an Analysis, the same way for the page, the command and Python."""

from collections.abc import Callable
from dataclasses import replace

import numba
import numpy as np

from bngc_dash.method.clusters.clustering import dp_means_path, embed, mixture_path
from bngc_dash.method.fit import (
    Fit,
    fit_auto,
    fit_published,
    refit_graph,
    with_atlas,
    without_network,
)
from bngc_dash.method.stability import REFIT_SWEEPS, resample_count, resampled_profiles
from bngc_dash.method.tuning import RETIRED_WEIGHTS, auto_tuning, published_tuning
from bngc_dash.preparing.dataset import Dataset
from bngc_dash.results.analysis import Analysis, GeneSets
from bngc_dash.results.atlas import borrowing_for, may_borrow
from bngc_dash.results.settings import LAMBDAS, Settings
from bngc_dash.support.errors import InputError
from bngc_dash.support.progress import Progress, portion, silent
from bngc_dash.support.sizes import MIN_SAMPLES, MIXTURE_PROTEINS
from bngc_dash.support.threads import one_blas_thread

Fitter = Callable[[Dataset, Settings, Progress], Fit]


def fit_dataset(dataset: Dataset, settings: Settings, progress: Progress) -> Fit:
    """Fit the network, and weigh it for clustering. This is the slow step."""
    progress(0, "Comparing the data with chance")
    borrowing, atlas = borrowing_for(dataset, settings)
    own_part = 1 if atlas is None else 0.5
    fit = replace(_own_fit(dataset, settings, portion(progress, 0, own_part)), borrowing=borrowing)
    if atlas is None:
        return fit
    sampling = settings.sweeps, settings.seed, portion(progress, own_part, 1)
    return with_atlas(fit, dataset.rank_profiles, dataset.effective_n, atlas, *sampling)


def _own_fit(dataset: Dataset, settings: Settings, progress: Progress) -> Fit:
    p, n = len(dataset.proteins), dataset.effective_n
    dependent, sampling = dataset.exceeds_chance(settings.seed), (settings.sweeps, settings.seed)
    if dataset.n < MIN_SAMPLES:
        return without_network(p, dependent)
    if settings.preset == "auto":
        return fit_auto(dataset.rank_profiles, n, dependent, *sampling, progress)
    correlation = None if published_tuning(p).candidates else dataset.correlations[0]
    return fit_published(dataset.profiles, correlation, n, dependent, *sampling, progress)


def settings_without_atlas(dataset: Dataset, settings: Settings) -> Settings:
    """Return the settings for a study that is set beside others, and so must not borrow.

    Raises InputError if it has too few samples to stand alone.
    """
    _require_network(dataset, "Comparing its clusters with another study")
    return replace(settings, atlas=False) if may_borrow(dataset, settings) else settings


def without_atlas(analysis: Analysis) -> Analysis:
    """Return the analysis of the study's own samples, refitting it only if it borrowed."""
    settings = settings_without_atlas(analysis.dataset, analysis.settings)
    if not analysis.fit.borrowing.share:
        return analysis
    alone = run_analysis(analysis.dataset, settings, gene_sets=analysis.gene_sets)
    return alone.with_question(analysis.question)


def _require_network(dataset: Dataset, purpose: str) -> None:
    if dataset.n < MIN_SAMPLES:
        raise InputError(
            f"{dataset.title} has {dataset.n} samples, which is too few for a network of its own. "
            f"{purpose} needs at least {MIN_SAMPLES}."
        )


def estimate_seconds(p: int, settings: Settings) -> float:
    """Estimate the time of a fit roughly, by a formula fitted to benchmarks/scaling.py."""
    is_dense = settings.preset == "published" and not published_tuning(p).candidates
    sampling = 8e-4 * p + is_dense * (6e-6 * p**2 + 2.6e-9 * p**3)
    work = sampling * settings.sweeps / Settings.sweeps + 3e-4 * p + 2e-8 * p**2
    return 2 + work / numba.get_num_threads()


def check_feasible(dataset: Dataset, settings: Settings) -> None:
    """Refuse, before any work, the settings that these data do not allow."""
    p = len(dataset.proteins)
    if settings.stability:
        _require_network(dataset, "A check of stability")
    if settings.preset == "published":
        _require_network(dataset, "The published method")
    if (settings.dimension or 0) > p:
        raise InputError(f"The dimension can be at most {p}, one a protein.")
    if settings.method == "mixture" and p > MIXTURE_PROTEINS:
        raise InputError(
            f"The full mixture takes at most {MIXTURE_PROTEINS:,} proteins, and these data have "
            f"{p:,}. Use DP-means and check its stability, or keep fewer proteins."
        )


def run_analysis(
    dataset: Dataset,
    settings: Settings,
    *,
    gene_sets: GeneSets | None = None,
    fitter: Fitter = fit_dataset,
    progress: Progress = silent,
) -> Analysis:
    """Fit, embed and cluster a dataset. A `fitter` may hand back a fit that it has cached."""
    check_feasible(dataset, settings)
    # Rough shares of the time, so that the bar moves evenly.
    costs = np.cumsum(
        [1, 0.2, 3 if settings.method == "mixture" else 0.15, 12 * settings.stability]
    )
    fitted, embedded, sampled, _ = costs / costs[-1]
    lambdas = tuple(sorted({*LAMBDAS, settings.lam or LAMBDAS[0]}))

    with one_blas_thread():
        fit = fitter(dataset, settings, portion(progress, 0, fitted))
        progress(fitted, "Placing the proteins")
        part = portion(progress, fitted, embedded)
        choices = settings.laplacian, settings.dimension, settings.seed
        embedding, points = embed(fit.graph, *choices, part)
        progress(embedded, "Finding the clusters")
        part = portion(progress, embedded, sampled)
        placed = points, fit.graph, dataset.profiles, lambdas
        if settings.method == "mixture":
            path, draws = mixture_path(*placed, settings.seed, part)
        else:
            path, draws = dp_means_path(*placed, part), None
        default = fit.tuning.default_lambda
        analysis = Analysis(
            dataset, settings, fit, embedding, lambdas, default, path, draws, gene_sets=gene_sets
        )
        if settings.stability:
            analysis = replace(analysis, resampled=_refits(analysis, portion(progress, sampled, 1)))
    progress(1, "Found the clusters")
    return analysis


def _refits(analysis: Analysis, progress: Progress) -> np.ndarray:
    """Cluster resampled data many times, never with the atlas. Returns λ × refits × proteins."""
    dataset, settings, fit = analysis.dataset, analysis.settings, analysis.fit
    rng = np.random.default_rng([settings.seed, 1])
    count = resample_count(len(dataset.proteins))
    root = dataset.rank_profiles if fit.on_ranks else dataset.profiles
    tuning = fit.tuning
    if tuning.weights in RETIRED_WEIGHTS:
        tuning = auto_tuning(len(root), fit.structure == "separate")
    paths = []
    for done in range(count):
        part = _refit_progress(progress, done, count)
        drawn = resampled_profiles(dataset.samples, root, dataset.n, fit.on_ranks, rng)
        seed = int(rng.integers(2**32))
        graph = refit_graph(
            drawn,
            dataset.effective_n,
            tuning,
            sweeps=REFIT_SWEEPS,
            seed=seed,
            progress=portion(part, 0, 0.6),
        )
        choices = settings.laplacian, settings.dimension, seed
        points = embed(graph, *choices, portion(part, 0.6, 0.85)).points
        paths.append(dp_means_path(points, graph, drawn, analysis.lambdas, portion(part, 0.85, 1)))
    return np.stack(paths, axis=1)


def _refit_progress(progress: Progress, done: int, count: int) -> Progress:
    message = f"Checking stability: refit {done + 1} of {count}"
    return lambda fraction, _: progress((done + fraction) / count, message)

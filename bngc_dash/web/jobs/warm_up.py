"""Load what a job needs before anybody waits for it, and compile it at the first start.

At a first start three processes work at once. The server imports the libraries, the fork server
compiles the kernels that fit a cohort, and the one that runs this file compiles those that draw it.
That one then goes on, at low priority, to the kernels that no cohort needs.

Each function imports only what it uses: at a first start Python has to compile the libraries too,
and what the server has imported by then costs the others little.
"""

import contextlib
import hashlib
import os
import sys
import threading
from functools import cache
from importlib import import_module
from pathlib import Path
from typing import Any

import psutil

from bngc_dash.web.jobs.compiling import drawing_lock, first_start_lock, fitting_lock
from bngc_dash.web.jobs.job import lower_priority

_PACKAGE = Path(__file__).parents[2]


def warm_worker() -> None:
    """Load all that a job needs, by running a small analysis."""
    compile_fitting()
    _analysis(proteins=20)
    for module in ("dash", "bngc_dash.web.jobs.tasks", "bngc_dash.web.jobs.worker"):
        import_module(module)


def warm_server() -> None:
    """Load all that showing a result needs, by drawing a small one."""
    from bngc_dash.figures.view import View

    View(_analysis(proteins=20)).network_figure()


@cache
def warm_names() -> None:
    """Load the genes and libraries in the background, while the user reads a preview."""
    from bngc_dash.gene_sets.catalog import build_catalog
    from bngc_dash.gene_sets.identity import identify

    def load() -> None:
        build_catalog(identify(["TP53", "P31749", "HER2", "SEPT2", "ACTB", "GAPDH", "MCM2"], {}))

    threading.Thread(target=load, daemon=True).start()


def compile_fitting() -> None:
    import numpy as np

    from bngc_dash.method.clusters.dp_means import dp_means
    from bngc_dash.method.regressions.complete import fit_network
    from bngc_dash.method.scores import without_weak_members

    with fitting_lock():
        profiles = np.eye(4, dtype=np.float32)
        fit_network(profiles, 10, sweeps=4, seed=0)
        dp_means(profiles, [2.0])
        without_weak_members(profiles, np.ones(4, int), least=0.4)


def compile_drawing() -> None:
    import numpy as np

    from bngc_dash.figures.scenes.arrangement import Springs, arrange
    from bngc_dash.figures.scenes.label_placing import Wish, place_labels
    from bngc_dash.figures.scenes.spots import Spot

    springs = Springs(np.array([[0, 1], [1, 2]], np.int64), np.ones(2))
    arrange(np.ones(3), np.array([0, 0, 1]), springs, np.ones(2), 1.0, 0.5)
    wish = Wish(0, False, "A", 10, False, "black", None, [Spot(0, 0, (0, 1))])
    box = (-9.0, -9.0, 9.0, 9.0)
    place_labels([wish], [], box, box, (99, 99))


def compile_the_rest() -> None:
    """Compile the kernels that only a proteome, a mixture or a consensus needs."""
    from bngc_dash.figures.view import View
    from bngc_dash.results.several.consensus import run_consensus
    from bngc_dash.support.sizes import PANEL_PROTEINS

    View(_analysis(proteins=PANEL_PROTEINS + 10)).network_figure()
    run_consensus([_analysis(proteins=20), _analysis(proteins=20, method="mixture")])


def _analysis(proteins: int, **settings: Any) -> Any:
    """Analyse made-up groups of five proteins that overlap, as real ones do."""
    import numpy as np
    import pandas as pd

    from bngc_dash.preparing.dataset import Dataset
    from bngc_dash.results.pipeline import run_analysis
    from bngc_dash.results.settings import Settings

    n, normal = 40, np.random.default_rng(0).normal
    groups = np.repeat(normal(size=(n, 1)) + normal(size=(n, proteins // 5)), 5, axis=1)
    values = pd.DataFrame(normal(groups)).add_prefix("P")
    dataset = Dataset("warm-up", "warm-up", tuple(values), n, {}, values=values)
    return run_analysis(dataset, Settings(sweeps=10, **settings))


def _compile_all() -> None:
    with drawing_lock():
        from bngc_dash.method.regressions.sampler import run_chains

        # Kept with the kernels, so that it goes when they do.
        record, state = Path(str(run_chains.stats.cache_path)) / "compiled", _state()
        if record.exists() and record.read_bytes() == state:
            return
        with first_start_lock():
            compile_drawing()
            compile_fitting()  # where there is no fork server to do it
    lower_priority(steps=2)
    compile_the_rest()
    record.write_bytes(state)


def _state() -> bytes:
    """Return a fingerprint of all that numba's cache depends on."""
    import numba
    from llvmlite.binding import get_host_cpu_name

    sources = sorted(path.stat().st_mtime for path in _PACKAGE.rglob("*.py"))
    facts = sys.version, numba.__version__, get_host_cpu_name(), sources
    return hashlib.sha256(repr(facts).encode()).digest()


def _end_with_server() -> None:
    with contextlib.suppress(psutil.NoSuchProcess):
        psutil.Process(int(sys.argv[1])).wait()
    os._exit(0)


if __name__ == "__main__":
    threading.Thread(target=_end_with_server, daemon=True).start()
    _compile_all()

"""Choose where numba keeps the kernels that it compiles."""

import atexit
import os
import shutil
import tempfile
from pathlib import Path

import numba

from bngc_dash.support.configuration import cache_root


def place_cache(package: Path) -> None:
    """Give numba a folder for compiled kernels. Call this before any kernel is defined.

    It prefers the package's own folder, which a read-only install does not allow.
    """
    config = vars(numba.config)
    chosen = config["CACHE_DIR"]
    if (chosen and _is_writable(Path(chosen))) or _is_writable(package / "__pycache__"):
        return
    folder = cache_root() / "kernels"
    if not (_is_writable(folder.parent) and _is_writable(folder)):
        folder = Path(tempfile.mkdtemp(prefix="bngc-dash-"))
        atexit.register(shutil.rmtree, folder, ignore_errors=True)
    os.environ["NUMBA_CACHE_DIR"] = str(folder)
    config["reload_config"]()


def _is_writable(folder: Path) -> bool:
    # Not with tempfile, which on Windows goes on trying other names in a folder that refuses.
    probe = folder / f".{os.urandom(8).hex()}"
    try:
        folder.mkdir(mode=0o700, parents=True, exist_ok=True)
        probe.touch()
        probe.unlink()
    except OSError:
        return False
    return True

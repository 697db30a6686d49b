"""Tell which release and which state of the code is running."""

from functools import cache
from importlib import metadata
from pathlib import Path


@cache
def installed_version() -> str:
    """Return the release's number, or "unknown" if the package is not installed."""
    try:
        return metadata.version("bngc-dash")
    except metadata.PackageNotFoundError:
        return "unknown"


@cache
def code_changed() -> float:
    """Return when the package last changed, so that caches of other versions are not used."""
    return max(path.stat().st_mtime for path in Path(__file__).parents[1].rglob("*.py"))

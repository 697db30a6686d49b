"""Find the release, as the installed package's metadata give it."""

from functools import cache
from importlib import metadata


@cache
def installed_version() -> str:
    """Return the release's number, or "unknown" if the package is not installed."""
    try:
        return metadata.version("bngc-dash")
    except metadata.PackageNotFoundError:
        return "unknown"

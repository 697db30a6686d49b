"""Find the release, as the installed package's metadata give it."""

from importlib import metadata


def installed_version() -> str:
    """Return the release's number, or "unknown" if the package is not installed."""
    try:
        return metadata.version("bngc-dash")
    except metadata.PackageNotFoundError:
        return "unknown"

"""Read and check the server's settings. Every environment variable is read here alone."""

import math
import os
import re
from dataclasses import dataclass
from pathlib import Path
from urllib.parse import urlsplit

import platformdirs

from bngc_dash.support.errors import InputError

_NAMES = ("HOME", "TOKEN", "HOSTS", "PREFIX", "JOBS", "QUEUE", "CACHE_MB", "REDIS")
_REDIS_SCHEMES = ("redis", "rediss", "redis+socket", "sentinel")


@dataclass(frozen=True)
class Configuration:
    """A configuration is the server's settings, which docs/server.md describes."""

    token: str | None
    hosts: frozenset[str]
    prefix: str  # begins and ends with a slash
    jobs: int
    queue: int
    cache_bytes: float
    redis: str | None


def configuration() -> Configuration:
    """Read the settings, or raise InputError with the name of one that cannot be used."""
    check_numba_threads()
    return Configuration(
        token=_token(),
        hosts=frozenset(map(_host, _text("BNGC_DASH_HOSTS").replace(",", " ").split())),
        prefix=_prefix(),
        jobs=_count("BNGC_DASH_JOBS", default=_cores(), least=1),
        queue=_count("BNGC_DASH_QUEUE", default=24, least=0),
        cache_bytes=_megabytes("BNGC_DASH_CACHE_MB", default=2000) * 1e6,
        redis=_redis(),
    )


def check_numba_threads() -> None:
    """Refuse a bad NUMBA_NUM_THREADS before numba is imported, which would crash on it."""
    _count("NUMBA_NUM_THREADS", default=1, least=1)


def saved_root() -> Path:
    """Return the folder that holds what users have saved."""
    return Path(os.environ.get("BNGC_DASH_HOME") or platformdirs.user_data_dir("bngc-dash"))


def cache_root() -> Path:
    """Return the folder that holds what can be made again."""
    if os.environ.get("BNGC_DASH_HOME"):
        return saved_root() / "cache"
    return platformdirs.user_cache_path("bngc-dash")


def unknown_settings() -> list[str]:
    """List the variables that look like ours and are not, and so are likely misspelt."""
    ours = {f"BNGC_DASH_{name}" for name in _NAMES}
    return sorted(name for name in os.environ if name.startswith("BNGC_DASH_") and name not in ours)


def _text(name: str) -> str:
    return os.environ.get(name, "").strip()


def _refusal(name: str, wanted: str) -> InputError:
    return InputError(f"{name} must be {wanted}, not “{_text(name)}”.")


def _count(name: str, default: int, least: int) -> int:
    text = _text(name) or str(default)
    if not re.fullmatch(r"\+?[0-9]{1,9}", text) or int(text) < least:
        raise _refusal(name, f"a whole number, {least} or more")
    return int(text)


def _megabytes(name: str, default: float) -> float:
    try:
        megabytes = float(_text(name) or default)
    except ValueError:
        megabytes = math.nan
    if not megabytes >= 0:
        raise _refusal(name, f"a number of megabytes, such as {default}")
    return megabytes


def _cores() -> int:
    if hasattr(os, "sched_getaffinity"):
        return len(os.sched_getaffinity(0))
    return os.cpu_count() or 1


def _token() -> str | None:
    token = os.environ.get("BNGC_DASH_TOKEN")
    if token and not (token.strip() and token.isprintable()):
        raise InputError("BNGC_DASH_TOKEN must be text that can be typed on one line.")
    return token or None


def _host(listed: str) -> str:
    """Return the host's name from an address, as it may have been copied from a browser."""
    try:
        name = urlsplit(listed if "://" in listed else f"//{listed}").hostname or ""
    except ValueError:
        name = ""
    if not re.fullmatch(r"[\w:][\w.:-]*", name):
        raise _refusal("BNGC_DASH_HOSTS", "host names with commas between them")
    return name


def _prefix() -> str:
    parts = [part for part in _text("BNGC_DASH_PREFIX").split("/") if part]
    if not all(re.fullmatch(r"[\w.~@+-]+", part, re.ASCII) and part.strip(".") for part in parts):
        raise _refusal("BNGC_DASH_PREFIX", "a path such as /bngc")
    return "/" + "".join(f"{part}/" for part in parts)


def _redis() -> str | None:
    address = _text("BNGC_DASH_REDIS")
    if address and not address.startswith(tuple(f"{scheme}://" for scheme in _REDIS_SCHEMES)):
        # Not quoted, as it may hold a password.
        raise InputError("BNGC_DASH_REDIS must be an address such as redis://host:6379/0.")
    return address or None

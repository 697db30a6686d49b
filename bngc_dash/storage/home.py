"""Decide where things are kept, and the IDs that they are kept under."""

import re
import secrets
from pathlib import Path

import psutil

from bngc_dash.support.configuration import cache_root, saved_root
from bngc_dash.support.errors import InputError
from bngc_dash.support.files import remove

NOT_FOUND = "Nothing is stored under this link. It may have been deleted, or be cut short."
_NETWORK_SYSTEMS = re.compile(r"nfs|cifs|smb|afp|afs|webdav|sshfs|lustre|gpfs|beegfs|ceph|gluster")


def saved_folder(name: str) -> Path:
    return _private(saved_root(), name)


def cache_folder(name: str) -> Path:
    return _private(cache_root(), name)


def check_home() -> None:
    for root in (saved_root(), cache_root()):
        try:
            root.mkdir(mode=0o700, parents=True, exist_ok=True)
            probe = root / f".{new_id()}"
            probe.touch()
            remove(probe)
        except OSError as error:
            raise InputError(
                f"Cannot write to {root}: {error.strerror}. "
                "Set BNGC_DASH_HOME to a folder that this user can write to."
            ) from None


def is_on_network(folder: Path) -> bool:
    path = folder.resolve()
    if path.drive.startswith("\\\\"):  # Windows resolves a mapped drive to such a share
        return True
    mounts = [m for m in psutil.disk_partitions(all=True) if path.is_relative_to(m.mountpoint)]
    # Of two at one place, such as an automounter's and the real one, the later is on top.
    nearest = max(reversed(mounts), key=lambda mount: len(mount.mountpoint), default=None)
    return bool(nearest and _NETWORK_SYSTEMS.search(nearest.fstype))


def new_id() -> str:
    """Return an ID of 128 random bits. Knowing it is what gives access to what it names."""
    return secrets.token_hex(16)


def is_id(candidate: object) -> bool:
    return isinstance(candidate, str) and re.fullmatch("[0-9a-f]{32}", candidate) is not None


def checked(candidate: object) -> str:
    """Return the ID if it is well formed. IDs come from the browser and go into paths."""
    if not is_id(candidate):
        raise InputError(NOT_FOUND)
    return str(candidate)


def _private(root: Path, name: str) -> Path:
    """Make a folder that only this user can open, as it holds users' data and pickles."""
    root.mkdir(mode=0o700, parents=True, exist_ok=True)
    (root / name).mkdir(mode=0o700, exist_ok=True)
    return root / name

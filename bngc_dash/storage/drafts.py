"""Keep what a user has chosen for an uploaded matrix, for as long as the upload lasts."""

import contextlib
import os
from dataclasses import asdict, dataclass, field, replace
from pathlib import Path
from typing import Any

from filelock import FileLock

from bngc_dash.storage.home import cache_folder
from bngc_dash.storage.uploads import find_upload
from bngc_dash.support.errors import InputError
from bngc_dash.support.files import read_json, write_json

# A message this much older than the last is not late, but from a browser with another clock.
_LATE_SECONDS = 60


@dataclass(frozen=True)
class Draft:
    """A draft is what a user has chosen so far in the preview of one upload."""

    address: dict[str, str]  # the URL's parameters: the upload, and how to read it
    files: dict[str, str] = field(default_factory=dict)  # a field of Files → its upload's ID
    controls: dict[str, Any] = field(default_factory=dict)  # a control's ID → its value
    chosen_at: float = 0.0  # when the controls last changed, in seconds by the browser's clock


def find_draft(upload_id: Any) -> Draft:
    """Return the upload's draft, which starts empty. Raises InputError if the upload is gone."""
    facts = read_json(_path(upload_id))
    return Draft(**facts) if facts else Draft({"upload": upload_id})


def keep_address(address: dict[str, str]) -> Draft:
    with _lock():
        return _write(replace(find_draft(address.get("upload")), address=address))


def keep_file(upload_id: str, role: str, file_id: str | None) -> Draft:
    """Give the draft a file that goes with its matrix. None takes the file away again."""
    with _lock():
        draft = find_draft(upload_id)
        files = {name: held for name, held in (draft.files | {role: file_id}).items() if held}
        return _write(replace(draft, files=files))


def keep_controls(upload_id: str, controls: dict[str, Any], chosen_at: float) -> Draft:
    """Store the controls' values, unless newer ones overtook them on the way here."""
    with _lock():
        draft = find_draft(upload_id)
        if 0 < draft.chosen_at - chosen_at < _LATE_SECONDS:
            return draft
        return _write(replace(draft, controls=controls, chosen_at=chosen_at))


def _write(draft: Draft) -> Draft:
    write_json(_path(draft.address["upload"]), asdict(draft), durable=False)
    for file_id in draft.files.values():  # so that they are not evicted before their matrix
        with contextlib.suppress(InputError):
            os.utime(find_upload(file_id).path.parent)
    return draft


def _lock() -> FileLock:
    return FileLock(cache_folder("locks") / "drafts")


def _path(upload_id: object) -> Path:
    return find_upload(upload_id).path.with_name("draft.json")

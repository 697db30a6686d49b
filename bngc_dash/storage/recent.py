"""Keep each browser's own list of what it has made."""

import hashlib
import time
from dataclasses import asdict, dataclass, replace
from pathlib import Path

from bngc_dash.storage.home import checked, saved_folder
from bngc_dash.support.files import read_json, remove, write_json

_LONGEST_NAME = 200


@dataclass(frozen=True)
class Entry:
    id: str
    name: str
    kind: str  # "analysis", "upload" (an analysis of one), "comparison", "consensus", "draft"…
    created: float
    renamed: bool = False
    detail: str = ""  # the choices that tell it from others of the same name
    ask: str = ""  # the question that was last asked of it, as in the URL
    question: str = ""  # the same, in words


class Recent:
    """The recent list of one browser is a folder, with a small file for each entry."""

    def __init__(self, browser: str) -> None:
        # Hashed, so that a look at the disk does not give away the browser's cookie.
        self._folder = saved_folder("browsers") / hashlib.sha256(browser.encode()).hexdigest()

    def entries(self) -> list[Entry]:
        """Return this browser's recent results, newest first."""
        found = (read_json(path) for path in self._folder.glob("*.json"))
        return sorted((Entry(**facts) for facts in found if facts), key=lambda e: -e.created)

    def find(self, entry_id: object) -> Entry | None:
        facts = read_json(self._path(entry_id))
        return Entry(**facts) if facts else None

    def add(self, entry_id: str, name: str, kind: str, detail: str = "") -> None:
        self._write(Entry(entry_id, name[:_LONGEST_NAME], kind, time.time(), detail=detail))

    def rename(self, entry_id: str, name: str) -> None:
        if (entry := self.find(entry_id)) and name.strip():
            self._write(replace(entry, name=name.strip()[:_LONGEST_NAME], renamed=True))

    def keep_question(self, entry_id: str, ask: str, question: str) -> None:
        if (entry := self.find(entry_id)) and (entry.ask, entry.question) != (ask, question):
            self._write(replace(entry, ask=ask, question=question))

    def remove(self, entry_id: str) -> None:
        remove(self._path(entry_id))

    def _write(self, entry: Entry) -> None:
        self._folder.mkdir(exist_ok=True)
        write_json(self._path(entry.id), asdict(entry))

    def _path(self, entry_id: object) -> Path:
        return self._folder / f"{checked(entry_id)}.json"

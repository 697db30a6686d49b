"""Keep each saved result in a file. One made of several analyses names them by their IDs."""

import contextlib
import hashlib
import itertools
from pathlib import Path
from typing import Any

from bngc_dash.results.result import Result
from bngc_dash.storage.archive import load_analysis, write_analysis
from bngc_dash.storage.home import NOT_FOUND, checked, saved_folder
from bngc_dash.storage.kinds import GROUPS
from bngc_dash.storage.stops import forget_stops
from bngc_dash.support import bundle
from bngc_dash.support.errors import InputError
from bngc_dash.support.files import atomic_write, remove

_GROUP_VERSION = 1


def save_result(result: Result, result_id: str) -> None:
    """Save a result under this ID. A group's analyses each get a file of their own."""
    members = result.analyses
    if result.is_single:
        with atomic_write(_path(result_id, ".bngc")) as stream:
            write_analysis(members[0], stream)
        return
    ids = [_member_id(result_id, index) for index in range(len(members))]
    facts, arrays = result.pack()
    facts |= {"format_version": _GROUP_VERSION, "members": ids, "kind": result.kind}
    try:
        for member, member_id in zip(members, ids, strict=True):
            save_result(member, member_id)
        with atomic_write(_path(result_id, ".group")) as stream:
            bundle.write_bundle(stream, facts, arrays)
    except BaseException:
        discard_unfinished(result_id)
        raise


def discard_unfinished(result_id: str) -> None:
    """Delete the members of a result whose saving was cut short."""
    for index in itertools.count():
        if not (path := _path(_member_id(result_id, index), ".bngc")).exists():
            return
        remove(path)


def _member_id(result_id: str, index: int) -> str:
    return hashlib.sha256(f"{result_id} {index}".encode()).hexdigest()[:32]


def load_result(result_id: object) -> Result:
    if _path(result_id, ".bngc").exists():
        return load_analysis(_path(result_id, ".bngc"))
    facts = _group_facts(result_id)
    group = GROUPS.get(facts["kind"])
    if group is None:
        raise _newer()
    members = tuple(load_analysis(_path(member, ".bngc")) for member in facts["members"])
    try:
        with bundle.as_damage():
            return group.unpack(members, facts, bundle.read_arrays(_path(result_id, ".group")))
    except bundle.DamagedError:
        raise _damaged() from None


def member_ids(result_id: object) -> list[str]:
    return list(_group_facts(result_id)["members"])


def is_saved(result_id: object) -> bool:
    return _path(result_id, ".bngc").exists() or _path(result_id, ".group").exists()


def delete_result(result_id: str) -> None:
    with contextlib.suppress(InputError):
        for member in member_ids(result_id):
            delete_result(member)
    remove(_path(result_id, ".group"))
    remove(_path(result_id, ".bngc"))
    forget_stops(result_id)


def _group_facts(result_id: object) -> dict[str, Any]:
    path = _path(result_id, ".group")
    if not path.exists():
        raise InputError(NOT_FOUND)
    try:
        facts = bundle.read_manifest(path)
    except bundle.DamagedError:
        raise _damaged() from None
    if facts["format_version"] > _GROUP_VERSION:
        raise _newer()
    return facts


def _newer() -> InputError:
    return InputError("This result was saved by a newer bngc-dash. Update it to open this.")


def _damaged() -> InputError:
    return InputError("This saved result is damaged. Run it again.")


def _path(result_id: object, suffix: str) -> Path:
    return saved_folder("analyses") / f"{checked(result_id)}{suffix}"

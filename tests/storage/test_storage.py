import io
import os
import stat
import time

import pytest

from bngc_dash import InputError
from bngc_dash.method import fit
from bngc_dash.storage.eviction import evict
from bngc_dash.storage.home import cache_folder, new_id
from bngc_dash.storage.results import delete_result, discard_unfinished, is_saved, load_result
from bngc_dash.storage.uploads import find_upload, receive
from bngc_dash.web.jobs import tasks

EXAMPLE = {"kind": "analysis", "source": {"example": True}}


def made(request):
    result_id = new_id()
    tasks.carry_out(request, result_id)
    return result_id


def test_nothing_after_the_network_refits_it(monkeypatch):
    first = made(EXAMPLE)
    monkeypatch.delattr(fit, "fit_screened")
    assert tasks.parse(EXAMPLE).is_quick()
    assert load_result(made(EXAMPLE)).clusters.equals(load_result(first).clusters)

    for path in cache_folder("fits").iterdir():
        path.unlink()
    change = {"kind": "analysis", "source": {"analysis": first}}
    assert load_result(made(change | {"settings": {"dimension": 3}})).summary["dimension"] == 3
    sets = receive(io.BytesIO(b"mine\t\tcdk1\tpcna\tfoxm1"), "sets.gmt")
    assert load_result(made(change | {"gene_sets": sets.id})).enrichment["hits"].max() == 3
    with pytest.raises(NameError):
        made(change | {"settings": {"seed": 1}})


def test_a_damaged_cache_entry_is_fitted_again():
    first = made(EXAMPLE)
    (entry,) = cache_folder("fits").iterdir()
    whole = entry.read_bytes()
    entry.write_bytes(whole[:2000] + b"broken" + whole[2006:])
    assert load_result(made(EXAMPLE)).edges.equals(load_result(first).edges)
    assert len(entry.read_bytes()) == len(whole) and b"broken" not in entry.read_bytes()


def test_eviction_takes_the_oldest_and_never_a_saved_analysis(monkeypatch):
    saved = made(EXAMPLE)
    uploads = [receive(io.BytesIO(bytes(400_000)), name) for name in "abc"]
    for age, upload in enumerate(uploads):
        os.utime(upload.path.parent, (time.time() - 60 * age,) * 2)
    monkeypatch.setenv("BNGC_DASH_CACHE_MB", "1")
    evict()
    assert [upload.path.exists() for upload in uploads] == [True, True, False]
    monkeypatch.setenv("BNGC_DASH_CACHE_MB", "0")
    evict()
    assert not any(cache_folder("fits").iterdir())
    assert load_result(saved).summary["n_clusters"] == 8
    with pytest.raises(InputError, match="Upload the file again"):
        find_upload(uploads[0].id)


def test_deleting_a_comparison_removes_its_members(home):
    sources = [{"example": True}] * 2
    result_id = made({"kind": "consensus", "sources": sources, "names": ["a", "b"]})
    assert load_result(result_id).k == 8
    delete_result(result_id)
    assert not is_saved(result_id) and not any((home / "analyses").iterdir())


def test_a_worker_killed_between_two_members_leaves_none_once_discarded(home):
    result_id = made({"kind": "comparison", "sources": [{"example": True}] * 2})
    (home / "analyses" / f"{result_id}.group").unlink()  # which is written last
    assert len(list((home / "analyses").iterdir())) == 2
    discard_unfinished(result_id)
    assert not any((home / "analyses").iterdir())


def test_folders_are_private_and_ids_cannot_leave_them():
    if os.name == "posix":
        assert stat.S_IMODE(cache_folder("dash").stat().st_mode) == 0o700
    with pytest.raises(InputError):
        load_result("../analyses/x")

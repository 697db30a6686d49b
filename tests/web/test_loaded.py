"""The results that the server holds in memory."""

import gc
import threading
import tracemalloc
from concurrent.futures import ThreadPoolExecutor

import pytest

from bngc_dash import analyze
from bngc_dash.storage.home import new_id
from bngc_dash.storage.results import save_result
from bngc_dash.web.loading import loaded
from bngc_dash.web.loading.address import view_at_step
from tests.made_up import modules


def test_a_result_that_many_open_at_once_is_read_once(monkeypatch, example):
    result_id, reads, all_reading = new_id(), [], threading.Event()
    save_result(example, result_id)

    def read(_):
        reads.append(1)
        if len(reads) == 4:
            all_reading.set()
        all_reading.wait(0.3)
        return example

    monkeypatch.setattr(loaded, "load_result", read)
    with ThreadPoolExecutor(4) as pool:
        assert set(pool.map(loaded.load, [result_id] * 4)) == {example}
    assert len(reads) == 1


@pytest.mark.filterwarnings("ignore::UserWarning")
@pytest.mark.slow
def test_a_proteome_takes_about_the_memory_that_is_counted_for_it():
    values = modules(n=40, k=300, size=10)[0]
    analysis = analyze(values.add(values.iloc[:, 0], axis=0), sweeps=10)

    def held_after_use():
        result_id = new_id()
        save_result(analysis, result_id)
        for step in range(15, 22):
            view = view_at_step({"id": result_id}, step)
            assert view.scene.nodes and len(view.partition.edges)
        return loaded._held[result_id]

    held_after_use()  # what is loaded once, for all results
    tracemalloc.start()
    try:
        held = held_after_use()
        gc.collect()
        used = tracemalloc.get_traced_memory()[0]
    finally:
        tracemalloc.stop()
    assert held.size / 10 < used < held.size

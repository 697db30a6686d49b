import gzip

from bngc_dash.storage.home import cache_folder, new_id
from bngc_dash.storage.results import delete_result
from bngc_dash.storage.stops import zipped_stop


def test_a_stop_is_made_once_for_each_address_and_goes_with_its_result():
    result_id, texts = new_id(), iter(["first", "second", "third"])
    addresses = {"step": "1", "edges": "3"}, {"step": "2"}, {"edges": "3", "step": "1"}
    kept = [zipped_stop(result_id, address, lambda: next(texts)) for address in addresses]
    assert list(map(gzip.decompress, kept)) == [b"first", b"second", b"first"]
    for path in cache_folder("stops").glob("*/*"):
        path.write_bytes(path.read_bytes()[:-5])
    assert gzip.decompress(zipped_stop(result_id, addresses[0], lambda: next(texts))) == b"third"
    delete_result(result_id)
    assert list(cache_folder("stops").iterdir()) == []

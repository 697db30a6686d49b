"""Parquet and .h5ad, as pandas and AnnData write them."""

import io

import numpy as np
import pandas as pd
import pyarrow as pa
import pytest
from pyarrow import parquet
from scipy import sparse

from bngc_dash.containers import h5ad as container
from bngc_dash.containers import limits
from bngc_dash.reading import matrix_from_frame
from bngc_dash.support.errors import InputError
from tests.reading.tables import assert_reads_as, logs

LOGS = logs()


@pytest.mark.parametrize("table", [LOGS, LOGS.T, LOGS.reset_index(), LOGS.astype("Float64")])
def test_parquet(read, table):
    assert_reads_as(read(table.to_parquet()), LOGS.T)


def test_parquet_past_the_limit_is_refused_unread(read, monkeypatch):
    table = pa.table({"a": pa.nulls(limits.MAX_ROWS + 1, pa.float64())})
    parquet.write_table(table, buffer := io.BytesIO())
    monkeypatch.delattr(parquet.ParquetFile, "read")
    with pytest.raises(InputError, match="too large"):
        read(buffer.getvalue())


def test_cut_off_parquet(read):
    with pytest.raises(InputError, match="cut off or damaged"):
        read(LOGS.to_parquet()[:-20])


def h5ad(shape=LOGS.T.shape):
    """By AnnData's specification of its files, with a dense X and a sparse layer."""
    h5py = pytest.importorskip("h5py")
    with h5py.File(buffer := io.BytesIO(), "w") as file:
        file["X"] = LOGS.T.to_numpy()
        layer, packed = file.create_group("layers/raw"), sparse.csr_array(2 ** LOGS.T.to_numpy())
        layer.attrs.update({"encoding-type": "csr_matrix", "shape": shape})
        for part in ("data", "indices", "indptr"):
            layer[part] = getattr(packed, part)
        for axis, names, titles in (("obs", LOGS.columns, ["arm"]), ("var", LOGS.index, [])):
            file[f"{axis}/_index"] = list(names)
            file[axis].attrs.update({"_index": "_index", "column-order": titles})
        file["obs/arm/categories"], file["obs/arm/codes"] = ["a", "b"], [0] * 5 + [1] * 4 + [-1]
    return buffer.getvalue()


def test_h5ad_with_annotations_and_a_layer(read):
    matrix = read(h5ad())
    assert_reads_as(matrix, LOGS.T)
    assert list(matrix.annotations["arm"]) == [*"aaaaabbbb", ""]
    assert_reads_as(read(h5ad(), sheet="layers/raw"), 2**LOGS.T)


def numbered_h5ad(version):
    """As AnnData 0.14 writes it, with numbered children and their titles in an array."""
    with pytest.importorskip("h5py").File(buffer := io.BytesIO(), "w") as file:
        file["X"], file["layers/item_0"] = LOGS.T.to_numpy(), 2 ** LOGS.T.to_numpy()
        file["layers/keys"] = ["raw"]
        file["layers"].attrs["encoding-version"] = "0.2.0"
        file["obs/columns"], file["var/columns"] = ["", "mg/kg"], [""]
        file["obs/column_0"], file["obs/column_1"] = list(LOGS.columns), [1, 5] * 5
        file["var/column_0"] = list(LOGS.index)
        for axis in ("obs", "var"):
            file[axis].attrs.update({"encoding-version": version, "df:index": 0})
    return buffer.getvalue()


def test_h5ad_with_numbered_columns_is_read_and_a_later_encoding_is_named(read):
    matrix = read(numbered_h5ad("0.3.0"), sheet="layers/raw")
    assert_reads_as(matrix, 2**LOGS.T)
    assert list(matrix.annotations["mg/kg"]) == ["1", "5"] * 5
    with pytest.raises(InputError, match=r"encoding “0\.4\.0”"):
        read(numbered_h5ad("0.4.0"))


def test_h5ad_that_is_cut_off_or_too_large(read):
    with pytest.raises(InputError, match="damaged"):
        read(h5ad()[:2000])
    with pytest.raises(InputError, match="too large"):
        read(h5ad(shape=(10**6, 10**4)), sheet="layers/raw")
    with pytest.importorskip("h5py").File(buffer := io.BytesIO(), "w") as file:
        file.create_dataset("X", (70_000, 70_000), "f4", chunks=True)
    with pytest.raises(InputError, match="too large"):
        read(buffer.getvalue())


def test_h5ad_names_the_package_that_it_lacks(read, monkeypatch):
    monkeypatch.setattr(container, "find_spec", lambda name: None)
    with pytest.raises(InputError, match="needs the h5py package"):
        read(h5ad())


@pytest.fixture
def plain_strings():
    """The AnnData releases that install beside pandas 3 cannot write its strings."""
    with pd.option_context("future.infer_string", False):
        yield


@pytest.mark.filterwarnings("ignore")
def test_what_anndata_itself_writes(read, tmp_path, plain_strings):
    anndata = pytest.importorskip("anndata")
    var = pd.DataFrame({"gene_name": list(LOGS.index)}, [f"Q9Z{k:02}1" for k in range(len(LOGS))])
    obs = pd.DataFrame({"arm": ["a", "b"] * 5, "age": np.arange(10) + 50.5}, list(LOGS))
    data = anndata.AnnData(LOGS.T.to_numpy(), obs, var)
    data.write_h5ad(tmp_path / "a.h5ad")
    for matrix in (matrix_from_frame(data), read((tmp_path / "a.h5ad").read_bytes())):
        assert_reads_as(matrix, LOGS.T)
        assert list(matrix.annotations.iloc[1]) == ["b", "51.5"]

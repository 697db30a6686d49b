import pytest

from bngc_dash.reading import read_matrix


@pytest.fixture
def save(tmp_path):
    """Write text or bytes as an upload is stored: under a name that says nothing."""

    def save(content):
        path = tmp_path / "upload"
        path.write_bytes(content.encode() if isinstance(content, str) else content)
        return path

    return save


@pytest.fixture
def read(save):
    return lambda content, **options: read_matrix(save(content), **options)

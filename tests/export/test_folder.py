import io
import shlex
from pathlib import Path

import openpyxl
import pandas as pd
import pytest

from bngc_dash.export import shell
from bngc_dash.export.folder import write_folder
from bngc_dash.export.spreadsheets import to_workbook
from bngc_dash.support import files

NEW = {name: lambda: b"new" for name in ("a.csv", "fresh.csv", "open.csv", "z.csv")}


def contents(folder):
    return {path.name: path.read_bytes() for path in folder.iterdir() if path.is_file()}


def test_a_file_that_is_open_in_excel_is_named_and_nothing_changes(tmp_path, monkeypatch):
    write_folder({name: lambda: b"old" for name in ("a.csv", "open.csv", "z.csv")}, tmp_path)
    before, replace = contents(tmp_path), Path.replace

    def as_on_windows(source, target):
        if "open.csv" in (source.name, target.name):
            raise PermissionError(13, "Access is denied")
        return replace(source, target)

    with monkeypatch.context() as patch:
        patch.setattr(files, "_PAUSES", ())
        patch.setattr(Path, "replace", as_on_windows)
        with pytest.raises(PermissionError, match=r"open\.csv.*Excel"):
            write_folder(NEW, tmp_path)
    assert contents(tmp_path) == before
    write_folder(NEW, tmp_path)
    assert contents(tmp_path) == dict.fromkeys(NEW, b"new")


def test_a_folder_in_the_way_or_a_failing_file_changes_nothing(tmp_path):
    (tmp_path / "z.csv").mkdir()
    with pytest.raises(OSError, match=r"z\.csv"):
        write_folder(NEW, tmp_path)
    with pytest.raises(ZeroDivisionError):
        write_folder(NEW | {"z.csv": lambda: 1 / 0}, tmp_path)
    assert contents(tmp_path) == {}


def test_ordinary_names_are_quoted_alike_for_every_shell():
    words = ["run", "my data (2).csv", "a&b", "it's", "β,γ", "", "LFQ *"]
    line = shell.command_line(words)
    assert line == 'run "my data (2).csv" "a&b" "it\'s" "β,γ" "" "LFQ *"'
    assert shlex.split(line) == words


@pytest.mark.parametrize(
    ("word", "on_windows"),
    [("$5 & up", '"$5 & up"'), ('say "a&b"', '"say ""a&b"""'), ("dir\\", '"dir\\\\"')],
)
def test_awkward_names_are_quoted_for_this_system(word, on_windows, monkeypatch):
    monkeypatch.setattr(shell.sys, "platform", "linux")
    assert shell.command_line([word]) == shlex.quote(word)
    monkeypatch.setattr(shell.sys, "platform", "win32")
    assert shell.command_line([word]) == on_windows


def test_a_cell_too_long_for_excel_goes_on_in_further_columns():
    texts = ["; ".join(f"PROTEIN{i}" for i in range(7000)), "short", "🧬" * 20_000]
    table = pd.DataFrame({"members": texts, "size": [7000, 1, 1]})
    sheet = openpyxl.load_workbook(io.BytesIO(to_workbook({"long": table})))["long"]
    head, *rows = sheet.values
    assert head == ("members", "size", "members (part 2)", "members (part 3)")
    for text, (first, _, *rest) in zip(texts, rows, strict=True):
        assert first + "".join(filter(None, rest)) == text
        assert len(first.encode("utf-16-le")) <= 2 * 32_767
    assert rows[0][2].startswith("PROTEIN")

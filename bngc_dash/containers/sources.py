"""Open a file by its content, and list the tables in it: itself, its sheets or its members."""

import gzip
import lzma
import os
import tempfile
import zipfile
import zlib
from collections.abc import Callable, Iterator
from contextlib import ExitStack, contextmanager
from dataclasses import dataclass, replace
from functools import partial
from pathlib import Path, PurePosixPath
from typing import IO, Any

from bngc_dash.containers import limits, workbooks
from bngc_dash.containers.decoding import SAVE_AS
from bngc_dash.containers.grid import Grid, text_grid
from bngc_dash.containers.h5ad import Layer, read_layer
from bngc_dash.containers.parquet import parquet_grid
from bngc_dash.support.errors import InputError
from bngc_dash.support.progress import Progress

_WRONG_KINDS = {
    b"%PDF": "a PDF document",
    b"\x89PNG": "a picture",
    b"\xff\xd8\xff": "a picture",
    b"GIF8": "a picture",
    b"II*\x00": "a picture",
    b"MM\x00*": "a picture",
    b"{\\rtf": "a formatted text document",
    b"ARROW1": "an Arrow file",
    b"\x93NUMPY": "a NumPy array",
    b"RDX2\n": "an R data file",
    b"RDX3\n": "an R data file",
    b"X\n\x00\x00": "an R data file",
    b"SQLite format": "a database",
    b"\x01\xa1F\x00": "a raw instrument file",
    b"7z\xbc\xaf": "a 7-Zip archive",
    b"Rar!": "a RAR archive",
    b"BZh91AY": "a bzip2 archive",
    b"\xfd7zXZ": "an xz archive",
    b"\x28\xb5\x2f\xfd": "a Zstandard archive",
}
# What the standard library raises on damaged archives. RuntimeError is a password.
_ARCHIVE_ERRORS = (
    zipfile.BadZipFile, zlib.error, lzma.LZMAError, EOFError, OSError, RuntimeError, ValueError,
)  # fmt: skip
_MAX_DEPTH = 3


@dataclass(frozen=True)
class TableSource:
    """A source is one table that a file offers, with the means to load it."""

    name: str  # of the sheet or member; empty for a plain file
    load: Callable[[Progress], Grid]
    hidden: bool = False
    text: IO[bytes] | None = None  # the bytes, where the table is text
    layer: Callable[[], Layer] | None = None  # where the file holds a matrix, and no cells


@contextmanager
def open_sources(
    path: str | os.PathLike[str], limit: int, progress: Progress
) -> Iterator[list[TableSource]]:
    """Open a file of at most `limit` bytes, and give its tables while the block lasts."""
    with ExitStack() as stack:
        try:
            if Path(path).is_dir():
                raise InputError("That is a folder. Choose the file in it that holds the table.")
            stream = stack.enter_context(Path(path).open("rb"))
            size = stream.seek(0, os.SEEK_END)
        except FileNotFoundError:
            raise InputError("The file does not exist. Check its name and folder.") from None
        except OSError as error:
            reason = error.strerror or "it is not an ordinary file"
            raise InputError(f"The file cannot be opened: {reason}. Try a copy of it.") from None
        limits.check_bytes(size, limit, "The file")
        yield _Opener(stack, progress).sources(stream, depth=0)


class _Opener:
    """An opener unpacks to temporary files, within one budget for all the layers of a file."""

    def __init__(self, stack: ExitStack, progress: Progress) -> None:
        self._stack = stack
        self._progress = progress
        self._unpacked = 0

    def sources(self, stream: IO[bytes], depth: int) -> list[TableSource]:
        """List the tables in a stream, by its first bytes.

        `depth` counts the archives around it.
        """
        stream.seek(0)
        head = stream.read(512)
        stream.seek(0)
        if depth > _MAX_DEPTH:
            raise InputError("The file is an archive within archives. Unpack it first.")
        if head.startswith(b"\x1f\x8b"):
            return self.sources(self._unpack(gzip.GzipFile(mode="rb", fileobj=stream)), depth + 1)
        if head.startswith((b"PK\x03\x04", b"PK\x05\x06")):
            return self._zip(stream, depth)
        if head.startswith(b"\xd0\xcf\x11\xe0"):
            return _from_sheets(workbooks.other_sheets(stream))
        if head.startswith(b"PAR1") and head[4:5] in (b"\x15", b""):
            return [TableSource("", partial(parquet_grid, stream))]
        if head.startswith(b"\x89HDF"):
            self._progress(0, "Opening the file")
            return _from_layers(stream)
        if head[257:262] == b"ustar":
            raise InputError("This is a tar archive. Unpack it and choose the table in it.")
        for signature, kind in _WRONG_KINDS.items():
            if head.startswith(signature):
                raise InputError(f"This is {kind}, which cannot be read here. {SAVE_AS}")
        return [TableSource("", partial(text_grid, stream), text=stream)]

    def _zip(self, stream: IO[bytes], depth: int) -> list[TableSource]:
        with _archive_errors():
            archive = zipfile.ZipFile(stream)
        names = set(archive.namelist())
        declared = self._unpacked + sum(member.file_size for member in archive.infolist())
        limits.check_bytes(declared, limits.MAX_UNPACKED_BYTES, "Unpacked, the file")
        if "xl/workbook.xml" in names:
            self._unpacked = declared
            self._progress(0, "Opening the workbook")
            with _archive_errors():
                return _from_sheets(workbooks.xlsx_sheets(stream, archive))
        if "xl/workbook.bin" in names or {"mimetype", "content.xml"} <= names:
            return _from_sheets(workbooks.other_sheets(stream))
        if "[Content_Types].xml" in names:
            raise InputError(f"This is a document or slides, not a spreadsheet. {SAVE_AS}")

        members = [member for member in archive.infolist() if _is_content(member.filename)]
        if not 0 < len(members) <= limits.MAX_SHEETS:
            raise InputError(
                f"The archive holds {len(members):,} files, and must hold from 1 to "
                f"{limits.MAX_SHEETS}. Choose the table itself."
            )
        found = []
        for member in members:
            with _archive_errors():
                packed = archive.open(member)
            unpacked = self._unpack(packed)
            try:
                inner = self.sources(unpacked, depth + 1)
            except InputError as error:  # a figure beside the table is no reason to stop
                inner = [TableSource("", partial(_fail, error))]
            for source in inner:
                name = f"{member.filename}: {source.name}" if source.name else member.filename
                found.append(replace(source, name=name))
        return found

    def _unpack(self, packed: Any) -> IO[bytes]:
        target = self._stack.enter_context(tempfile.SpooledTemporaryFile(1 << 20))  # noqa: SIM115
        while True:
            self._progress(0, "Unpacking the file")
            with _archive_errors():
                chunk = packed.read(1 << 22)
            if not chunk:
                return target
            self._unpacked += len(chunk)
            limits.check_bytes(self._unpacked, limits.MAX_UNPACKED_BYTES, "Unpacked, the file")
            limits.check_bytes(target.tell(), limits.MAX_TEXT_BYTES, "Unpacked, the table")
            target.write(chunk)


@contextmanager
def _archive_errors() -> Iterator[None]:
    try:
        yield
    except InputError:
        raise
    except _ARCHIVE_ERRORS:
        raise InputError(
            "The file cannot be unpacked: it is cut off, damaged or protected by a password. "
            "Download or save it again."
        ) from None


def _from_sheets(sheets: list[workbooks.Worksheet]) -> list[TableSource]:
    if not 0 < len(sheets) <= limits.MAX_SHEETS:
        raise InputError(
            f"The workbook has {len(sheets):,} sheets, and must have from 1 to "
            f"{limits.MAX_SHEETS}. Save the table in a workbook of its own."
        )
    return [TableSource(sheet.name, sheet.load, sheet.hidden) for sheet in sheets]


def _from_layers(stream: IO[bytes]) -> list[TableSource]:
    layers, first = read_layer(stream)
    no_cells = partial(_fail, InputError(f"This is an .h5ad file, not a table. {SAVE_AS}"))

    def load(layer: str) -> Layer:
        return first if layer == layers[0] else read_layer(stream, layer)[1]

    return [
        TableSource(layer, no_cells, layer != layers[0], layer=partial(load, layer))
        for layer in layers[: limits.MAX_SHEETS]
    ]


def _is_content(name: str) -> bool:
    """Return whether a member is a real file, and not one that macOS or Office left behind."""
    base = PurePosixPath(name).name
    return not (name.endswith("/") or name.startswith("__MACOSX") or base.startswith((".", "~$")))


def _fail(error: InputError, progress: Progress) -> Grid:
    raise error

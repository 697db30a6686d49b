"""Turn bytes into lines of text, whatever the encoding and the line ending."""

import codecs
import io
import re
from collections.abc import Iterator
from itertools import islice
from typing import IO

import chardet

from bngc_dash.containers import limits, words
from bngc_dash.support.errors import InputError
from bngc_dash.support.wording import Decision

_CHUNK = 1 << 20
# What Excel and Windows save text as. Big5 and cp949 are left out: “µM” and “°C” are valid in both.
_ENCODINGS = (
    "utf-8", "utf-8-sig", "utf-16", "utf-16-le", "utf-16-be", "utf-32", "mac-roman",
    "cp1250", "cp1251", "cp1252", "cp1253", "cp1254", "gb18030", "cp932", "euc-kr",
)  # fmt: skip
_WORD = re.compile(rb"(?<![A-Za-z])[A-Za-z]*[\x80-\xff][@-\xff]*")
_CONTROL = bytes([*range(0x00, 0x09), *range(0x0E, 0x1A), *range(0x1B, 0x20)])
_MARKUP = re.compile(r"\s*(?:<(?:!doctype|html|\?xml|table|head|body)|[{\[]\s*[\"{\[])", re.I)

SAVE_AS = "Save the table as CSV, tab-separated text or an Excel workbook (.xlsx)."


def find_encoding(stream: IO[bytes]) -> tuple[str, list[Decision]]:
    """Return a stream's encoding, with a warning if it is only a guess."""
    sample = _non_ascii_words(stream)
    found = chardet.detect(sample, include_encodings=_ENCODINGS)
    encoding = codecs.lookup(found["encoding"] or "utf-8").name  # there is none for binary files
    if encoding.startswith("utf") and "\ufffd" not in sample.decode(encoding, "replace"):
        return encoding, []
    return encoding, [words.guessed_encoding(encoding)]


def _non_ascii_words(stream: IO[bytes]) -> bytes:
    """Return the words that are not plain ASCII, as a matrix's numbers would drown them."""
    stream.seek(0)
    head = stream.read(32)
    stream.seek(0)
    chunks = iter(lambda: stream.read(_CHUNK) + stream.readline(_CHUNK), b"")
    found = (word for chunk in chunks if not chunk.isascii() for word in _WORD.findall(chunk))
    # UTF-16 shows at the start: by its mark, or by the zero beside each plain letter.
    is_wide = b"\0" in head or head.startswith(codecs.BOM_UTF16)
    return head if is_wide else b"\n".join(dict.fromkeys(islice(found, 5000)))


def read_lines(stream: IO[bytes], encoding: str) -> Iterator[str]:
    """Yield each line of the stream, ending in a line feed unless the file stops short."""
    row = 0
    for chunk in _whole_lines(stream, encoding):
        if not row and _MARKUP.match(chunk := chunk.lstrip("\ufeff")):
            raise InputError(
                "This is a web page, XML or JSON, not a table. If it is a download, the link "
                f"may have led to a page about the file. {SAVE_AS}"
            )
        _refuse_binary(chunk, row)
        *lines, rest = chunk.rstrip("\x1a").split("\n")
        row += len(lines)
        if len(rest) > limits.MAX_LINE_CHARACTERS:
            raise InputError(
                f"Row {row + 1:,} is longer than the limit of "
                f"{limits.MAX_LINE_CHARACTERS:,} characters. {SAVE_AS}"
            )
        limits.check_shape(row, 1)
        yield from (line + "\n" for line in lines)
        if rest:
            yield rest


def _whole_lines(stream: IO[bytes], encoding: str) -> Iterator[str]:
    """Yield the text in large pieces that end where a line does."""
    stream.seek(0)
    errors = "strict" if encoding.startswith(("utf-16", "utf-32")) else "replace"
    text = io.TextIOWrapper(stream, encoding, errors)
    try:
        yield from iter(lambda: text.read(_CHUNK) + text.readline(limits.MAX_LINE_CHARACTERS), "")
    except UnicodeError:
        raise InputError(
            "The file is cut off or damaged: it has broken characters. Copy or export it again."
        ) from None
    finally:
        if not stream.closed:
            text.detach()  # or it would close the stream, which is read again


def _refuse_binary(text: str, rows_before: int) -> None:
    # Deleting bytes is several times faster than a search, and nearly every file is clean.
    raw = text.encode()
    if len(raw.translate(None, _CONTROL)) < len(raw):
        position = min(raw.index(byte) for byte in _CONTROL if byte in raw)
        row = rows_before + raw.count(b"\n", 0, position) + 1
        raise InputError(
            f"The file is binary or damaged: row {row:,} holds bytes that are not text. {SAVE_AS}"
        )

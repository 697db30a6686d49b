"""Turn bytes into lines of text, whatever the encoding and the line ending."""

import codecs
import math
import re
from collections.abc import Iterator
from typing import IO

from bngc_dash.containers import limits
from bngc_dash.support.errors import InputError
from bngc_dash.support.wording import Decision

_CHUNK = 1 << 20
_BYTE_ORDER_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
)
# Most used first, which settles ties.
_CODE_PAGES = ["cp1252", "cp1251", "gb18030", "cp932", "cp949", "cp950", "cp1250", "cp1253"]
_CONTROL = bytes([*range(0x00, 0x09), *range(0x0E, 0x1A), *range(0x1B, 0x20)])
_MARKUP = re.compile(r"\s*(?:<(?:!doctype|html|\?xml|table|head|body)|[{\[]\s*[\"{\[])", re.I)

SAVE_AS = "Save the table as CSV, tab-separated text or an Excel workbook (.xlsx)."


def find_encoding(stream: IO[bytes]) -> tuple[str, list[Decision]]:
    """Return a stream's encoding, with a warning if it had to be guessed."""
    stream.seek(0)
    head = stream.read(4096)
    for mark, encoding in _BYTE_ORDER_MARKS:
        if head.startswith(mark):
            return encoding, []
    even, odd = head[0::2].count(0), head[1::2].count(0)
    if max(even, odd) > len(head) / 4 and min(even, odd) < len(head) / 40:
        return ("utf-16-le" if odd > even else "utf-16-be"), []
    stream.seek(0)
    decoder = codecs.getincrementaldecoder("utf-8")()
    while chunk := stream.read(_CHUNK):
        try:
            decoder.decode(chunk)
        except UnicodeDecodeError:
            encoding = "utf-8" if _is_mostly_utf8(chunk) else _code_page(chunk)
            text = (
                f"The file is not valid Unicode, so its code page was guessed: {encoding}. "
                "If names look wrong, save it as “CSV UTF-8”."
            )
            return encoding, [Decision("encoding", text, warning=True)]
    return "utf-8", []


def read_lines(stream: IO[bytes], encoding: str) -> Iterator[str]:
    """Yield each line of the stream, ending in a line feed unless the file stops short."""
    stream.seek(0)
    errors = "strict" if encoding.startswith(("utf-16", "utf-32")) else "replace"
    decoder = codecs.getincrementaldecoder(encoding)(errors)
    rest, row = "", 0
    while True:
        chunk = stream.read(_CHUNK)
        try:
            text = rest + decoder.decode(chunk, final=not chunk)
        except UnicodeError:
            raise InputError(
                "The file is cut off or damaged: it has broken characters. Copy or export it again."
            ) from None
        if not row:
            text = text.lstrip("\ufeff")
            if _MARKUP.match(text):
                raise InputError(
                    "This is a web page, XML or JSON, not a table. If it is a download, the link "
                    f"may have led to a page about the file. {SAVE_AS}"
                )
        # A "\r" at the end of a chunk may be half of a line ending.
        body = text.rstrip("\r") if chunk else text.rstrip("\x1a")
        held = text[len(body) :][:2] if chunk else ""
        if "\r" in body:
            body = body.replace("\r\r\n", "\n").replace("\r\n", "\n").replace("\r", "\n")
        _refuse_binary(body, row)
        *lines, rest = body.split("\n")
        rest += held
        row += len(lines)
        if len(rest) > limits.MAX_LINE_CHARACTERS:
            raise InputError(
                f"Row {row + 1:,} is longer than the limit of "
                f"{limits.MAX_LINE_CHARACTERS:,} characters. {SAVE_AS}"
            )
        limits.check_shape(row, 1)
        yield from (line + "\n" for line in lines)
        if not chunk:
            if rest:
                yield rest
            return


def _refuse_binary(text: str, rows_before: int) -> None:
    # Deleting bytes is several times faster than a search, and nearly every file is clean.
    raw = text.encode()
    if len(raw.translate(None, _CONTROL)) < len(raw):
        position = min(raw.index(byte) for byte in _CONTROL if byte in raw)
        row = rows_before + raw.count(b"\n", 0, position) + 1
        raise InputError(
            f"The file is binary or damaged: row {row:,} holds bytes that are not text. {SAVE_AS}"
        )


def _is_mostly_utf8(chunk: bytes) -> bool:
    """Return whether text is UTF-8 but for a few stray bytes."""
    text = chunk.decode("utf-8", "replace")
    return len(re.findall(r"[^\x00-\x7f\ufffd]", text)) >= 2 * text.count("\ufffd") > 0


def _greek_code_page(chunk: bytes) -> str | None:
    """Return the code page, if any, in which all but ASCII is the Greek of names like TGF-β."""
    for name in ("gb18030", "cp932", "cp949", "cp950", "cp1253"):
        text = chunk.decode(name, "replace")
        # In the Greek code page these bytes are also the accents of Western words.
        in_a_word = name == "cp1253" and re.search(r"[a-z][α-κ]|[α-κ][a-zα-κ]", text)
        if not in_a_word and not re.search(r"[^\x00-\x7fα-ζκ]", text):
            return name
    return None


def _code_page(chunk: bytes) -> str:
    if greek := _greek_code_page(chunk):
        return greek
    # Lone accents are too little for a detector to go on, and are nearly always Western.
    # Other scripts give runs of high bytes, or of two-byte characters.
    if not re.search(rb"[\x80-\xff]{3}|(?:[\x81-\x9f][\x40-\x7e]){2}", chunk):
        classic_mac = b"\r" in chunk and b"\n" not in chunk
        return "mac_roman" if classic_mac else "cp1252"
    from charset_normalizer import from_bytes

    words = list(dict.fromkeys(re.findall(rb"[A-Za-z]*[\x80-\xff][^\x00-\x2f;]*", chunk)))
    matches = from_bytes(b" ".join(words[:500]), cp_isolation=_CODE_PAGES)
    fits = {name: (m.chaos, -m.coherence) for m in matches for name in m.could_be_from_charset}
    return min(_CODE_PAGES, key=lambda name: fits.get(name, (math.inf, 0)))

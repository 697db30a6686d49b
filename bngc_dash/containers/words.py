"""Tell the user how a file's letters and numbers were read, where that was a choice."""

from bngc_dash.support.wording import Decision, quote

DECIMAL_COMMAS = Decision("numbers", "Read commas in numbers as decimal commas.")
THOUSANDS_COMMAS = Decision("numbers", "Read commas in numbers as thousands separators.")


def guessed_number(example: str, value: float | None) -> Decision:
    text = (
        f"Numbers like {quote(example)} can be read two ways. This one was read as {value:g}. If "
        "that is wrong, save the file with decimal points and no thousands separators."
    )
    return Decision("numbers", text, warning=True)


def guessed_encoding(encoding: str) -> Decision:
    text = (
        f"The file is not valid Unicode, so its code page was guessed: {encoding}. "
        "If names look wrong, save it as “CSV UTF-8”."
    )
    return Decision("encoding", text, warning=True)

"""Quote a command line so that the user's shell reads it as it is meant."""

import re
import shlex
import subprocess
import sys
from collections.abc import Iterable

_BARE = re.compile(r"[A-Za-z0-9_./:=+-]+")
# Between double quotes, all else means the same to sh, cmd.exe and PowerShell.
_SPECIAL_IN_QUOTES = re.compile(r'["$`\\!]')


def command_line(words: Iterable[str]) -> str:
    return " ".join(map(_quoted, words))


def _quoted(word: str) -> str:
    if _BARE.fullmatch(word):
        return word
    if not _SPECIAL_IN_QUOTES.search(word):
        return f'"{word}"'
    if sys.platform != "win32":  # no spelling suits every shell, so this machine's is used
        return shlex.quote(word)
    # The space makes it quote. cmd.exe takes "" for a quote, and would lose count at \".
    return '"' + subprocess.list2cmdline([f" {word}"])[2:-1].replace('\\"', '""') + '"'

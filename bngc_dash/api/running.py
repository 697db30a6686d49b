"""Open a run's input, make its folder and show its progress, for Python and the command alike."""

import os
import sys
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import Any

from tqdm import tqdm

from bngc_dash.storage.archive import looks_like_analysis, open_result
from bngc_dash.support.errors import InputError
from bngc_dash.support.progress import Progress, silent


def opened(data: Any) -> Any:
    """Open a saved result if this is the path of one. Return anything else as it is."""
    return open_result(data) if is_saved_analysis(data) else data


def is_saved_analysis(data: Any) -> bool:
    is_file = isinstance(data, str | os.PathLike) and Path(data).is_file()
    return is_file and looks_like_analysis(Path(data))


def make_folder(folder: Path, option: str = "--out") -> None:
    """Make the output folder. Call this before the work, so that a wrong path costs no time."""
    try:
        folder.mkdir(parents=True, exist_ok=True)
    except OSError as error:
        raise InputError(
            f"Cannot write to {folder}: {error.strerror}. Choose another {option}."
        ) from None


@contextmanager
def progress_bar(shown: bool = True) -> Iterator[Progress]:
    """Draw a bar on a terminal. A file or a notebook gets a line for each quarter of the work."""
    if not shown or not sys.stderr.isatty():
        yield _progress_lines() if shown else silent
        return
    with tqdm(total=1, bar_format="{percentage:3.0f}% |{bar:24}| {desc}", mininterval=0.2) as bar:

        def progress(fraction: float, message: str) -> None:
            bar.set_description_str(message, refresh=False)
            bar.update(min(fraction, 1) - bar.n)

        yield progress


def _progress_lines() -> Progress:
    reached: set[int] = set()

    def progress(fraction: float, message: str) -> None:
        if (quarter := int(4 * fraction)) not in reached:
            reached.add(quarter)
            print(f"{int(100 * fraction):3d}% {message}", file=sys.stderr)

    return progress

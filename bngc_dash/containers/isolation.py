"""Run a native parser in a process of its own, as a damaged file can make it hang or abort."""

import pickle
import subprocess
import sys
from pathlib import Path
from typing import IO, Any

from bngc_dash.support.errors import InputError


def parse_in_subprocess(
    script: str, stream: IO[bytes], *arguments: str, seconds: int, refusal: str
) -> Any:
    """Give the file to a script of this folder. If that fails, raise InputError with `refusal`."""
    stream.seek(0)
    command = [sys.executable, "-P", str(Path(__file__).with_name(script)), *arguments]
    try:
        done = subprocess.run(
            command, input=stream.read(), capture_output=True, check=True, timeout=seconds
        )
    except subprocess.SubprocessError:
        raise InputError(refusal) from None
    return pickle.loads(done.stdout)

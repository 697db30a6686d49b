"""Declare each program or format in a file of its own. A file here is found without being listed.

A file declares a `Program` or a `LongFormat`. A format that marks its own structure has a function
`read` instead, which is given the rows in use and returns None for a file that is not its own.
"""

import pkgutil
from importlib import import_module

from bngc_dash.reading.declarations import LongFormat, Program

_MODULES = [vars(import_module(f"{__name__}.{m.name}")) for m in pkgutil.iter_modules(__path__)]
_DECLARED = [value for module in _MODULES for name, value in module.items() if name[0] != "_"]

READERS = [module["read"] for module in _MODULES if "read" in module]
REPORTS = [value for value in _DECLARED if isinstance(value, LongFormat)]
PROGRAMS = sorted(
    (value for value in _DECLARED if isinstance(value, Program)),
    key=lambda program: -program.priority,
)

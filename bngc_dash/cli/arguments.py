"""Parse the command's arguments. The work is in commands.py, which loads once they are valid."""

import argparse
import io
import sys
from collections.abc import Sequence
from pathlib import Path
from typing import Any, NoReturn

from bngc_dash.preparing.choices import Reading
from bngc_dash.results.settings import RUN_GROUPS, RUN_OPTIONS
from bngc_dash.samples.question import Question
from bngc_dash.support.configuration import check_numba_threads
from bngc_dash.support.errors import NO_MEMORY, InputError, is_out_of_memory
from bngc_dash.support.options import NamedFile, Option, Options, whole_number
from bngc_dash.support.version import installed_version


class _Parser(argparse.ArgumentParser):
    def error(self, message: str) -> NoReturn:
        self.exit(2, f"{self.prog}: {message}. See {self.prog} --help.\n")


def main(arguments: Sequence[str] | None = None) -> int:
    """Run the command with these arguments, or else the process's, and return its exit status."""
    words = list(sys.argv[1:] if arguments is None else arguments)
    if not words or (words[0].startswith("-") and words[0] not in ("-h", "--help", "--version")):
        words.insert(0, "serve")
    for stream in (sys.stdout, sys.stderr):
        if isinstance(stream, io.TextIOWrapper):  # a legacy console may lack λ and ×
            stream.reconfigure(errors="backslashreplace")
    options = _parser().parse_args(words)

    try:
        _carry_out(options)
    except InputError as error:
        print(f"bngc-dash: {error}", file=sys.stderr)
        return 2
    except KeyboardInterrupt:
        return 130
    except Exception as error:
        if is_out_of_memory(error):
            print(f"bngc-dash: {NO_MEMORY}", file=sys.stderr)
        elif isinstance(error, OSError):
            where = f"{error.filename}: " if error.filename else ""
            print(f"bngc-dash: {where}{error.strerror or error}.", file=sys.stderr)
        else:
            raise
        return 1
    return 0


def _carry_out(options: argparse.Namespace) -> None:
    check_numba_threads()
    if options.command == "serve":  # it checks its settings and starts a worker before it loads
        from bngc_dash.web.server import serve_forever

        port = whole_number("port", options.port, 0, 65535)
        serve_forever(options.host, port, open_browser=not options.no_browser)
    else:
        from bngc_dash.cli import commands

        getattr(commands, options.command)(options)


def _parser() -> argparse.ArgumentParser:
    parser = _Parser(prog="bngc-dash", description="Find groups of proteins that work together.")
    parser.add_argument("--version", action="version", version=f"bngc-dash {installed_version()}")
    commands = parser.add_subparsers(dest="command", required=True)

    def command(name: str, summary: str, writes: bool = False) -> argparse.ArgumentParser:
        added = commands.add_parser(name, help=summary, description=summary, allow_abbrev=False)
        if writes:
            needed = name != "simulate"
            added.add_argument(
                "--out", type=Path, required=needed, metavar="DIR", help="for results"
            )
            if name != "run":  # which has every setting
                _add_flag(added, RUN_OPTIONS["seed"])
        return added

    serve = command("serve", "Serve the dashboard. This is the default.")
    serve.add_argument("--host", default="127.0.0.1", help="off loopback, a token is required")
    serve.add_argument("--port", type=int, default=8050, help="default 8050")
    serve.add_argument("--no-browser", action="store_true", help="do not open the page")

    run = command("run", "Analyse one matrix or cohort, and write the results.", writes=True)
    source = run.add_mutually_exclusive_group(required=True)
    source.add_argument(
        "file", nargs="?", type=Path, metavar="FILE", help="a protein matrix, or an analysis.bngc"
    )
    source.add_argument("--tcga", metavar="CODE", help="a built-in cohort, such as LUAD")
    run.add_argument(
        "--explorer",
        action="store_true",
        help="also write explorer.html, an interactive page that holds the samples' values",
    )
    for group in RUN_GROUPS:
        _add_flags(run, group)

    inspect = command("inspect", "Say how a file is read, as JSON.")
    inspect.add_argument("file", type=Path, metavar="FILE")
    _add_flags(inspect, Reading)

    consensus = command("consensus", "Cluster several data sets together.", writes=True)
    consensus.add_argument("files", nargs="*", type=Path, metavar="FILE")
    consensus.add_argument("--tcga", nargs="+", action="extend", default=[], metavar="CODE")
    consensus.add_argument("--clusters", type=int, metavar="K", help="default: the paper's rule")

    preserve = command("preserve", "Test whether one study's clusters hold in another.", True)
    study = "a matrix, a saved analysis or a TCGA code"
    preserve.add_argument("reference", metavar="REFERENCE", help=f"the study to cluster: {study}")
    preserve.add_argument(
        "second", metavar="TEST", help="the study to test its clusters in, likewise"
    )
    _add_flag(preserve, RUN_OPTIONS["lam"])
    preserve.add_argument(
        "--samples",
        dest="sheets",
        nargs=2,
        metavar=("REFERENCE_SHEET", "TEST_SHEET"),
        help="a sample sheet for each, to see whether the question's effects replicate",
    )
    _add_flags(preserve, Question)

    simulate = command("simulate", "Repeat the paper's simulation (Table 1).", writes=True)
    simulate.add_argument("--n", type=int, nargs="+", default=[100, 200], help="samples")
    simulate.add_argument("--p", type=int, nargs="+", default=[100, 200, 500], help="proteins")
    simulate.add_argument("--k", type=int, nargs="+", help="blocks; default p/20, p/10 and p/5")
    simulate.add_argument("--replicates", type=int, default=10, metavar="N", help="default 10")
    return parser


def _add_flags(parser: argparse.ArgumentParser, group: type[Options]) -> None:
    section = parser.add_argument_group(group.heading)
    for option in group.declared().values():
        _add_flag(section, option)


def _add_flag(parser: Any, option: Option) -> None:
    """Add a flag to a parser or a group. Only its type is checked, so errors read as in Python."""
    how: dict[str, Any]
    if option.type is bool:
        how = {"action": "store_true" if option.is_switch else argparse.BooleanOptionalAction}
    else:
        how = {"type": option.type if option.type in (int, float) else str}
        usual = {int: "N", NamedFile: "FILE"}.get(option.type)
        listed = option.choices and f"{{{','.join(option.choices)}}}"
        how["metavar"] = option.metavar or listed or usual
    if option.count == "+":  # a name that starts with a dash needs a flag of its own: --exclude=-a
        how |= {"nargs": "+", "action": "extend", "metavar": option.metavar or "NAME"}
    elif option.count:
        names = tuple(str(option.metavar).split())
        how |= {"nargs": option.count, "metavar": names, "type": str.strip}
    told = option.described.replace("%", "%%")
    parser.add_argument(f"--{option.flag}", dest=option.name, default=None, help=told, **how)

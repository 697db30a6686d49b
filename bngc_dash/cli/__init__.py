"""Run the bngc-dash command."""

from bngc_dash.cli.arguments import main

__all__ = ["main"]

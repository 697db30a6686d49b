"""Run the command as `python -m bngc_dash`."""

from bngc_dash.cli import main

if __name__ == "__main__":
    raise SystemExit(main())

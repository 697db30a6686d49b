"""Serve the dashboard: python app.py [--host H] [--port P] [--no-browser]."""

import sys

from bngc_dash.cli import main

# Each background job starts by importing this file, and must not start a server too.
if __name__ == "__main__":
    sys.exit(main(["serve", *sys.argv[1:]]))

"""This folder is the page: a folder for each screen, the jobs behind them, and the server."""

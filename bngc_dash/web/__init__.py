"""Serve the page. Each screen has a folder, as do the jobs behind them."""

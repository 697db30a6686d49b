"""The dashboard: a folder for each screen, the jobs behind them, and the server around them."""

"""Recognise dropped files, keep results in memory, and read the view that a URL names."""

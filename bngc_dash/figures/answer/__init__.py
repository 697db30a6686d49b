"""This folder draws the answer to a question."""

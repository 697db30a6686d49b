"""Recognise the files that users drop in, and keep their results at hand."""

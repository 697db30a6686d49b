"""The figures that show the answer to a question."""

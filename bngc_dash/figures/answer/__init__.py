"""Draw the answer to a question."""

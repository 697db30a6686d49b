"""Find the table in a grid, and which of its cells are measurements."""

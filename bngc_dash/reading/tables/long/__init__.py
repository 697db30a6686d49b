"""Read a long table, which has a row for each measurement."""

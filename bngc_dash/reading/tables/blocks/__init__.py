"""Group a table's columns of numbers into blocks, and take one as the samples."""

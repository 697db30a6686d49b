"""Make results from several analyses: comparison, preservation and consensus."""

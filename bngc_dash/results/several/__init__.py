"""This folder makes results from several analyses: comparison, preservation and consensus."""

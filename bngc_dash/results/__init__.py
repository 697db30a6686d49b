"""This folder makes and holds the results: analyses, comparisons and consensus clusterings."""

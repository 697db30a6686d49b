"""Make the results: analyses, comparisons and consensus clusterings."""

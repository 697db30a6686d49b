"""Draw comparisons, consensus clusterings and tests of preservation."""

"""Turn bytes into cells, whether they hold a matrix, a sample sheet or gene sets."""

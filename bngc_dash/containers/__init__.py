"""This folder turns bytes into cells, whether they hold a matrix, a sample sheet or gene sets."""

"""Embed the graph, and cluster its points at every λ."""

"""This folder embeds the graph, and clusters its points at every λ."""

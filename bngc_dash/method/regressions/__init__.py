"""Fit a spike-and-slab regression to each protein, and join them in a network."""

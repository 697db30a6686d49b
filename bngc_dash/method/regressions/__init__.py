"""This folder fits a spike-and-slab regression to each protein, and joins them in a network."""

"""Find each protein's gene, read gene sets, score clusters and name them."""

"""This folder finds each protein's gene, reads gene sets, scores clusters and names them."""

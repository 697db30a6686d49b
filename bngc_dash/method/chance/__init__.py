"""Tell real dependence, blocks and clusters from what chance would give."""

"""Describe each picture of the network once, for the page and for the exported figure."""

"""This folder describes each picture of the network once, for the page and the exported figure."""

"""This folder has the statistics of several data sets: consensus, and preservation."""

"""Find the clusters that several data sets share, and test whether one's hold in another."""

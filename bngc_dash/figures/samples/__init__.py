"""Draw the samples: before the fit, and against the clusters."""

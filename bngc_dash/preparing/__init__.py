"""Turn a matrix as read into what the method is given: subset, scale, gaps, checks."""

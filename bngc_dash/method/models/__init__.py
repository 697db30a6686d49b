"""Fit regression models to thousands of proteins at once, each with its own gaps."""

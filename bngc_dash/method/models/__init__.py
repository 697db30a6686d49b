"""Regression models that are fitted to thousands of proteins at once, each with its own gaps."""

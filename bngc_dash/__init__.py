"""Bayesian nonparametric graph clustering of proteins."""

"""Repeat the paper's simulation study: its data, baselines, scores and error bounds."""

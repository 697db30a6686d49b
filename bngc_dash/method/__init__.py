"""Compute the statistics: arrays in, arrays out, and a file for each step of the paper."""

from pathlib import Path

from bngc_dash.support.kernels import place_cache

place_cache(Path(__file__).parent)

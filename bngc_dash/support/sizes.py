"""Limit how many samples and proteins the method takes."""

FEWEST_SAMPLES = 4  # for a question, and for scores on the atlas's clusters
MIN_SAMPLES = 8  # for a network of the study's own
FEW_SAMPLES, VERY_FEW_SAMPLES = 50, 25
MIN_PROTEINS = 4
# More proteins than this cannot be told apart in one picture, so the page draws a map of clusters.
# The method is the same on either side.
PANEL_PROTEINS = 500
MIXTURE_PROTEINS = 1_000
MAX_PROTEINS = 30_000  # cluster numbers are 16-bit integers

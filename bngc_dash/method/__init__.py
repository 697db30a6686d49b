"""The statistics: arrays in, arrays out, one file for each step of the paper."""

"""This folder has small tools for every layer: errors, progress, atomic files."""

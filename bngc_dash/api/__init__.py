"""Offer what Python users call and hold. The package's own __init__ exports it."""

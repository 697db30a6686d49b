"""Offer the functions and classes that Python users call, which `bngc_dash` itself exports."""

"""Admit requests, and do the server's work between them."""

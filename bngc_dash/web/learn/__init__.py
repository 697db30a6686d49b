"""Make the teaching screen, which shows a simulation beside its truth."""

"""The teaching screen: a simulation beside its truth."""

"""The screen that compares several data sets."""

"""Make the screen that compares several data sets."""

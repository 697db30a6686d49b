"""This folder is the screen that compares several data sets."""

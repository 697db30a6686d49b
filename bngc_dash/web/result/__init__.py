"""This folder is the screen of one analysis or one consensus."""

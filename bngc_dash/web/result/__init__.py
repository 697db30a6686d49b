"""Make the screen of one analysis or one consensus."""

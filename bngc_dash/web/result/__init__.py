"""The screen of one analysis or one consensus."""

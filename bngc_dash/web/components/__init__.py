"""Make the pieces of the page that several screens share."""

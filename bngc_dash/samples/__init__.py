"""This folder tests proteins and modules against what is known of the samples."""

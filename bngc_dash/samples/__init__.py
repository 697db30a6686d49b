"""Test proteins and modules against what is known of the samples."""

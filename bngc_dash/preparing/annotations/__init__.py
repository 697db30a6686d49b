"""This folder reads what is known of the samples: the sheet, its columns, and survival."""

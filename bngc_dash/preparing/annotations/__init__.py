"""Read what is known of the samples: the sheet, its columns, and survival."""

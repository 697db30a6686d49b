"""Results as files: tables, networks, the report, and all of them together."""

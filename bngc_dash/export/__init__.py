"""Turn results into files: tables, networks, the report, and a zip of them all."""

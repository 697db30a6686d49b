"""Give every layer its small tools: errors, progress, atomic files."""

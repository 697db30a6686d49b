"""Make the first screen, the preview of an upload, and the list of recent results."""

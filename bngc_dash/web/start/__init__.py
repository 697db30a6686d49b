"""Getting started: the first visit, the preview of an upload, and recent results."""

"""This folder has the first visit, the preview of an upload, and the recent results."""

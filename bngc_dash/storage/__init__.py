"""Keep things on disk: saved results, which stay, and caches, which do not."""

"""The tool's own files on disk: what it ships, what it caches, and what it writes."""

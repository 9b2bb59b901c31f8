"""The stored formats, and how those of earlier releases are read."""

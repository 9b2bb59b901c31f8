"""The producer's part of the report."""

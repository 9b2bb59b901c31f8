"""The producer's tables."""

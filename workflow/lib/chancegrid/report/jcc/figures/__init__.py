"""The producer's figures."""

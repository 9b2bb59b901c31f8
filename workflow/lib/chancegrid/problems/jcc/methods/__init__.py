"""The ways to solve the producer's models."""

"""Stochastic unit commitment with non-nominal operation."""

"""Chance-constrained scheduling in power systems."""

"""Lagrangian relaxation of the balance and the reserve, for a case with one scenario."""

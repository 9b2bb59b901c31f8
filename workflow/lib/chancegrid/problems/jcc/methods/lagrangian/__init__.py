"""Lagrangian decomposition into periods and scenarios, for one generator and the backup.

Each period chooses its promise, K scenarios to give up, and what the generator does in the others.
Each scenario chooses its spells, or to fail. Multipliers price their disagreement.
"""

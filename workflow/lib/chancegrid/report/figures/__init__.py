"""Figures, each a function from a study's runs to a Matplotlib figure."""

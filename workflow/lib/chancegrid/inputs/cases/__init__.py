"""Readers of whole cases, one module or package for each format."""

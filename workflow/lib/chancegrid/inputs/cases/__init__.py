"""Readers of whole cases: pglib-uc, PySP and RTS-GMLC."""

"""The source tables of RTS-GMLC."""

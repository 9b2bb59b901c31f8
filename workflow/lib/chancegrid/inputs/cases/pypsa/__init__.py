"""PyPSA networks, read with PyPSA's own library."""

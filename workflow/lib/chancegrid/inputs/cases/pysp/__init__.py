"""Folders of PySP `.dat` files, as Prescient and mpi-sppy write them."""

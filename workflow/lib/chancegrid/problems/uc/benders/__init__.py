"""Benders decomposition: a master problem over the commitment, cut by the merit order."""

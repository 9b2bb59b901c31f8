"""Where a table lies among the cells, and what its rows and columns stand for."""

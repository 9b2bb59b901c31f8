"""The one reader behind scenario, demand, prices and history tables."""

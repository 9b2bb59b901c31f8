"""Branch and price: the fast method for the exact model, (4a) and (4b)."""

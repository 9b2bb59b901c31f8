"""Branch and price: the fast method for the exact model, (4a), (4b), and what (3b) leaves."""

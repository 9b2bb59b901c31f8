"""A producer's daily bid, and the same bids made again for each day of its history."""

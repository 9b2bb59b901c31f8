"""The fast dispatch of a fixed commitment, for Benders decomposition and for evaluation."""

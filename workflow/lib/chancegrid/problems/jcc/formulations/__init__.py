"""The producer's models as mixed-integer programs."""

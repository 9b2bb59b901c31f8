"""Random streams."""

import hashlib
import json

import numpy as np


def stream(seed: int, name: str, evaluation: bool = False) -> np.random.Generator:
    """A generator of its own for each seed and name, and another for the evaluation sample."""
    digest = hashlib.sha256(json.dumps([seed, name, evaluation]).encode()).digest()
    return np.random.Generator(np.random.PCG64(int.from_bytes(digest)))

"""Paths of a stationary ARMA process."""

from collections.abc import Sequence

import numpy as np
from scipy.linalg import solve_discrete_lyapunov
from threadpoolctl import threadpool_limits

from chancegrid.domain.arrays import Floats


def standard_paths(
    ar: Sequence[float], ma: Sequence[float], scenarios: int, hours: int, rng: np.random.Generator
) -> Floats:
    """(N, T) paths, standard normal in every hour because they start from the stationary law.

    Each path takes its own run of draws and no arithmetic mixes paths, so the first ones do not
    depend on how many follow.
    """
    size = max(len(ar), len(ma) + 1)
    feedback, loading = np.zeros(size), np.zeros(size)
    feedback[: len(ar)] = ar
    loading[: len(ma) + 1] = (1.0, *ma)
    root, variance = _stationary_state(feedback, loading)

    draws = rng.standard_normal((scenarios, size + hours - 1)).T
    state = np.zeros((size, scenarios))
    for k in range(size):
        state += np.outer(root[:, k], draws[k])
    paths = np.empty((hours, scenarios))
    paths[0] = state[0]
    for t in range(1, hours):
        following = np.outer(feedback, state[0]) + np.outer(loading, draws[size + t - 1])
        following[:-1] += state[1:]
        state = following
        paths[t] = state[0]
    paths /= np.sqrt(variance)
    return paths.T


def _stationary_state(feedback: Floats, loading: Floats) -> tuple[Floats, float]:
    """A square root of the state's covariance in Harvey's form, and the process's variance."""
    transition = np.eye(len(feedback), k=1)
    transition[:, 0] = feedback
    with threadpool_limits(1):
        covariance = solve_discrete_lyapunov(transition, np.outer(loading, loading))
        # The covariance may be singular, which rules out a Cholesky factor.
        values, vectors = np.linalg.eigh(covariance)
        root = (vectors * np.sqrt(values.clip(0))) @ vectors.T
    return root, float(covariance[0, 0])
